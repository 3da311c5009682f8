import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { defineSource, fromFile, fromKafka, fromMySql } from './index.ts';

const place = { brokers: 'localhost:9092', topic: 'orders' };
const Order = v.object({ id: v.pipe(v.string(), v.toUpperCase()), lines: v.array(v.object({ total: v.number() })) });
const standard = (validate) => Object.assign(() => {}, { '~standard': { version: 1, vendor: 'own', validate } });

describe('a Standard Schema', () => {
  it.each([
    ['fromKafka', fromKafka({ ...place, schema: Order })],
    ['fromFile', fromFile('orders.jsonl', { schema: Order })],
    ['defineSource', defineSource({ bounded: true, read: () => [], schema: Order })],
  ])('gives its output in %s, and names a wrong field with its value', (_, { validate }) => {
    expect(validate({ id: 'a', lines: [], more: 1 })).toEqual({ id: 'A', lines: [] });
    expect(() => validate({ id: 'a', lines: [{ total: 'ten' }] })).toThrow(`field 'lines[0].total' is "ten"`);
  });

  it.each([Order, v.array(Order)])("checks a query's rows, as the schema of one or of all", (schema) => {
    const { validate } = fromMySql({ url: 'mysql://host/shop', query: 'SELECT 1', schema });
    expect(validate([{ id: 'a', lines: [] }])).toEqual([{ id: 'A', lines: [] }]);
  });

  it('may be a function, with plain keys in its paths or no path', () => {
    const schema = standard(() => ({ issues: [{ message: 'odd', path: ['n'] }, { message: 'wrong' }] }));
    expect(() => fromKafka({ ...place, schema }).validate({ n: 1 })).toThrow(
      "field 'n' is 1 (odd); the record is an object (wrong)",
    );
  });

  it('is refused for CSV, which is read by the types of its fields', () => {
    expect(() => fromKafka({ ...place, format: 'csv', columns: ['id'], schema: Order })).toThrow(/valibot.*Use a zod/);
    expect(() => fromFile('in/*.TSV.gz', { schema: Order })).toThrow(/valibot.*Use a zod/);
    expect(() => fromFile('in', { format: 'csv', schema: Order })).toThrow(/valibot.*Use a zod/);
    expect(fromFile('odd.csv', { format: 'jsonl', schema: Order }).fields).toEqual([]);
  });
});

it.each([
  ['valibot', v.objectAsync({})],
  ['another library', standard(() => Promise.reject(new Error('unheard')))],
  ['zod 4', z.object({}).refine(async () => true)],
  ['zod 3', z3.object({}).transform(async () => true)],
])('takes an asynchronous schema of %s for a mistake in the job, and not for a bad record', (_, schema) => {
  expect(() => fromKafka({ ...place, schema }).validate({})).toThrow(
    expect.objectContaining({ code: 'SANGAM_INVALID_JOB', message: expect.stringContaining('asynchronous') }),
  );
});
