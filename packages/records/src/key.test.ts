import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ByteReader } from './byte-reader.ts';
import { Chunk } from './chunk.ts';
import { HASH_SPACE, murmur3 } from './hash.ts';
import { KeyEncoder, readKey } from './key.ts';
import { firstHashOf, keyGroupOf } from './key-groups.ts';

function encode(key) {
  const encoder = new KeyEncoder();
  encoder.encode(key);
  return { hash: encoder.hash, spelling: encoder.spelling, bytes: encoder.writer.take() };
}

describe('keys', () => {
  it.each([
    [1, 1n],
    [0, -0],
    [2 ** 53, 9007199254740992n],
    [
      ['a', 7n],
      ['a', 7],
    ],
  ])('%o and %o are one key', (first, second) => {
    expect(encode(first).bytes).toEqual(encode(second).bytes);
  });

  it.each([
    [1, '1'],
    [true, 1],
    [['a,b'], ['a', 'b']],
    [['a'], 'a'],
    [9007199254740992n, 9007199254740993n],
    ['\ud800', '\ud801'],
  ])('%o and %o are two keys', (first, second) => {
    expect(encode(first).bytes).not.toEqual(encode(second).bytes);
  });

  it('read back with the type that they were given', () => {
    const number = fc.double({ noNaN: true }).map((value) => value + 0);
    const part = fc.oneof(fc.string(), number, fc.bigInt(), fc.bigInt({ min: -5n, max: 5n }), fc.boolean());
    fc.assert(
      fc.property(fc.oneof(part, fc.array(part, { maxLength: 8 })), (key) => {
        const { bytes, spelling } = encode(key);
        expect(readKey(new ByteReader(new Chunk(bytes)), spelling)).toStrictEqual(key);
      }),
      { seed: 3, numRuns: 1000 },
    );
  });

  it.each([
    [{}, /the type Object/],
    [new Date(0), /the type Date/],
    [null, /the value null/],
    [Number.NaN, /the value NaN/],
    [['a', undefined], /the value undefined in it/],
    [[['a']], /the type Array in it/],
    ['k'.repeat(70_000), /the limit is 65535/],
  ])('refuses an unfit key (%#)', (key, message) => {
    expect(() => encode(key)).toThrow(message);
  });
});

describe('the key hash', () => {
  it.each([
    ['', 1, 0x514e28b7],
    ['test', 0, 0xba6bd213],
    ['Hello, world!', 0, 0xc0363e43],
    ['The quick brown fox jumps over the lazy dog', 0, 0x2e4ff723],
  ])('is MurmurHash3 for %o', (text, seed, hash) => {
    expect(murmur3(new Chunk(Buffer.from(text)), 0, text.length, seed) >>> 0).toBe(hash);
  });

  it('is cut into key groups without gaps', () => {
    fc.assert(
      fc.property(fc.nat(HASH_SPACE - 1), fc.integer({ min: 1, max: 32_768 }), (hash, keyGroups) => {
        const group = keyGroupOf(hash, keyGroups);
        expect(hash).toBeGreaterThanOrEqual(firstHashOf(group, keyGroups));
        expect(hash).toBeLessThan(firstHashOf(group + 1, keyGroups));
        expect(keyGroupOf(firstHashOf(group, keyGroups), keyGroups)).toBe(group);
      }),
      { seed: 4, numRuns: 1000 },
    );
  });
});
