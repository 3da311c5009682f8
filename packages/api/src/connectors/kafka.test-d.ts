import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import { avroFormat, defineJob, fromKafka, type KafkaMessage, type Source, toKafka } from '../index.ts';

declare function recordOf<T>(source: Source<T>): T;
const place = { brokers: 'localhost:9092', topic: 'orders' };
const Order = z.object({ id: z.string(), total: z.number() });
type Order = z.infer<typeof Order>;

expectTypeOf(recordOf(fromKafka(place))).toBeUnknown();
expectTypeOf(recordOf(fromKafka({ ...place, schema: Order }))).toEqualTypeOf<Order>();
expectTypeOf(recordOf(fromKafka({ ...place, format: 'text' }))).toEqualTypeOf<string>();
expectTypeOf(recordOf(fromKafka({ ...place, format: 'bytes' }))).toEqualTypeOf<Uint8Array>();
expectTypeOf(recordOf(fromKafka({ ...place, format: 'csv', columns: ['a', 'b'] }))).toEqualTypeOf<
  Record<'a' | 'b', string>
>();
expectTypeOf(
  recordOf(fromKafka({ ...place, format: avroFormat({ registry: '' }), schema: Order })),
).toEqualTypeOf<Order>();
expectTypeOf(
  recordOf(fromKafka({ ...place, format: { decode: (bytes) => bytes.readInt8() } })),
).toEqualTypeOf<number>();
expectTypeOf(recordOf(fromKafka({ ...place, schema: Order, envelope: true }))).toEqualTypeOf<KafkaMessage<Order>>();
expectTypeOf(recordOf(fromKafka({ ...place, envelope: true, keyFormat: 'bytes' }))).toEqualTypeOf<
  KafkaMessage<unknown, Uint8Array>
>();
const changes = { ...place, envelope: true, tombstones: true } as const;
expectTypeOf(recordOf(fromKafka({ ...changes, schema: Order }))).toEqualTypeOf<KafkaMessage<Order | null>>();
expectTypeOf(recordOf(fromKafka({ ...changes, format: 'text' }))).toEqualTypeOf<KafkaMessage<string | null>>();
expectTypeOf(recordOf(fromKafka({ ...changes, schema: Order, tombstones: false }))).toEqualTypeOf<
  KafkaMessage<Order>
>();

defineJob('types', (job) => {
  const orders = job.source('orders', fromKafka({ ...place, schema: Order }));
  const stamped = fromKafka({
    ...place,
    schema: z.object({ at: z.object({ seconds: z.number(), nanos: z.number() }) }),
  });
  job.source('stamped', stamped, { timestamp: (row) => row.at }).assignTimestamps({ timestamp: (row) => row.at });
  orders.sink('plain', toKafka(place));
  orders.sink('keyed', toKafka({ ...place, key: (order) => order.id, headers: (order) => ({ total: order.total }) }));
  orders.sink('own', toKafka({ ...place, format: { encode: (order) => order.id } }));
  orders.map((order) => order.id).sink('text', toKafka({ ...place, format: 'text' }));
  const table = job.source('table', fromKafka({ ...place, schema: Order, envelope: true, tombstones: true }));
  table.sink('rows', toKafka({ ...place, key: (change) => change.key, value: (change) => change.value }));
  table.sink('ids', toKafka({ ...place, value: (change) => change.value?.id ?? null, format: 'text' }));
  table.sink('own-rows', toKafka({ ...place, value: (change) => change.value, format: { encode: (row) => row.id } }));
  // @ts-expect-error A tombstone has no fields.
  table.map((change) => change.value.id);
  // @ts-expect-error A total is not text.
  orders.sink('wrong-value', toKafka({ ...place, value: (order) => order.total, format: 'text' }));
  const keyFormat = avroFormat({ registry: '' });
  orders.sink('avro-key', toKafka({ ...place, key: (order) => ({ id: order.id }), keyFormat }));
  orders.sink('own-key', toKafka({ ...place, key: (order) => [order.id], keyFormat: { encode: (ids) => ids.join() } }));
  orders.sink(
    'both',
    toKafka({ ...place, key: (order) => order, keyFormat, value: (order) => order.id, format: 'text' }),
  );
  // @ts-expect-error An object is a key only in a format.
  orders.sink('no-key-format', toKafka({ ...place, key: (order) => ({ id: order.id }) }));
  // @ts-expect-error An order has no such field.
  orders.sink('wrong-key', toKafka({ ...place, key: (order) => order.name }));
  // @ts-expect-error An order is not text.
  orders.sink('wrong-format', toKafka({ ...place, format: 'text' }));
});
