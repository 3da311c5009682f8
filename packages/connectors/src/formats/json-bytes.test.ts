import { ByteWriter } from '@sangam/records';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseJson } from './json-parse.ts';
import { JsonReader } from './json-reader.ts';
import { stringifyJson } from './json-stringify.ts';
import { writeJson } from './json-write.ts';

function readerOf(...samples: string[]) {
  const reader = new JsonReader();
  for (const sample of samples) for (let n = 0; n < 256; n++) reader.parse(sample);
  // Bytes on both sides of the record would complete it, if a template looked past its ends.
  return (text: string) => {
    const bytes = Buffer.from(`{${text}1"}]}`);
    return reader.byTemplate(bytes, 1, bytes.length - 5);
  };
}

const scalar = fc.oneof(
  fc.string({ maxLength: 45, size: 'max' }).map((text) => JSON.stringify(text)),
  fc.string({ unit: 'binary', maxLength: 6 }).map((text) => `"${text}"`),
  fc.integer().map(String),
  fc.double().map(String),
  fc.stringMatching(/^-?[0-9]{0,17}(\.[0-9]{0,16})?([eE]-?[0-9])?$/),
  fc.constantFrom('true', 'false', 'null', 'nul', 'trux', '-0', '0.0', '9007199254740993', '{}', '[1]', ''),
);
const record = (a: string, b: string, c: string) => `{"id":${a}, "at": ${b},"in":{"list":[${c},7],"none":{}}}`;

describe('a JSON template', () => {
  const read = readerOf(record('"a"', '1', 'null'));

  it('gives what the parser would or nothing, also for damaged records', () => {
    let hits = 0;
    const damage = fc.option(
      fc.tuple(fc.nat(70), fc.nat(2), fc.constantFrom('', '"', '\\', '}', ',', '0', ' ', '\n', 'é')),
    );
    fc.assert(
      fc.property(scalar, scalar, scalar, fc.boolean(), damage, (a, b, c, isDamaged, edit) => {
        const whole = record(a, b, c);
        const text = isDamaged && edit ? whole.slice(0, edit[0]) + edit[2] + whole.slice(edit[0] + edit[1]) : whole;
        const value = read(text);
        // A hit in between keeps the reader from giving up on templates.
        for (let n = 0; n < 2; n++) expect(read(record('1', '2', '3'))).toBeDefined();
        if (value === undefined) return;
        hits++;
        expect(value).toStrictEqual(parseJson(Buffer.from(text).toString()));
      }),
      { seed: 1, numRuns: 12_000 },
    );
    expect(hits).toBeGreaterThan(300);
  });

  it('reads decimals to the same double as the parser', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?[1-9][0-9]{0,6}\.[0-9]{1,8}$/), (text) => {
        expect(read(record(text, '0', '0'))).toMatchObject({ id: Number(text) });
      }),
      { seed: 2, numRuns: 3000 },
    );
  });

  it('takes nothing from a record that is truncated', () => {
    const whole = record('"abcdefgh"', '12', 'true');
    for (let length = 0; length < whole.length; length++) expect(read(whole.slice(0, length))).toBeUndefined();
  });

  it.each(['{"__proto__":{"a":1}}', '{"\\u005f_proto__":{"a":1}}', '{"é":1}', '"text"'])(
    'is not made from %s',
    (text) => {
      expect(readerOf(text)(text)).toBeUndefined();
    },
  );

  it.each(['{"a":1,"a":2,"2":3,"1":4}', '{"); process.exit(); (`":"v0"}', '{"a:":"b\\":","c" : [ ]}'])(
    'keeps the meaning of %s',
    (text) => {
      const plain = text.replace('\\":', '');
      expect(JSON.stringify(readerOf(text)(plain))).toBe(JSON.stringify(JSON.parse(plain)));
    },
  );
});

it('JSON is written to bytes exactly as to text', () => {
  const options = { withBigInt: true, withDate: true, withMap: true, withSparseArray: true, withUnicodeString: true };
  const integers = fc.oneof(fc.maxSafeInteger(), fc.constantFrom(-0, 1e8, 1e8 - 1, 1e9, 9e15 - 1, 1e15 + 1));
  const codeUnits = fc.string({
    unit: fc
      .oneof(fc.nat(0x100), fc.nat(0xffff), fc.integer({ min: 0xd800, max: 0xdfff }))
      .map((code) => String.fromCharCode(code)),
  });
  const out = new ByteWriter();
  fc.assert(
    fc.property(
      fc.oneof(fc.anything(options), fc.jsonValue(), codeUnits, fc.record({ a: integers, b: fc.array(integers) })),
      (value) => {
        writeJson(out, value);
        expect(out.take().toString()).toBe(stringifyJson(value));
      },
    ),
    { seed: 3, numRuns: 4000 },
  );
});
