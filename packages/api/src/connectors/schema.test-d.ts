import * as v from 'valibot';
import { expectTypeOf } from 'vitest';
import { defineSource, fromFile, fromKafka, fromMySql, type KafkaMessage, type Source } from './index.ts';

declare function recordOf<T>(source: Source<T>): T;
const place = { brokers: 'localhost:9092', topic: 'orders' };
const schema = v.object({ id: v.pipe(v.string(), v.transform(Number)) });
type Row = { id: number };

expectTypeOf(recordOf(fromFile('a.jsonl', { schema }))).toEqualTypeOf<Row>();
expectTypeOf(recordOf(fromKafka({ ...place, schema }))).toEqualTypeOf<Row>();
expectTypeOf(recordOf(fromKafka({ ...place, schema, envelope: true }))).toEqualTypeOf<KafkaMessage<Row>>();
expectTypeOf(recordOf(fromMySql({ url: '', query: '', schema }))).toEqualTypeOf<Row[]>();
expectTypeOf(recordOf(fromMySql({ url: '', query: '', schema: v.array(schema) }))).toEqualTypeOf<Row[]>();
expectTypeOf(recordOf(defineSource({ bounded: true, read: () => [], schema }))).toEqualTypeOf<Row>();
