import { isUtf8 } from 'node:buffer';
import { validationOf } from '@sangam/api';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { compileSchema } from './json-by-schema.ts';
import { JsonCursor } from './json-cursor.ts';
import { parseJson } from './json-parse.ts';
import { JsonReader } from './json-reader.ts';

function readerOf(schema) {
  const read = compileSchema(validationOf(schema).plainSchema.type);
  const cursor = new JsonCursor();
  // Bytes on both sides of the record would complete it, if the reader looked past its ends.
  return (record: Buffer | string, after = '1"}]}') => {
    const bytes = Buffer.concat([Buffer.from('{'), Buffer.from(record), Buffer.from(after)]);
    cursor.use(bytes);
    return read(cursor, 1, bytes.length - after.length);
  };
}

function expectSame(value: unknown, schema, bytes: Buffer): void {
  expect(isUtf8(bytes)).toBe(true);
  const expected = schema.parse(parseJson(bytes.toString()));
  expect(value).toStrictEqual(expected);
  expect(JSON.stringify(value)).toBe(JSON.stringify(expected));
}

const text = fc.oneof(fc.string({ maxLength: 40, size: 'max' }), fc.string({ unit: 'binary' }), fc.constant('\ud800'));
const number = fc.oneof(fc.maxSafeInteger(), fc.nat(20), fc.double({ min: -1e15, max: 1e15, noNaN: true }));
const name = fc.constantFrom('a', 'b', 'ab', 'id', 'ids', '7', '2', 'größe', 'a"b', '', 'long name', '*/ }', 'at');

/** A schema, with values that it mostly takes. */
const { object: cases } = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      [z.string(), text],
      [z.number(), number],
      [z.boolean(), fc.boolean()],
      [z.int().min(1), fc.nat(20)],
      [z.string().max(38), text],
      [z.url(), fc.constantFrom('https://example.com/a', 'http://example.com', ' https://example.com ')],
      [z.enum(['x', 'ÿ']), fc.constantFrom('x', 'ÿ')],
      [z.literal([0, true, null]), fc.constantFrom(0, true, null)],
    ),
    tie('any').map(([schema, values]) => [schema.nullable(), fc.option(values)]),
    tie('any').map(([schema, values]) => [z.array(schema), fc.array(values, { maxLength: 3 })]),
    tie('any').map(([schema, values]) => [z.array(schema).min(1).max(2), fc.array(values, { maxLength: 3 })]),
    tie('object'),
  ),
  object: fc
    .tuple(fc.uniqueArray(fc.tuple(name, tie('any'), fc.nat(2)), { selector: ([key]) => key }), fc.nat(4))
    .map(([fields, strictness]) => {
      const shape = fields.map(([key, [schema], optional]) => [key, optional ? schema.optional() : schema]);
      const members = fields.map(([key, [, values], optional]) =>
        fc.tuple(fc.constant(key), optional ? fc.option(values, { nil: undefined, freq: 2 }) : values),
      );
      const other = fc.option(fc.tuple(fc.constantFrom('other', 'é', 'a'), fc.jsonValue({ maxDepth: 2 })), { freq: 2 });
      const values = fc
        .tuple(other, ...members)
        .map((all) => all.filter(Boolean))
        .chain((all) => fc.oneof(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })));
      return [
        (strictness === 0 ? z.strictObject : z.object)(Object.fromEntries(shape)),
        values.map(Object.fromEntries),
      ];
    }),
}));

const DAMAGE = [...'"\\{}[],:0-.e+ \nu', '', 'null', '1e999', '9007199254740993', '\\u0061', '"a":1,'].map((each) =>
  Buffer.from(each),
);

describe('reading JSON by a schema', () => {
  it('gives what the parser and the schema would or nothing, also for damaged records', () => {
    const hits = { whole: 0, damaged: 0 };
    const insert = fc.oneof(fc.constantFrom(...DAMAGE), fc.uint8Array({ maxLength: 2 }));
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), insert), { minLength: 12 });
    const records = cases.chain(([schema, values]) =>
      fc.tuple(fc.constant(schema), fc.array(fc.tuple(values, fc.nat(1), edits), { minLength: 3, maxLength: 3 })),
    );
    fc.assert(
      fc.property(records, ([schema, samples]) => {
        const read = readerOf(schema);
        const check = (bytes: Buffer, kind: keyof typeof hits): void => {
          const value = read(bytes);
          if (value === undefined) return;
          hits[kind]++;
          expectSame(value, schema, bytes);
        };
        for (const [value, indent, damage] of samples) {
          const whole = Buffer.from(JSON.stringify(value, null, indent));
          check(whole, 'whole');
          for (const [place, removed, inserted] of damage) {
            const at = place % whole.length;
            check(Buffer.concat([whole.subarray(0, at), inserted, whole.subarray(at + removed)]), 'damaged');
          }
        }
      }),
      { seed: 1, numRuns: 400, endOnFailure: true },
    );
    expect(Math.min(hits.whole, hits.damaged)).toBeGreaterThan(300);
  });

  const Note = z.object({ note: z.string() });

  it('takes exactly the strings that are valid UTF-8 and valid JSON', () => {
    const read = readerOf(Note);
    const edges = [
      0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
    ];
    const piece = fc.oneof(
      fc.array(fc.constantFrom(...edges), { maxLength: 4 }),
      fc.string({ unit: 'binary', maxLength: 40, size: 'max' }).map((each) => JSON.stringify(each).slice(1, -1)),
      fc.stringMatching(/^\\(u[0-9a-gA-G]{3,4}|[a-u/\\"\t])$/),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 2 }), (pieces) => {
        const bytes = Buffer.concat(['{"note":"', ...pieces, '"}'].map((each) => Buffer.from(each)));
        let expected: unknown;
        try {
          expected = isUtf8(bytes) ? JSON.parse(bytes.toString()) : undefined;
        } catch {
          expected = undefined;
        }
        expect(read(bytes)).toStrictEqual(expected);
      }),
      { seed: 2, numRuns: 5000 },
    );
  });

  it('takes exactly the numbers that the parser gives as finite numbers', () => {
    const read = readerOf(z.object({ n: z.number() }));
    fc.assert(
      fc.property(
        fc.stringMatching(/^-?[0-9]{0,19}(\.[0-9]{0,19})?([eE][-+]?[0-9]{0,3})?$/, { size: 'medium' }),
        (digits) => {
          const isValid = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/.test(digits);
          const n = isValid ? parseJson(digits) : undefined;
          expect(read(`{"n":${digits}}`)).toStrictEqual(Number.isFinite(n) ? { n } : undefined);
        },
      ),
      { seed: 3, numRuns: 4000 },
    );
  });

  it('takes nothing from a record that is truncated, though its rest follows', () => {
    const read = readerOf(Note.extend({ list: z.array(z.boolean().nullable()), n: z.number() }));
    const whole = '{"x":{"y":[1,"\\n",{}],"id":12345678901234567890}, "note":"\\u00e9","list":[null,false],"n":1e5 }';
    expect(read(whole)).toEqual({ note: 'é', list: [null, false], n: 1e5 });
    for (let length = 0; length < whole.length; length++) {
      expect(read(whole.slice(0, length), whole.slice(length))).toBeUndefined();
    }
  });

  it.each(['{"note":"a","not\\u0065":"b"}', '{"note":"a","note" :"b"}'])(
    'does not skip the second name of %s',
    (record) => {
      expect(readerOf(Note)(record)).toBeUndefined();
    },
  );

  it.each([4, 31])('reads any set of %i optional fields', (count) => {
    const names = Array.from({ length: count }, (_, index) => `f${index}`);
    const read = readerOf(z.object(Object.fromEntries(names.map((each) => [each, z.number().optional()]))));
    const records = Array.from({ length: 300 }, (_, index) =>
      JSON.stringify(
        Object.fromEntries(names.map((each, bit) => [each, (index * 511_111) & (1 << bit) ? bit : undefined])),
      ),
    );
    expect(records.map((record) => JSON.stringify(read(record)))).toEqual(records);
  });

  it.each([
    z.string().refine(Boolean),
    z.string().trim(),
    z.string().transform(Number),
    z.string().default('a'),
    z.string().catch('a'),
    z.string().optional().refine(Boolean),
    z.stringFormat('own', Boolean),
    z.coerce.number(),
    z.date(),
    z.bigint(),
    z.array(z.string()).refine(Boolean),
    z.looseObject({}),
    z.object({}).refine(Boolean),
    z.object({}).readonly(),
    z.object({ constructor: z.string().optional() }),
  ])("leaves to zod a schema that changes values or runs the user's code (%#)", (field) => {
    expect(validationOf(z.object({ field })).plainSchema).toBeUndefined();
  });

  it('spares the schema only the record that it has checked itself', () => {
    const { validate, plainSchema } = validationOf(Note);
    expect(() => validate(undefined)).toThrow('fails the schema');
    const bytes = Buffer.from('{"note":"a","more":1}');
    const record = new JsonReader(plainSchema).byTemplate(bytes, 0, bytes.length);
    expect(record).toEqual({ note: 'a' });
    expect(validate(record)).toBe(record);
    expect(() => validate({ note: 1 })).toThrow("field 'note'");
  });
});
