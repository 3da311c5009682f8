import fc from 'fast-check';
import { broadcastState, defineJob, fromElements, listState, valueState } from 'sangam';
import { describe, expect, it } from 'vitest';
import { conditions, PLAIN_KEYS, runs, scripts, withEarlyEnd } from './arbitraries.ts';
import { event, start } from './harness.ts';
import { collected, sourceOf } from './join-jobs.ts';
import { play, playModel } from './script.ts';

const keyOf = (record) => record.key;
const SIDES = { process: ['left'], 'co-process': ['left', 'right'], broadcast: ['left'] };

// A record sets a timer `gap - 1` after its own time. Each call shows its place in its key's order, and its watermark.
function probeJob(shape) {
  const calls = valueState('calls');
  const report = (what, ctx) => {
    ctx.state(calls).set((ctx.state(calls).get() ?? 0) + 1);
    ctx.emit([ctx.key, ctx.state(calls).get(), what, String(ctx.watermark)]);
  };
  const onRecord = (side) => (record, ctx) => {
    report(`${side} ${record.id}`, ctx);
    ctx.timers.atEventTime(record.ts + record.gap - 1);
  };
  const shared = { inTimeOrder: true, onTimer: (_, ctx) => report('timer', ctx) };
  return defineJob('probe', (job) => {
    const [left, right] = [sourceOf(job, 'left').keyBy(keyOf), sourceOf(job, 'right')];
    const result =
      shape === 'process'
        ? left.process({ ...shared, record: onRecord('left') })
        : shape === 'broadcast'
          ? left.connect(right.broadcast()).process({ ...shared, record: onRecord('left'), broadcast() {} })
          : left.connect(right.keyBy(keyOf)).process({ ...shared, left: onRecord('left'), right: onRecord('right') });
    result.sink('rows', collected);
    const late = shape === 'co-process' ? result.lateLeft().union(result.lateRight()) : result.late();
    late.map(({ id }) => id).sink('late', collected);
  });
}

function probeModel(sides, emit) {
  const watermarks = Object.fromEntries(sides.map((side) => [side, -Infinity]));
  const current = () => Math.min(...Object.values(watermarks));
  const counts = new Map();
  let highest = -Infinity;
  let pending = [];
  function advance(side, to) {
    if (!sides.includes(side)) return;
    watermarks[side] = Math.max(watermarks[side], to);
    for (;;) {
      pending = pending.toSorted((a, b) => a.ts - b.ts || a.turn - b.turn);
      if (pending.length === 0 || pending[0].ts > current()) return;
      const { key, ts, what, gap } = pending.shift();
      const seen = what !== 'timer' ? ts - 1 : current() === Infinity && ts > highest ? Infinity : ts;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      emit('rows', [key, counts.get(key), what, String(seen)], ts);
      const timer = { key, ts: ts + gap - 1, what: 'timer', turn: 2 };
      const isSet = pending.some((other) => other.what === 'timer' && other.key === key && other.ts === timer.ts);
      if (what !== 'timer' && !isSet) pending.push(timer);
    }
  }
  return {
    push(side, record) {
      if (!sides.includes(side)) return;
      highest = Math.max(highest, record.ts);
      if (record.ts <= current()) emit('late', record.id, record.ts);
      else pending.push({ ...record, what: `${side} ${record.id}`, turn: sides.indexOf(side) });
    },
    watermark: advance,
    end: () => sides.map((side) => advance(side, Infinity)),
  };
}

it.each(Object.keys(SIDES))('a %s in time order follows the model, through spills and rescales', async (shape) => {
  const sources = ['left', 'right'];
  const steps = withEarlyEnd(scripts({ sources, keys: PLAIN_KEYS, batch: 6 }), sources);
  const property = fc.asyncProperty(steps, conditions, async (script, conditions) => {
    const trace = await play(probeJob(shape), ['rows', 'late'], script, conditions);
    expect(trace).toEqual(playModel(script, (emit) => probeModel(SIDES[shape], emit)));
  });
  await fc.assert(property, runs(20));
});

it('keeps far more waiting records than fit in memory in order, through a rescale', async () => {
  const last = valueState('last');
  const { test, values } = await start(
    (job) =>
      sourceOf(job, 'events')
        .keyBy(keyOf)
        .process({
          inTimeOrder: true,
          record({ ts, id }, ctx) {
            const [lastTs, lastId] = ctx.state(last).get() ?? [-1, -1];
            ctx.emit(ts > lastTs || (ts === lastTs && id > lastId));
            ctx.state(last).set([ts, id]);
          },
        })
        .sink('rows', collected),
    { stateMemory: '64kb', parallelism: 2 },
  );
  const records = Array.from({ length: 8000 }, (_, id) => ({
    ...event(id, (id * 7919) % 500, id % 7),
    padding: 'x'.repeat(100),
  }));
  await test.push('events', ...records);
  await test.watermark('events', 99);
  await test.restart({ parallelism: 3 });
  await test.end();
  expect(values()).toEqual(records.map(() => true));
});

it('lets a timer that sets itself again run to the last record of any key, and no further', async () => {
  for (const parallelism of [1, 3]) {
    const { test, values } = await start(
      (job) =>
        sourceOf(job, 'events')
          .keyBy(keyOf)
          .process({
            inTimeOrder: true,
            record: ({ key, ts }, ctx) => key === 'a' && ctx.timers.atEventTime(ts + 10),
            onTimer(time, ctx) {
              ctx.emit(time);
              if (ctx.watermark !== Infinity) ctx.timers.atEventTime(time + 10);
            },
          })
          .sink('rows', collected),
      { parallelism },
    );
    await test.push('events', event('late in the day', 35, 'b'), event('first', 0));
    await test.end();
    expect(values()).toEqual([10, 20, 30, 40]);
  }
});

it('puts the records that waited for loadFirst in order too', async () => {
  const [seen, names] = [listState('seen'), broadcastState('names')];
  const { test, values } = await start((job) =>
    sourceOf(job, 'events')
      .keyBy(keyOf)
      .connect(job.source('names', fromElements([])).broadcast({ loadFirst: true }))
      .process({
        inTimeOrder: true,
        record({ id, key }, ctx) {
          ctx.state(seen).add(id);
          ctx.emit([ctx.state(names).get(key), ...ctx.state(seen)]);
        },
        broadcast: (name, ctx) => ctx.state(names).set('a', name),
      })
      .sink('rows', collected),
  );
  await test.push('events', event('second', 2), event('first', 1));
  await test.watermark('events', 5);
  await test.restart({ parallelism: 2 });
  await test.push('names', 'Ann');
  expect(values()).toEqual([
    ['Ann', 'first'],
    ['Ann', 'first', 'second'],
  ]);
});

it('applies repeatable under testJob, and remembers the highest time through a restart', async () => {
  const { test, values } = await start((job) => {
    const events = job.source('events', fromElements([]), {
      timestamp: (ts) => ts,
      outOfOrderness: 5,
      repeatable: true,
    });
    events.sink('rows', collected);
    events.late().sink('late', collected);
  });
  await test.push('events', 10, 5, 4);
  await test.restart({ parallelism: 2 });
  await test.push('events', 3, 6);
  expect([values(), values('late')]).toEqual([
    [10, 5, 6],
    [4, 3],
  ]);
});

describe('a job is refused when it is built', () => {
  const inOrder = { inTimeOrder: true, record() {} };
  const timed = (job) => sourceOf(job, 'events');
  const again = { timestamp: (record) => record.ts, repeatable: true };

  it.each([
    [(job) => timed(job).process(inOrder), /inTimeOrder needs keys.*keyBy/],
    [(job) => job.source('events', fromElements([])).keyBy(keyOf).process(inOrder), /inTimeOrder needs event time/],
    [
      (job) =>
        timed(job)
          .keyBy(keyOf)
          .process({ ...inOrder, inTimeOrder: 'yes' }),
      /inTimeOrder in process\(\) must be true or false/,
    ],
    [
      (job) =>
        timed(job)
          .keyBy(keyOf)
          .process(() => {})
          .late(),
      /would stay empty.*inTimeOrder: true/,
    ],
    [(job) => timed(job).late(), /would stay empty.*repeatable: true/],
    [(job) => job.source('events', fromElements([]), { repeatable: true }), /repeatable.*without the option timestamp/],
    [(job) => timed(job).keyBy(keyOf).process(inOrder).assignTimestamps(again), /repeatable.*Set the time before/],
  ])('(%#)', async (build, message) => {
    await expect(start((job) => build(job).sink('rows', collected))).rejects.toThrow(message);
  });
});
