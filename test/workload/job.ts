// The job that faults are aimed at. Its operators hold every kind of state, and no two rows are alike.
// Params: brokers and topics (a prefix), or else input and output (folders); and for files, maxRate.
// With the param broken, it gives wrong rows and can complete no checkpoint.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  defineJob,
  defineSink,
  fromElements,
  fromFile,
  fromKafka,
  sliding,
  sum,
  toFile,
  toKafka,
  tumbling,
  valueState,
} from 'sangam';
import type { z } from 'zod';
import { Customer, LONGEST_DELAY_MS, Order, PAY_WITHIN_MS, Payment, TOWNS, WINDOW_MS } from './sales.ts';

const seen = valueState<number>('seen');
const brokenSink = defineSink<string>({
  open: () => ({ write() {}, flush: () => Promise.reject(new Error('This version is broken.')) }),
});

export default defineJob('sales', (job) => {
  const { brokers, topics, input, output = '', maxRate, payWithin = PAY_WITHIN_MS, failAt, broken } = job.params;
  const inputOf = <T>(name: string, schema: z.ZodType<T>) =>
    brokers === undefined
      ? fromFile(`${input}/${name}-*.jsonl`, { schema })
      : fromKafka({ brokers, topic: `${topics}-${name}`, schema });
  const read = <T extends Payment>(name: string, schema: z.ZodType<T>) =>
    job
      .source(name, inputOf(name, schema), {
        timestamp: (record) => record.at,
        outOfOrderness: LONGEST_DELAY_MS,
        ...(maxRate !== undefined && { maxRate: Number(maxRate) }),
      })
      .filter((record) => record.id >= 0);
  const orders = read('orders', Order);
  const payments = read('payments', Payment);

  // Calls end out of order, and a few fail at their first try in each process.
  const refused = new Set<number>();
  const checkedOrders = orders
    .mapAsync(
      async (order, { signal }) => {
        await sleep(order.id % 8, undefined, { signal });
        if (order.id % 4999 === 4998 && !refused.has(order.id)) {
          refused.add(order.id);
          throw new Error(`Order ${order.id} has to wait.`);
        }
        return order;
      },
      { concurrency: 500 },
    )
    .name('checks');

  const pairs = checkedOrders
    .keyBy((order) => order.id)
    .intervalJoin(
      payments.keyBy((payment) => payment.id),
      'full',
    )
    .between(0, Number(payWithin))
    .apply((order, payment) => `pair ${order?.id ?? '-'} ${payment?.id ?? '-'}`)
    .name('pairs');

  const byCustomer = orders.keyBy((order) => order.customer);
  const windows = byCustomer
    .window(tumbling(WINDOW_MS))
    .apply((group, ctx) => `window ${ctx.key} ${ctx.window.start} ${group.reduce((sum, { id }) => sum + id, 0)}`)
    .name('windows');

  const totals = byCustomer
    .window(sliding(2 * WINDOW_MS, WINDOW_MS))
    .aggregate({ ids: sum(({ id }) => id) })
    .name('totals')
    .map(({ key, window, ids }) => `total ${key} ${window.start} ${ids}`);

  const towns = job
    .source('towns', fromElements(TOWNS))
    .keyBy((town) => town.id)
    .toTable();
  const homes = job
    .source('customers', inputOf('customers', Customer))
    .keyBy((customer) => customer.id)
    .toTable((customer) => (customer.town === null ? null : customer))
    .join(towns, (customer) => customer.town, 'left')
    .apply((_, town) => town?.name ?? 'unknown')
    .name('homes');
  const deliveries = byCustomer
    .tableJoin(homes, 'left')
    .apply((order, town) => `deliver ${order.id} ${town ?? '-'}`)
    .name('deliveries');

  const counts = byCustomer
    .process<string>({
      record(order, ctx) {
        if (String(order.id) === failAt) throw new Error(`Order ${order.id} is cursed.`);
        const count = (ctx.state(seen).get() ?? 0) + 1;
        ctx.state(seen).set(count);
        ctx.emit(`count ${order.customer} ${broken ? -count : count}`);
      },
    })
    .name('counts');
  if (broken) counts.sink('broken', brokenSink);

  pairs
    .union(windows, totals, deliveries, counts)
    .sink('rows', brokers === undefined ? toFile(output) : toKafka({ brokers, topic: `${topics}-rows` }));
});
