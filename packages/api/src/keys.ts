type KeyPart = string | number | bigint | boolean;

/** Keys compare by value. The empty tuple makes TypeScript infer `[a, b]` as a tuple rather than as an array. */
export type Key = KeyPart | readonly [] | readonly KeyPart[];

type Missing = null | undefined;

/** In a join, a key or any of its parts may be missing. Such a record matches nothing. */
export type JoinKey = Key | Missing | readonly (KeyPart | Missing)[];

/** A key that has matched, and so lacks nothing. */
export type WholeKey<K> = K extends readonly unknown[]
  ? { [Position in keyof K]: NonNullable<K[Position]> }
  : NonNullable<K>;

/** The keys that can equal a `K`: `1` equals `1n`, and never `'1'`. */
export type ComparableTo<K> = K extends string
  ? string
  : K extends number | bigint
    ? number | bigint
    : K extends boolean
      ? boolean
      : K extends readonly unknown[]
        ? { readonly [Position in keyof K]: ComparableTo<K[Position]> }
        : never;

/** What the right side of a join may be keyed by, when the left side is keyed by `K`. */
export type JoinableWith<K> = JoinKey & (WithMissingParts<ComparableTo<K>> | Missing);

type WithMissingParts<K> = K extends readonly unknown[] ? { readonly [Position in keyof K]: K[Position] | Missing } : K;
