import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { defineJob } from '../job.ts';
import type { SourceStream } from '../streams/source.ts';
import { defineSink, defineSource, fromFile, fromMySql, fromSocket, type Source, toFile } from './index.ts';

declare function recordOf<T>(source: Source<T>): T;
declare const anyPath: string;

const schema = z.object({ id: z.string().transform(Number) });
type Row = { id: number };

expectTypeOf(recordOf(fromFile(anyPath, { schema }))).toEqualTypeOf<Row>();
expectTypeOf(recordOf(fromFile('a.csv', { schema: z3.object({ id: z3.number() }) }))).toEqualTypeOf<Row>();
expectTypeOf(recordOf(fromFile('a/*.CSV.gz'))).toEqualTypeOf<Record<string, string>>();
expectTypeOf(recordOf(fromFile('a.tsv', { columns: ['a', 'b'] }))).toEqualTypeOf<{ a: string; b: string }>();
expectTypeOf(recordOf(fromFile(anyPath, { format: 'text' }))).toEqualTypeOf<string>();
expectTypeOf(recordOf(fromFile('a.jsonl'))).toBeUnknown();
expectTypeOf(recordOf(fromSocket({ host: 'h', port: 1 }))).toEqualTypeOf<string>();
expectTypeOf(recordOf(fromMySql({ url: '', query: '' }))).toEqualTypeOf<Record<string, unknown>[]>();
expectTypeOf(recordOf(fromMySql({ url: '', query: '', schema }))).toEqualTypeOf<Row[]>();
expectTypeOf(recordOf(fromMySql({ url: '', query: '', schema: schema.array() }))).toEqualTypeOf<Row[]>();

export const genericFile = <T>(row: z.ZodType<T>): Source<T> => fromFile(anyPath, { schema: row });
export const genericRows = <T>(row: z.ZodType<T>): Source<T[]> => fromMySql({ url: '', query: '', schema: row });

defineJob('types', (job) => {
  const counter = defineSource({
    bounded: true,
    splits: [{ from: 1 }],
    async *read(split, position = 0) {
      yield { records: [{ id: split.from + position }], position: position + 1 };
    },
  });
  const rows = job.source('counter', counter);
  expectTypeOf(rows).toEqualTypeOf<SourceStream<Row>>();
  job.source('file', fromFile('a.csv', { schema }), { timestamp: (row) => row.id }).sink('a', toFile('out'));
  rows.sink('b', defineSink({ open: () => ({ write: (records) => expectTypeOf(records).toEqualTypeOf<Row[]>() }) }));
  // @ts-expect-error The sink takes other records.
  rows.sink('c', defineSink<string>({ open: () => ({ write() {} }) }));
});
