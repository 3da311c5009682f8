import avro from 'avsc';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { avroRecord as record } from '../../../test-support/message-formats.ts';
import { avroReader } from './avro-reader.ts';
import { parseAvroSchema } from './avro-schema.ts';
import { avroWriter } from './avro-writer.ts';

const parse = (schema) => parseAvroSchema({ text: JSON.stringify(schema), imports: [] });

describe("Avro's binary encoding", () => {
  it('keeps every long', () => {
    const [write, read] = [avroWriter(parse('long')), avroReader(parse('long'))];
    const isKept = (long) => BigInt(read(write(long))) === long && BigInt(read(write(read(write(long))))) === long;
    const examples = [52n, 53n].flatMap((bits) => [[2n ** bits - 1n], [-(2n ** bits)], [2n ** bits]]);
    fc.assert(fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), isKept), { seed: 6, examples });
    expect(write(-(2n ** 63n)).toString('hex')).toBe('ffffffffffffffffff01');
  });

  const everything = record('All', {
    flag: 'boolean',
    small: 'int',
    large: 'long',
    ratio: 'double',
    rough: 'float',
    name: 'string',
    kind: { type: 'enum', name: 'Kind', symbols: ['A', 'B'] },
    hash: { type: 'fixed', name: 'Hash', size: 2 },
    nothings: { type: 'array', items: 'null' },
    counts: { type: 'map', values: ['null', 'int', 'string'] },
    next: ['null', 'All'],
  });
  const read = avroReader(parse(everything));
  const reference = avro.Type.forSchema(everything);
  const { all } = fc.letrec((tie) => ({
    all: fc.record({
      flag: fc.boolean(),
      small: fc.integer(),
      large: fc.integer({ min: -(2 ** 51), max: 2 ** 51 }),
      ratio: fc.double(),
      rough: fc.float(),
      name: fc.string({ unit: 'grapheme' }),
      kind: fc.constantFrom('A', 'B'),
      hash: fc.uint8Array({ minLength: 2, maxLength: 2 }),
      nothings: fc.array(fc.constant(null)),
      counts: fc.dictionary(fc.string(), fc.oneof(fc.constant(null), fc.integer(), fc.string())),
      next: fc.option(tie('all'), { maxDepth: 2 }),
    }),
  }));
  const forAvsc = (value) => value && { ...value, hash: Buffer.from(value.hash), next: forAvsc(value.next) };

  it('reads what avsc writes', () => {
    const readsBack = (value) => void expect(read(reference.toBuffer(forAvsc(value)))).toEqual(value);
    fc.assert(fc.property(all, readsBack), { seed: 6, numRuns: 300 });
  });

  it('writes what avsc writes', () => {
    const write = avroWriter(parse(everything));
    const isSame = (value) => write(value).equals(reference.toBuffer(forAvsc(value)));
    fc.assert(fc.property(all, isSame), { seed: 6, numRuns: 300 });
  });

  it('gives a value or a reason for any damage', () => {
    fc.assert(
      fc.property(all, fc.nat(), fc.uint8Array({ minLength: 1, maxLength: 8 }), (value, at, damage) => {
        const bytes = reference.toBuffer(forAvsc(value));
        Buffer.from(damage).copy(bytes, at % bytes.length);
        try {
          return typeof read(bytes).flag === 'boolean';
        } catch (error) {
          return /^(it|bytes) /.test(error.message);
        }
      }),
      { seed: 6, numRuns: 800 },
    );
  });

  it('refuses an endless array and endless nesting at once', () => {
    const readerOf = (schema) => avroReader(parse(schema));
    expect(() => readerOf({ type: 'array', items: 'null' })(Buffer.from('feffffffff0f00', 'hex'))).toThrow(
      'more items',
    );
    expect(() => readerOf(record('Loop', { next: ['null', 'Loop'] }))(Buffer.alloc(500, 2))).toThrow('nested deeper');
  });
});
