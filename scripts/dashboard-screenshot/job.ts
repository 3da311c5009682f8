// Made-up orders and payments at a rate that swells and ebbs. Now and then a burst of payments comes late.
import { setTimeout as sleep } from 'node:timers/promises';
import { defineJob, defineSource, toFile } from 'sangam';

const TICK_MS = 100;

/** Each tick's events follow from its time alone, so the two sources agree without talking to each other. */
function events(delayMs: number, stragglerMs: number) {
  return defineSource({
    bounded: false,
    splits: ['eu', 'us'],
    async *read(region, position, signal) {
      for (let tick = position ?? Math.floor(Date.now() / TICK_MS); ; tick++) {
        await sleep(Math.max(0, tick * TICK_MS - Date.now()), undefined, { signal });
        const placed = tick - delayMs / TICK_MS;
        const records = Array.from(
          { length: 60 + 25 * Math.sin(placed / 70) + 10 * Math.sin(placed / 23) },
          (_, n) => ({
            order: `${region}-${placed}-${n}`,
            isPaid: n % 9 !== 8,
            at: tick * TICK_MS - (n === 0 && tick % 300 < 30 ? stragglerMs : 0),
          }),
        );
        yield { records, position: tick + 1 };
      }
    },
  });
}

export default defineJob('paid-orders', (job) => {
  const orders = job.source('orders', events(0, 0), { timestamp: ({ at }) => at, outOfOrderness: '1s' });
  const payments = job.source('payments', events(3000, 7500), { timestamp: ({ at }) => at, outOfOrderness: '5s' });
  const settled = payments.filter(({ isPaid }) => isPaid).name('settled');
  orders
    .keyBy(({ order }) => order)
    .intervalJoin(
      settled.keyBy(({ order }) => order),
      'left',
    )
    .between('0s', '10s')
    .apply(({ order }, payment) => ({ order, paid: payment !== null }))
    .name('match-payments')
    .sink('results', toFile('paid-orders'));
});
