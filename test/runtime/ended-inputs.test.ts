// With idleAfter, a quiet or empty input does not hold back what the others have reached, though they have ended.
import { broadcastState, fromElements, tumbling } from 'sangam';
import { describe, expect, it } from 'vitest';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const DAY = 86_400_000;
const byTs = { timestamp: (event) => event.ts };
const at = (ts: number, key = 'k') => ({ key, ts });
const keyOf = (event) => event.key;

function partitionOf(records, { ends = false } = {}) {
  const partition = new Partition();
  partition.append(...records);
  if (ends) partition.end();
  return partition;
}

const asOf = (orders, rates) =>
  orders
    .keyBy(keyOf)
    .asOfJoin(rates.keyBy(keyOf), 'left')
    .apply((order, rate) => [order.ts, rate?.ts ?? null]);

/** The clock stands at 0, so these are yesterday's orders. */
const ORDERS = [at(-DAY + 500), at(-DAY)];

function ordersAgainst(rates, options, join = asOf) {
  const describe = (job) =>
    join(job.source('orders', fromElements([]), byTs), job.source('rates', stream(), { ...byTs, ...options }), job)
      .name('match')
      .sink('out', sink());
  return new LiveJob(describe, { orders: [partitionOf(ORDERS, { ends: true })], rates, names: [new Partition()] });
}

describe.each([1, 3])('at parallelism %i', (parallelism) => {
  it.each([
    ['last written 30 days ago', [at(-30 * DAY)], -30 * DAY],
    ['that is empty', [], null],
  ])("yesterday's orders are joined with a topic %s", async (_, rates, rate) => {
    const job = await ordersAgainst([partitionOf(rates), new Partition()], { idleAfter: '1s' }).start(parallelism);
    await job.pass(700);
    expect(job.rows).toEqual([]);
    await job.pass(1000);
    expect(job.rows).toEqual([
      [-DAY, rate],
      [-DAY + 500, rate],
    ]);
  });

  it('they wait without idleAfter, and come once it is added at a resume', async () => {
    const options = {};
    const job = await ordersAgainst([partitionOf([at(-30 * DAY)]), new Partition()], options).start(2);
    await job.pass(2000);
    expect(job.rows).toEqual([]);
    const checkpoint = await job.attempt.checkpoint();
    options.idleAfter = '1s';
    await job.start(parallelism, checkpoint);
    await job.pass(1700);
    expect(job.rows).toHaveLength(2);
  });

  it.each([[[]], [[at(-30 * DAY)]]])('followClock goes on from where the orders ended (%j)', async (rates) => {
    const unmatched = (orders, rates) =>
      orders
        .keyBy(keyOf)
        .intervalJoin(rates.keyBy(keyOf), 'left')
        .between(0, '1s')
        .apply((order) => order.ts);
    for (const followClock of [false, true]) {
      const job = ordersAgainst([partitionOf(rates)], { idleAfter: '500ms', followClock }, unmatched);
      await job.start(parallelism);
      await job.pass(900);
      expect(job.rows).toEqual([]);
      await job.pass(1500);
      expect(job.rows).toEqual(followClock ? [-DAY, -DAY + 500] : []);
    }
  });

  it("an ended input's last window counts, after a restore too", async () => {
    const perMinute = (orders, rates) =>
      asOf(
        orders
          .keyBy(keyOf)
          .window(tumbling('1m'))
          .apply((_, ctx) => at(ctx.timestamp)),
        rates,
      );
    const job = await ordersAgainst([new Partition()], { idleAfter: '1s' }, perMinute).start(2);
    await job.settle();
    for (let round = 0; round < 2; round++) await job.start(parallelism, await job.attempt.checkpoint());
    await job.pass(1700);
    expect(job.rows).toEqual([[-DAY + 59_999, null]]);
  });

  it('so do times that were set behind a union, where nothing is saved', async () => {
    const timedAgain = (orders, rates) =>
      asOf(
        orders
          .union(orders.filter(() => false))
          .process((order, ctx) => ctx.emit(order))
          .assignTimestamps(byTs),
        rates,
      );
    const job = await ordersAgainst([new Partition()], { idleAfter: '1s' }, timedAgain).start(2);
    await job.settle();
    await job.start(parallelism, await job.attempt.checkpoint());
    await job.pass(1700);
    expect(job.rows).toHaveLength(2);
  });

  it('so does an input that passes a broadcast that never ends, and a union', async () => {
    const enriched = (orders, rates, job) =>
      asOf(
        orders
          .connect(job.source('names', stream()).broadcast())
          .process({ record: (order, ctx) => ctx.emit(order), broadcast: (_, ctx) => ctx.state(broadcastState('n')) })
          .union(orders.filter(() => false))
          .process((order, ctx) => ctx.emit(order)),
        rates,
      );
    const job = await ordersAgainst([new Partition()], { idleAfter: '1s' }, enriched).start(parallelism);
    await job.pass(1700);
    expect(job.rows).toHaveLength(2);
  });

  it('an empty split does not hold back an ended one of the same source', async () => {
    const describe = (job) =>
      job
        .source('events', stream(), { timestamp: () => 0 })
        .assignTimestamps({ ...byTs, idleAfter: '1s' })
        .keyBy(keyOf)
        .window(tumbling(10))
        .apply((events) => events.length)
        .sink('out', sink());
    const events = [partitionOf([at(1), at(2), at(25)], { ends: true }), new Partition()];
    const job = await new LiveJob(describe, { events }).start(parallelism);
    await job.pass(1700);
    expect(job.rows).toEqual([2]);
  });
});

it('a timer for the end of time does not make what comes later late', async () => {
  const rates = new Partition();
  const job = await ordersAgainst([rates], { idleAfter: '1s' }, (orders, rates) =>
    orders
      .keyBy(keyOf)
      .process({
        record: (_, ctx) => ctx.timers.atEventTime(Number.MAX_SAFE_INTEGER),
        onTimer: (time, ctx) => ctx.emit(at(time)),
      })
      .union(rates)
      .keyBy(keyOf)
      .window(tumbling(10))
      .apply((events) => events.length),
  ).start(1);
  await job.pass(1700);
  rates.append(at(1700));
  await job.settle();
  expect((await job.state()).late).toBe(0);
});
