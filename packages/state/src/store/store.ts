export interface StoreEntry {
  readonly key: Buffer;
  readonly value: Buffer;
}

/** A write without a value deletes its key. */
export interface StoreWrite {
  readonly key: Buffer;
  readonly value: Buffer | undefined;
}

/** From `start` up to but not including `end`, in byte order. */
export interface StoreRange {
  readonly start: Buffer;
  readonly end: Buffer;
}

/** A slot's local, disposable, ordered key-value store. Nothing in it needs to outlive the process. */
export interface Store {
  /** The values in the order of the keys. The caller owns them. */
  getMany(keys: readonly Buffer[]): Promise<(Buffer | undefined)[]>;
  /** Applies the writes in order. The caller may reuse the buffers once it resolves. */
  write(writes: readonly StoreWrite[]): Promise<void>;
  /** The first entries of a range: at least one if there is any, and no more once they add up to `limitBytes`. */
  scan(range: StoreRange, limitBytes: number): Promise<StoreEntry[]>;
  /** Deletes a range. Its disk space comes back soon after, in the background. */
  deleteRange(range: StoreRange): Promise<void>;
  /** Waits for calls under way, and removes the store's files. */
  close(): Promise<void>;
}
