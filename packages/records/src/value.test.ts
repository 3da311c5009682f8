import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Chunk, copyBytes } from './chunk.ts';
import { pack, unpack, unpackAll } from './packed.ts';
import { knownShapes } from './shapes.ts';

const text = fc.oneof(
  fc.string({ maxLength: 80, size: 'max' }),
  fc.string({ unit: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)), maxLength: 50 }),
  fc.string({ unit: fc.constantFrom('a', 'é', '😀'), maxLength: 40, size: 'max' }),
);

const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(text, fc.double(), fc.integer(), fc.bigInt(), fc.date(), fc.constantFrom(null, undefined, true, false)),
    fc.uint8Array(),
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.array(fc.tuple(text, tie('value')), { maxLength: 4 }).map((pairs) => Object.fromEntries(pairs)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => new Set(items)),
  ),
}));

describe('encoded values', () => {
  it('keeps property names that could be taken for code or for a prototype', () => {
    const record = JSON.parse('{"__proto__":{"a":1},"constructor":2,"\\": process.exit(), \\"":3,"\\u2028":4}');
    const read = unpack(pack(record));
    expect(Object.entries(Object(read))).toEqual(Object.entries(record));
    expect(Object.getPrototypeOf(read)).toBe(Object.prototype);
  });

  it('takes plain objects from another realm or without a prototype', () => {
    expect(unpack(pack(runInNewContext('({ a: [new Date(5)] })')))).toEqual({ a: [new Date(5)] });
    expect(unpack(pack(Object.assign(Object.create(null), { b: 1 })))).toEqual({ b: 1 });
  });

  it('leaves out an inherited property, although an object that owns it has a shape', () => {
    expect(unpack(pack({ own: 1, other: 2 }))).toEqual({ own: 1, other: 2 });
    expect(unpack(pack(Object.assign(Object.create({ other: 2 }), { own: 1 })))).toEqual({ own: 1 });
  });

  it('keeps whatever the fields of one shape hold from record to record', () => {
    const field = fc.oneof(text, fc.double(), fc.integer(), fc.constantFrom(null, undefined, [1, 'a'], -0));
    fc.assert(
      fc.property(field, field, field, (a, b, c) => {
        expect(unpack(pack({ a, b, c }))).toStrictEqual({ a, b, c });
      }),
      { seed: 3, numRuns: 2000 },
    );
  });

  it('read the same as they were written, with shapes and after those have run out', () => {
    fc.assert(
      fc.property(fc.array(anyValue, { maxLength: 3 }), (values) => {
        expect(unpackAll(values.map(pack).join(''))).toStrictEqual(values);
      }),
      { seed: 1, numRuns: 3000 },
    );
    expect(knownShapes().length).toBe(512);
  });

  it('keep the names and their order in objects of many forms', () => {
    const names = [
      'a',
      '__proto__',
      'constructor',
      '7',
      '"}); process.exit(); ({"',
      'é',
      '東',
      'b'.repeat(200),
      'c',
      'd',
    ];
    const objects = Array.from({ length: 2 ** names.length }, (_, form) =>
      Object.fromEntries(names.filter((_, bit) => form & (1 << bit)).map((name, index) => [name, { index }])),
    );
    const texts = objects.map((object) => JSON.stringify(object));
    expect(objects.map((object) => JSON.stringify(unpack(pack(object))))).toEqual(texts);
  });

  it.each([
    [{ f() {} }, /a function in it/],
    [[Symbol('s')], /a symbol in it/],
    [{ at: new URL('file:///x') }, /an instance of URL/],
    [new Float32Array(1), /an instance of Float32Array/],
  ])('refuses %o', (value, message) => {
    expect(() => pack(value)).toThrow(message);
  });

  it('refuses a cycle', () => {
    const loop: unknown[] = [];
    loop.push({ loop });
    expect(() => pack(loop)).toThrow(/a cycle/);
  });
});

it('copies exactly the bytes asked for', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 600, size: 'max' }), fc.nat(9), fc.nat(9), (bytes, from, to) => {
      const source = new Chunk(Buffer.concat([Buffer.alloc(from, 1), bytes, Buffer.alloc(4, 1)]));
      const target = new Chunk(Buffer.alloc(to + bytes.length + 4));
      copyBytes(source, from, bytes.length, target, to);
      expect(target.bytes).toEqual(Buffer.concat([Buffer.alloc(to), bytes, Buffer.alloc(4)]));
    }),
    { seed: 2 },
  );
});
