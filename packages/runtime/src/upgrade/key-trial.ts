import type { UserFunction } from '@sangam/api';
import type { KeyedRow } from '@sangam/operators';
import { canonicalNumber, isNullKey, isPlainObject } from '@sangam/records';

type KeyFunction = UserFunction<[record: unknown]>;

/** What a key function makes of rows that were keyed earlier. */
export interface KeyTrial {
  /** How many get the key that they have. */
  readonly same: number;
  /** Those that get another. */
  readonly moved: { readonly row: KeyedRow; readonly key: unknown }[];
  /** How many it cannot be tried on: it throws, or reads a field that they lack. */
  readonly unknown: number;
  readonly missingFields: string[];
}

/** It goes by the keys that come out, so a function that is only written differently passes. */
export function tryKeys(keyOf: KeyFunction, rows: readonly KeyedRow[]): KeyTrial {
  const missingFields = new Set<string>();
  const moved: KeyTrial['moved'] = [];
  let same = 0;
  let unknown = 0;
  // A row without a key matches nothing under any function.
  for (const row of rows.filter(({ key }) => !isNullKey(key))) {
    const result = attempt(keyOf, row.value);
    if (result !== undefined && isSameKey(result.key, row.key)) {
      same++;
      continue;
    }
    const missing: string[] = [];
    const watched = watch(row.value, '', missing);
    attempt(keyOf, watched);
    for (const name of missing) missingFields.add(name);
    if (result === undefined || missing.length > 0) unknown++;
    else moved.push({ row, key: result.key });
  }
  // One that draws its keys by chance, to spread the load, never promised a row the same key twice.
  const isRandom = moved.some(({ row, key }) =>
    Array.from({ length: 32 }, () => attempt(keyOf, row.value)?.key).some((again) => !isSameKey(again, key)),
  );
  return { same, moved: isRandom ? [] : moved, unknown, missingFields: [...missingFields] };
}

export function keepsKey(keyOf: KeyFunction, row: KeyedRow): boolean {
  const result = attempt(keyOf, row.value);
  return isNullKey(row.key) || (result !== undefined && isSameKey(result.key, row.key));
}

function attempt(keyOf: KeyFunction, record: unknown): { key: unknown } | undefined {
  try {
    return { key: keyOf(record) };
  } catch {
    return undefined;
  }
}

function isSameKey(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((part, at) => isSameKey(part, b[at]));
  const canonical = (key: unknown): unknown =>
    typeof key === 'number' || typeof key === 'bigint' ? canonicalNumber(key) : key;
  return Object.is(canonical(a), canonical(b));
}

/** The value, such that reading a field which it lacks is noted. */
function watch(value: unknown, path: string, missing: string[]): unknown {
  if (typeof value !== 'object' || value === null || !isPlainObject(value)) return value;
  return new Proxy(value, {
    get(fields, name) {
      // `JSON.stringify` asks every object for `toJSON`.
      if (typeof name === 'symbol' || name === 'toJSON') return Reflect.get(fields, name);
      if (!(name in fields)) missing.push(path + name);
      return watch(fields[name], `${path}${name}.`, missing);
    },
  });
}
