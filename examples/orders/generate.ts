// Writes made-up orders to Kafka, and a payment for nine in ten of them.
// Params: brokers, rate (orders a second, 100 by default) and count (by default it never stops).
import { setTimeout as sleep } from 'node:timers/promises';
import { defineJob, defineSource, toKafka } from 'sangam';
import { z } from 'zod';
import type { Order, Payment } from './records.ts';

const Params = z.object({
  brokers: z.string().default('localhost:9092'),
  rate: z.coerce.number().positive().default(100),
  count: z.coerce.number().int().positive().optional(),
});

const CHUNKS_PER_SECOND = 10;

function sale(serial: number, nowMs: number): { order: Order; payment: Payment | null } {
  const order = { id: `order-${serial}`, total: 5 + ((serial * 37) % 200), at: new Date(nowMs).toISOString() };
  if (serial % 10 === 0) return { order, payment: null };
  const at = new Date(nowMs + ((serial * 613) % 3000)).toISOString();
  return { order, payment: { orderId: order.id, method: serial % 3 === 0 ? 'transfer' : 'card', at } };
}

export default defineJob('order-generator', (job) => {
  const { brokers, rate, count = Number.POSITIVE_INFINITY } = Params.parse(job.params);
  const chunkSize = Math.ceil(rate / CHUNKS_PER_SECOND);

  const sales = job.source(
    'sales',
    defineSource({
      bounded: Number.isFinite(count),
      async *read(_split, position, signal) {
        for (let sold = position ?? 0; sold < count; sold += chunkSize) {
          const length = Math.min(chunkSize, count - sold);
          const records = Array.from({ length }, (_, index) => sale(sold + index + 1, Date.now()));
          yield { records, position: sold + length };
          await sleep((length / rate) * 1000, undefined, { signal });
        }
      },
    }),
  );

  // Exactly-once output would come in bursts, one for each checkpoint.
  const kafka = { brokers, delivery: 'at-least-once' } as const;
  sales.map(({ order }) => order).sink('orders', toKafka({ ...kafka, topic: 'orders', key: (order) => order.id }));
  sales
    .flatMap(({ payment }) => (payment === null ? [] : [payment]))
    .sink('payments', toKafka({ ...kafka, topic: 'payments', key: (payment) => payment.orderId }));
});
