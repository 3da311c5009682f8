// Adds each customer's current name and tier to their orders, from a topic that Debezium writes.
// With value.converter.schemas.enable=false and the same for keys, leave out the two `payload` levels.
import { defineJob, fromKafka, toKafka } from 'sangam';
import { z } from 'zod';

const Order = z.object({ id: z.string(), customerId: z.number() });
const Customer = z.object({ id: z.number(), name: z.string(), tier: z.string().nullable() });
const Key = z.object({ payload: z.object({ id: z.number() }) });
// A snapshot's read, a create, an update or a delete. A delete has no `after`, and a tombstone follows it.
const Change = z.object({ payload: z.object({ op: z.enum(['r', 'c', 'u', 'd']), after: Customer.nullable() }) });

export default defineJob('debezium', (job) => {
  const { brokers = 'localhost:9092' } = job.params;
  const topic = 'shop.public.customers';

  const customers = job
    .source(
      'customers',
      fromKafka({ brokers, topic, schema: Change, envelope: true, keyFormat: 'json', tombstones: true }),
    )
    .keyBy((message) => Key.parse(message.key).payload.id)
    .toTable((message) => message.value?.payload.after ?? null);

  job
    .source('orders', fromKafka({ brokers, topic: 'shop-orders', schema: Order }))
    .keyBy((order) => order.customerId)
    .tableJoin(customers, 'left')
    .apply((order, customer) => ({ ...order, name: customer?.name ?? null, tier: customer?.tier ?? null }))
    .name('add-customer')
    .print();

  // A compacted topic of plain rows, in which a deleted customer is a tombstone.
  customers
    .changes()
    .sink('copy', toKafka({ brokers, topic: 'customers', key: ({ key }) => key, value: ({ value }) => value }));
});
