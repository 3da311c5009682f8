import { canonicalNumber, isNullKey, KeyEncoder, readLatin1 } from '@sangam/records';

const encoder = new KeyEncoder();

/** Stands for a key of map or broadcast state in a `Map`, so that keys compare by value. */
export function identityOf(key: unknown): unknown {
  if (typeof key === 'string' && !key.startsWith('\0')) return key;
  if (typeof key === 'boolean' || isNullKey(key)) return key;
  if (typeof key === 'number' || typeof key === 'bigint') return canonicalNumber(key);
  encoder.encode(key);
  return `\0${readLatin1(encoder.writer.chunk.bytes, 0, encoder.writer.length)}`;
}
