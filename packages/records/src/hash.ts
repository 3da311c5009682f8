import type { Chunk } from './chunk.ts';

/** Key hashes have 31 bits, so that V8 never boxes one. */
export const HASH_SPACE = 2 ** 31;

/** MurmurHash3, the 32-bit x86 variant. It places keys in key groups, so it is part of the checkpoint format. */
export function murmur3({ view }: Chunk, start: number, length: number, seed: number): number {
  let hash = seed;
  let done = 0;
  for (; done + 4 <= length; done += 4) {
    hash ^= scramble(view.getInt32(start + done, true));
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  let tail = 0;
  for (let shift = 0; done < length; done++, shift += 8) tail |= view.getUint8(start + done) << shift;
  return avalanche(hash ^ scramble(tail) ^ length);
}

function scramble(word: number): number {
  const mixed = Math.imul(word, 0xcc9e2d51);
  return Math.imul((mixed << 15) | (mixed >>> 17), 0x1b873593);
}

/** Spreads each bit of a word over all of them. */
export function avalanche(word: number): number {
  let hash = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
