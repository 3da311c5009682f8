import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseJson } from './json-parse.ts';
import { stringifyJson } from './json-stringify.ts';
import { MAX_NESTING } from './limits.ts';

const RUNS = { seed: 53, numRuns: 1500 };
const bigInteger = fc.bigInt(0n, 10n ** 22n).chain((n) => fc.constantFrom(2n ** 53n + n, -(2n ** 53n) - n));
const trickyText = fc.string({ unit: fc.constantFrom('"', '\\', ':', ' ', ',', '-', 'é', '9007199254740993') });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    bigInteger,
    fc.maxSafeInteger(),
    fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((n) => n + 0),
    trickyText,
    fc.constantFrom(null, true, 1e300),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.oneof(trickyText, fc.constantFrom('__proto__', 'constructor', 'toJSON')), tie('value'), {
      maxKeys: 4,
      noNullPrototype: true,
    }),
  ),
}));

describe('parseJson', () => {
  it('reads back whatever stringifyJson writes', () =>
    fc.assert(
      fc.property(value, (original) => {
        const text = stringifyJson(original);
        const parsed = parseJson(text);
        expect(stringifyJson(parsed)).toBe(text);
        expect(fc.stringify(parsed)).toBe(fc.stringify(original));
      }),
      RUNS,
    ));

  it('agrees with JSON.parse on what is valid, in text with no big integer', () =>
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'[]{}",:\\ -.e1', '"a"', 'null'), maxLength: 9 }), (text) => {
        const outcome = (parse: (text: string) => unknown) => {
          try {
            return { value: parse(text) };
          } catch {
            return 'refused';
          }
        };
        expect(outcome(parseJson)).toEqual(outcome(JSON.parse));
      }),
      RUNS,
    ));

  it('finds a big integer wherever it lies in a record', () =>
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'0123456789a.-'), maxLength: 60 }), bigInteger, (before, n) => {
        expect(parseJson(`{"${before}":${n}}`)).toEqual({ [before]: n });
      }),
      RUNS,
    ));

  it.each([
    ['9007199254740991', 9007199254740991],
    ['9007199254740992', 9007199254740992n],
    ['[ -9007199254740993 ]', [-9007199254740993n]],
    ['12345678901234567.5', 12345678901234568],
    ['[1e-12345678901234567]', [0]],
    ['{"a":9007199254740993,"a":"x"}', { a: 'x' }],
  ])('reads %s', (text, expected) => expect(parseJson(text)).toEqual(expected));

  it('leaves microseconds, long fractions and ids in strings as they are', () => {
    const text = '{"a":1616760540123456,"b":0.30000000000000004,"c":"9007199254740993"}';
    expect(parseJson(text)).toEqual(JSON.parse(text));
  });

  it('enforces the limits', () => {
    const nested = (levels: number) => '['.repeat(levels) + ']'.repeat(levels);
    expect(parseJson(` ${nested(MAX_NESTING)}`)).toHaveLength(1);
    for (const levels of [MAX_NESTING + 1, 200_000]) expect(() => parseJson(nested(levels))).toThrow('100 levels');
    expect(() => parseJson('9'.repeat(1001))).toThrow('1000 digits');
  });
});

describe('stringifyJson', () => {
  it('writes every kind of record', () => {
    const record = {
      at: new Date(0),
      set: new Set([1n]),
      map: new Map([['a', 2n]]),
      pairs: new Map([[1, 'x']]),
      bytes: Buffer.from('hi'),
      list: [undefined, Number.NaN],
      error: new RangeError('no'),
      absent: undefined,
    };
    expect(stringifyJson(record)).toBe(
      '{"at":"1970-01-01T00:00:00.000Z","set":[1],"map":{"a":2},"pairs":[[1,"x"]],"bytes":"aGk=","list":[null,null],' +
        '"error":{"name":"RangeError","message":"no"}}',
    );
    expect(stringifyJson([new Map([['a', 1]])])).toBe('[{"a":1}]');
    expect(stringifyJson(undefined)).toBe('null');
  });

  it('refuses what would come out as {}, and a cycle', () => {
    expect(() => stringifyJson({ later: Promise.resolve() })).toThrow('type Promise');
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect(() => stringifyJson(cycle)).toThrow('contains itself');
  });
});
