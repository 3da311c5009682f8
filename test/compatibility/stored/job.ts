// Joins two sources into Kafka and into files. Its checkpoints are checked in, so its operators and input must never change.
import { setTimeout as sleep } from 'node:timers/promises';
import { defineJob, defineSource, toFile, toKafka } from 'sangam';

const ORDERS = 600;
/** A payment is read this many records after its order, so the join always has orders waiting. */
const LAG = 20;

function numbered<T>(count: number, make: (n: number) => T) {
  return defineSource({
    bounded: true,
    splits: [0, 1],
    async *read(split, position: number | undefined) {
      for (let n = position ?? split; n < count; n += 2) {
        if (process.env.FIXTURE_PAUSE_MS) await sleep(Number(process.env.FIXTURE_PAUSE_MS));
        yield { records: [make(n)], position: n + 2 };
      }
    },
  });
}

export default defineJob('paid-orders', (job) => {
  const time = { timestamp: (record: { at: number }) => record.at, outOfOrderness: 0 };
  const orders = job.source(
    'orders',
    numbered(ORDERS, (n) => ({ order: n, at: n * 10 })),
    time,
  );
  const payments = job.source(
    'payments',
    numbered(ORDERS + LAG, (n) => ({ order: n - LAG, at: n * 10 })),
    time,
  );
  const paid = orders
    .keyBy(({ order }) => order)
    .intervalJoin(payments.keyBy(({ order }) => order))
    .between(0, LAG * 10)
    .apply(({ order }, payment) => ({ order, paidAt: payment.at }));

  const output = String(job.params.output);
  const brokers = String(process.env.FIXTURE_BROKERS);
  paid.sink('topic', toKafka({ brokers, topic: output, partitions: 2, key: ({ order }) => order }));
  paid.sink('files', toFile(`files/${output}`));
});
