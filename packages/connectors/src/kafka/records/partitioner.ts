import { outOfRange } from '@sangam/base';

const SEED = 0x9747b28c;
const MIX = 0x5bd1e995;

let scratch = Buffer.allocUnsafe(256);

/** The partition that Kafka's Java client chooses for a key: its MurmurHash2, without the sign, modulo the count. */
export function partitionOfKey(key: string | Uint8Array, partitions: number): number {
  if (typeof key !== 'string') return (murmur2(key, key.length) & 0x7fffffff) % partitions;
  // UTF-8 takes at most three bytes for each unit of a string.
  if (3 * key.length > scratch.length) scratch = Buffer.allocUnsafe(3 * key.length);
  return (murmur2(scratch, scratch.write(key)) & 0x7fffffff) % partitions;
}

function murmur2(bytes: Uint8Array, length: number): number {
  let hash = SEED ^ length;
  let word = 0;
  for (let at = 0; at < length; at++) {
    word |= (bytes[at] ?? outOfRange()) << (8 * (at & 3));
    if ((at & 3) === 3) {
      word = Math.imul(word, MIX);
      hash = Math.imul(hash, MIX) ^ Math.imul(word ^ (word >>> 24), MIX);
      word = 0;
    }
  }
  if (length & 3) hash = Math.imul(hash ^ word, MIX);
  hash = Math.imul(hash ^ (hash >>> 13), MIX);
  return hash ^ (hash >>> 15);
}
