import { ByteWriter } from '@sangam/records';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stringifyJson } from './json-stringify.ts';
import { writeJson } from './json-write.ts';

// Only a process's first forms get code of their own, so these tests have a file to themselves and use few forms.

/** The writer starts tiny, so that every step meets the end of its buffer. */
function written(value: unknown, initialBytes = 1) {
  const out = new ByteWriter(initialBytes);
  writeJson(out, value);
  return out.take().toString();
}

it('writes objects of a known form exactly as text, whatever their fields hold', () => {
  const field = fc.oneof(
    fc.constantFrom(undefined, null, true, -0, Number.NaN, 1.5, 7n, new Date(0), [], [undefined], () => 1),
    fc.maxSafeInteger(),
    fc.string({ unit: 'binary' }),
    fc.string({ minLength: 120, maxLength: 140 }),
  );
  const forms = [['a'], ['a', 'bc', 'def', 'ghij'], ['__proto__', '7', 'é"\\\n', '\ud800', '"]); process.exit(); (["']];
  const objectOf = (names, values) => Object.fromEntries(names.map((name, index) => [name, values[index]]));
  fc.assert(
    fc.property(fc.constantFrom(...forms), fc.array(field, { minLength: 5 }), fc.nat(40), (names, values, room) => {
      const record = { a: objectOf(names, values) };
      expect(written(record, room + 1)).toBe(stringifyJson(record));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it('writes every length of integer', () => {
  const edges = Array.from({ length: 16 }, (_, power) => [10 ** power - 1, 10 ** power, 10 ** power + 1]).flat();
  const integers = [...edges, 2 ** 31, 2 ** 32, 9_007_199_199_999_999, Number.MAX_SAFE_INTEGER].flatMap((n) => [n, -n]);
  expect(integers.map((a) => written({ a }))).toEqual(integers.map((a) => JSON.stringify({ a })));
});

it('leaves out an inherited property, although an object that owns it has been written', () => {
  expect(written({ own: 1, other: 2 })).toBe('{"own":1,"other":2}');
  expect(written(Object.assign(Object.create({ other: 2 }), { own: 1 }))).toBe('{"own":1}');
});
