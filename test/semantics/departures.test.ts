// Where Sangam differs from Flink on purpose. Those that need real sources are in real-sources.test.ts.
import { tumbling } from 'sangam';
import { describe, expect, it } from 'vitest';
import { event, start } from './harness.ts';
import { addOperator, addSinks, collected, sourceOf } from './join-jobs.ts';
import { sidesOf } from './rows.ts';

const window = { type: 'tumbling', size: 10 };
const key = (record) => record.key;

async function startJoin(spec, options) {
  const started = await start((job) => {
    addSinks(addOperator(spec, sourceOf(job, 'left'), sourceOf(job, 'right'), (call) => sidesOf(call, true)));
  }, options);
  const advance = async (time) => {
    for (const source of ['left', 'right']) await started.test.watermark(source, time);
  };
  return { ...started, advance };
}

it.each([
  { op: 'join', kind: 'full', window },
  { op: 'coGroup', window },
  { op: 'interval', kind: 'full', lower: -5, upper: 5 },
])('offers every late record of $op on its own side', async (spec) => {
  const { test, values, advance } = await startJoin(spec);
  await advance(20);
  await test.push('left', event('l', 1));
  await test.push('right', event('r', 2));
  await test.end();
  expect(test.output('late-left')).toEqual([{ value: 'l', timestamp: 1 }]);
  expect(test.output('late-right')).toEqual([{ value: 'r', timestamp: 2 }]);
  expect(values()).toEqual([]);
});

it('keeps the partner of a record that arrives exactly at the watermark', async () => {
  const { test, values, advance } = await startJoin({ op: 'interval', kind: 'inner', lower: 0, upper: 3 });
  await test.push('left', event('l', 7));
  await advance(10);
  await test.push('right', event('r', 10));
  expect(values()).toEqual([['l', 'r']]);
});

it('holds the watermark back, so that a result at the watermark is in time for the next window', async () => {
  const { test, values } = await start((job) => {
    const events = sourceOf(job, 'events').keyBy(key);
    const pairs = events
      .intervalJoin(events)
      .between(0, 0)
      .apply((left) => left);
    pairs
      .keyBy(key)
      .window(tumbling(10))
      .apply((records) => records.length)
      .sink('rows', collected);
  });
  await test.watermark('events', 9);
  await test.push('events', event('e', 9));
  await test.watermark('events', 10);
  expect(values()).toEqual([1]);
});

it('has no padded row of an outer join come late to a second join', async () => {
  const { test, values } = await start(
    (job) => {
      const [orders, payments, parcels] = ['orders', 'payments', 'parcels'].map((name) =>
        sourceOf(job, name).keyBy(key),
      );
      const shipped = orders
        .intervalJoin(payments, 'left')
        .between(0, 100)
        .apply((order, payment) => ({ ...order, payment }))
        .keyBy(key)
        .intervalJoin(parcels)
        .between(0, 10)
        .apply((order, parcel) => [order.id, order.payment, parcel.id]);
      shipped.sink('rows', collected);
      shipped.lateLeft().sink('late', collected);
    },
    { parallelism: 2 },
  );
  await test.push('orders', event('order', 5));
  await test.push('parcels', event('parcel', 8));
  for (const time of [50, 105, 106]) {
    expect(values()).toEqual([]);
    for (const source of ['parcels', 'orders', 'payments']) await test.watermark(source, time);
  }
  expect(values()).toEqual([['order', null, 'parcel']]);
  expect(values('late')).toEqual([]);
});

it('restores the watermark, so that a closed window never fires again', async () => {
  const { test, values, advance } = await startJoin({ op: 'join', kind: 'left', window });
  await test.push('left', event('first', 1));
  await advance(9);
  await test.restart({ parallelism: 3 });
  await test.push('left', event('second', 2), event('other', 2, 'b'));
  await test.end();
  expect(values()).toEqual([['first', null]]);
  expect(values('late-left').sort()).toEqual(['other', 'second']);
});

it("restores each input's watermark, so that a quiet input holds no more back than before", async () => {
  const { test, values } = await startJoin({ op: 'join', kind: 'left', window });
  await test.watermark('right', 100);
  await test.restart({ parallelism: 2 });
  await test.push('left', event('early', 95), event('later', 105));
  await test.watermark('left', 200);
  expect(values()).toEqual([['early', null]]);
});

it('is held back neither by a broadcast input nor by subtasks without a split', async () => {
  const { test, values } = await start(
    (job) => {
      sourceOf(job, 'events')
        .keyBy(key)
        .connect(sourceOf(job, 'rules').broadcast())
        .process({
          record: (_, ctx) => ctx.timers.atEventTime(5),
          broadcast() {},
          onTimer: (time, ctx) => ctx.emit(time),
        })
        .sink('rows', collected);
    },
    { parallelism: 4 },
  );
  await test.push('events', event('e', 1));
  await test.watermark('events', 5);
  expect(values()).toEqual([5]);
});

it('fires open processing-time windows at the end of input', async () => {
  const { test, values } = await startJoin({ op: 'join', kind: 'inner', window: { ...window, time: 'processing' } });
  await test.push('left', event('l', 0));
  await test.push('right', event('r', 0));
  expect(values()).toEqual([]);
  await test.end();
  expect(test.output('rows')).toEqual([{ value: ['l', 'r'], timestamp: Number.NaN }]);
});

describe.each([null, undefined, Number.NaN])('the key %s', (missing) => {
  const keyless = (id) => ({ id, ts: 1, key: missing });

  it.each([
    [{ op: 'join', kind: 'inner', window }, []],
    [
      { op: 'join', kind: 'full', window },
      [
        ['l1', null],
        ['l2', null],
        [null, 'r'],
      ],
    ],
    [
      { op: 'coGroup', window },
      [
        [['l1'], []],
        [['l2'], []],
        [[], ['r']],
      ],
    ],
    [{ op: 'interval', kind: 'right', lower: 0, upper: 0 }, [[null, 'r']]],
    [
      { op: 'asOf', kind: 'left' },
      [
        ['l1', null],
        ['l2', null],
      ],
    ],
  ])('matches nothing in %j', async (spec, rows) => {
    const { test, values } = await startJoin(spec, { parallelism: 2 });
    await test.push('right', keyless('r'));
    await test.push('left', keyless('l1'), keyless('l2'));
    await test.end();
    expect(
      values()
        .map((row) => JSON.stringify(row))
        .sort(),
    ).toEqual(rows.map((row) => JSON.stringify(row)).sort());
  });

  it.each([
    ['window', (keyed) => keyed.window(tumbling(10)).apply(() => 1)],
    ['process function', (keyed) => keyed.process(() => {})],
  ])('is an error that names the operator in a %s', async (_, operate) => {
    const { test } = await start((job) =>
      operate(sourceOf(job, 'events').keyBy(key)).name('count').sink('rows', collected),
    );
    await expect(test.push('events', keyless('e'))).rejects.toThrow(/count/);
  });
});

it('goes by the other input once one has ended, after a restore too', async () => {
  const { test, values } = await startJoin({ op: 'join', kind: 'left', window });
  await test.push('left', event('l1', 1), event('l2', 11));
  await test.end('left');
  await test.restart({ parallelism: 2 });
  expect(values()).toEqual([]);
  await test.watermark('right', 9);
  await test.push('right', event('r', 12));
  await test.end();
  expect(values()).toEqual([
    ['l1', null],
    ['l2', 'r'],
  ]);
});
