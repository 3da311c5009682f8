import { describe, expect, it } from 'vitest';
import { z as z4 } from 'zod';
import { z as z3 } from 'zod/v3';
import { defineSink, defineSource, fromElements, fromFile, fromMySql, fromSocket, secret, toFile } from './index.ts';
import { validatorOf } from './schema.ts';
import { fieldsOf } from './schema-fields.ts';

describe.each([
  ['zod 4', z4],
  ['zod 3', z3 as unknown as typeof z4],
])('with %s', (_, z) => {
  it('names each wrong field and its value', () => {
    const validate = validatorOf(z.object({ id: z.string(), items: z.array(z.object({ n: z.number() })) }));
    expect(validate?.({ id: 'a', items: [], more: 1 })).toEqual({ id: 'a', items: [] });
    expect(() => validate?.({ items: [{ n: 'x' }, { n: 2n ** 60n }] })).toThrow(
      /'id' is missing.*'items\[0\]\.n' is "x".*'items\[1\]\.n' is 1152921504606846976n.*needs z\.bigint/,
    );
    expect(() => validate?.(5)).toThrow('the record is 5');
  });

  it('finds the types of fields through their wrappers', () => {
    const shape = {
      plain: z.string().brand(),
      coerced: z.coerce.number().int().nullable(),
      refined: z.bigint().refine(Boolean).optional(),
      parsed: z.string().transform(Number).pipe(z.number()),
      prepared: z.preprocess(Number, z.number()),
      either: z.union([z.number(), z.bigint(), z.null()]),
      literal: z.literal(true).default(true),
      at: z.date(),
    };
    const fields = fieldsOf(z.object(shape).transform((record) => [record]));
    expect(fields.map((f) => `${f.name}${f.optional ? '?' : ''}: ${f.type}${f.nullable ? ' | null' : ''}`)).toEqual([
      'plain: string',
      'coerced: number | null',
      'refined?: bigint',
      'parsed: string',
      'prepared: other',
      'either: integer | null',
      'literal?: boolean',
      'at: date',
    ]);
    expect(fieldsOf(z.string())).toEqual([]);
  });
});

const wrong = (value: unknown) => value as never;

it.each([
  [() => fromElements(wrong('abc')), 'must be an array'],
  [() => fromFile(wrong(undefined)), 'the path must be a string that is not empty, but it is missing'],
  [() => fromFile('a', wrong({ delimeter: ';' })), 'Did you mean "delimiter"?'],
  [() => fromFile('a', wrong({ format: 'xml' })), "one of 'jsonl', 'json', 'csv', 'text'"],
  [() => fromFile('a', { format: 'jsonl', columns: ['a'] }), 'columns applies to CSV only'],
  [() => fromFile('a', { delimiter: '"' }), 'delimiter must be one ASCII character'],
  [() => fromFile('a', wrong({ schema: { id: z4.string() } })), 'must be a zod schema'],
  [() => toFile('a', { format: 'csv', columns: ['a', 'a'] }), 'distinct'],
  [() => fromSocket({ host: 'h', port: wrong('9999') }), 'port must be a whole number from 1 to 65535'],
  [() => fromMySql({ url: 'mysql://h/db', query: 'q', every: '5x' }), 'every must be a duration'],
  [() => defineSource(wrong({ read() {} })), 'bounded must be true or false'],
  [() => defineSink(wrong({ write() {} })), 'has no option "write"'],
  [() => `mysql://u:${secret('PW')}@h/db`, 'cannot be part of a string'],
])('refuses wrong call %#', (call, message) => {
  expect(call).toThrow(
    expect.objectContaining({ code: 'SANGAM_INVALID_JOB', message: expect.stringContaining(message) }),
  );
});

it('keeps credentials out of labels and errors', () => {
  expect(fromMySql({ url: 'mysql://u:hunter2@h:1/db?password=hunter2', query: 'q' }).label).toBe('mysql://h:1/db');
  const calls = [
    () => fromMySql({ url: 'postgres://u:hunter2@h/db', query: 'q' }),
    () => fromMySql({ url: 'mysql://u:12/hunter2@h/db', query: 'q' }),
    () => fromMySql(wrong('mysql://u:hunter2@h/db')),
    () => secret('hunter2!'),
  ];
  for (const call of calls) {
    expect(call).toThrow(expect.objectContaining({ message: expect.not.stringContaining('hunter2') }));
  }
});

it("says where an option of job.source() belongs, when it is given to the source's connector", () => {
  expect(() => fromFile('a.csv', { onBadRecord: 'skip' })).toThrow('job.source(name, fromFile(…), { onBadRecord })');
  expect(() => fromSocket({ host: 'a', port: 1, timestamp: Number })).toThrow('fromSocket(…), { timestamp })');
  expect(() => toFile('out', { timeZone: 'UTC' })).toThrow('toFile has no option "timeZone". It takes');
});
