// Results that once hung on where a batch ended, or on which subtask was faster.
import fc from 'fast-check';
import { session, tumbling } from 'sangam';
import { describe, expect, it } from 'vitest';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const byTs = { timestamp: (event) => event.ts, maxFutureSkew: Number.POSITIVE_INFINITY };
const at = (ts: number, key = 'a') => ({ key, ts });
const keyOf = (event) => event.key;
const times = (events) => events.map(({ ts }) => ts).sort((a, b) => a - b);
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** The rows of a job whose one partition is read in a single batch, or with a watermark after every record. */
async function rowsAt(pace, parallelism, records, describe) {
  const events = new Partition();
  const job = await new LiveJob(describe, { events: [events] }).start(parallelism);
  for (const batch of pace === 'at once' ? [records] : records.map((record) => [record])) {
    events.append(...batch);
    await job.settle();
  }
  events.end();
  await job.settle();
  return sorted(job.rows);
}

describe.each([
  ['at once', 1],
  ['one by one', 1],
  ['one by one', 3],
])('read %s at parallelism %i, a record that touches a session joins it', (pace, parallelism) => {
  const sessionsAfter =
    (before, gap = 10, options = {}) =>
    (job) =>
      before(job.source('events', stream(), { ...byTs, ...options }))
        .keyBy(keyOf)
        .window(session(gap))
        .apply((events, ctx) => [ctx.key, ...times(events)])
        .name('sessions')
        .sink('out', sink());
  const clicks = [at(0), at(10, 'b'), at(10)];
  const together = sorted([
    ['a', 0, 10],
    ['b', 10],
  ]);

  it.each([
    ['a source', (events) => events],
    ['assignTimestamps', (events) => events.assignTimestamps(byTs)],
    ['a keyed process function', (events) => events.keyBy(keyOf).process((event, ctx) => ctx.emit(event))],
    ['a union', (events) => events.union(events.filter(() => false)).process((event, ctx) => ctx.emit(event))],
    [
      'an as-of join',
      (events) =>
        events
          .keyBy(keyOf)
          .asOfJoin(events.keyBy(keyOf))
          .apply((event) => event),
    ],
  ])('behind %s', async (_, before) => {
    expect(await rowsAt(pace, parallelism, clicks, sessionsAfter(before))).toEqual(together);
  });

  it('with a gap for each record, and at the very bound of outOfOrderness', async () => {
    const describe = sessionsAfter(
      (events) => events,
      () => 10,
      { outOfOrderness: 5 },
    );
    expect(await rowsAt(pace, parallelism, [at(0), at(15, 'b'), at(10)], describe)).toEqual(
      sorted([
        ['a', 0, 10],
        ['b', 15],
      ]),
    );
  });

  // Whatever room a source left, the first operator's watermark could still stand just before its next result.
  it.each([
    ['tumbling windows', tumbling(10)],
    ['sessions', session(4)],
  ])('behind %s', async (_, windows) => {
    const before = (events) =>
      events
        .keyBy(keyOf)
        .window(windows)
        .flatApply((_, ctx) => (ctx.key === 'a' ? [at(ctx.timestamp)] : []));
    const ticks = Array.from({ length: 30 }, (_, ts) => at(ts, ts === 6 || ts === 16 ? 'a' : 'tick'));
    expect(await rowsAt(pace, parallelism, ticks, sessionsAfter(before))).toEqual(sorted([['a', 9, 19]]));
  });
});

it('the room for a session delays no other window of the same source', async () => {
  const events = new Partition();
  const job = await new LiveJob(
    (job) => {
      const keyed = job.source('events', stream(), byTs).keyBy(keyOf);
      for (const [name, windows] of Object.entries({ session: session(10), tumbling: tumbling(10) })) {
        keyed
          .window(windows)
          .apply(() => name)
          .name(`${name} windows`)
          .sink(name, sink());
      }
    },
    { events: [events] },
  ).start(1);
  events.append(at(0), at(10, 'b'));
  await job.settle();
  expect(job.rows).toEqual(['tumbling']);
  events.append(at(11, 'b'));
  await job.settle();
  expect(job.rows).toEqual(['tumbling', 'session']);
});

describe.each(['a source', 'assignTimestamps'])('repeatable on %s', (where) => {
  const BOUND = 5;
  const options = { ...byTs, outOfOrderness: BOUND, repeatable: true };

  function describeJob(job) {
    const [left, right] = ['left', 'right'].map((name) => {
      const timed =
        where === 'a source'
          ? job.source(name, stream(), options)
          : job
              .source(name, stream(), { timestamp: () => 0 })
              .flatMap((event) => [event])
              .assignTimestamps(options);
      timed
        .late()
        .map(({ ts }) => ['late', name, ts])
        .sink(`late ${name}`, sink());
      return timed.keyBy(keyOf);
    });
    left
      .intervalJoin(right, 'left')
      .between(-2, 3)
      .apply((l, r) => ['pair', l.ts, r?.ts ?? null])
      .sink('pairs', sink());
    left
      .window(tumbling(10))
      .apply((events) => ['window', ...times(events)])
      .sink('windows', sink());
  }

  function batchAnswer(partitions) {
    const rows = [];
    const kept = { left: [], right: [] };
    for (const [index, events] of partitions.entries()) {
      const side = index < 2 ? 'left' : 'right';
      for (const [offset, event] of events.entries()) {
        if (events.slice(0, offset).some(({ ts }) => ts - event.ts > BOUND)) rows.push(['late', side, event.ts]);
        else kept[side].push(event);
      }
    }
    for (const l of kept.left) {
      const partners = kept.right.filter((r) => r.key === l.key && r.ts - l.ts >= -2 && r.ts - l.ts <= 3);
      for (const r of partners.length > 0 ? partners : [null]) rows.push(['pair', l.ts, r?.ts ?? null]);
    }
    const windowOf = ({ key, ts }) => `${key} ${Math.floor(ts / 10)}`;
    for (const window of new Set(kept.left.map(windowOf))) {
      rows.push(['window', ...times(kept.left.filter((event) => windowOf(event) === window))]);
    }
    return rows;
  }

  it('gives the batch answer at any pace, through restores and rescales', async () => {
    const partition = fc
      .array(fc.tuple(fc.constantFrom('a', 'b'), fc.integer({ min: 0, max: 12 })), { minLength: 20, maxLength: 30 })
      .map((drawn) => drawn.map(([key, lag], n) => at(n * 2 - lag - 20, key)));
    const turn = fc.record({
      index: fc.nat(3),
      count: fc.integer({ min: 1, max: 12 }),
      restartAt: fc.option(fc.integer({ min: 1, max: 3 }), { freq: 2 }),
    });
    const turns = fc.array(turn, { minLength: 6, maxLength: 8 });
    const property = fc.asyncProperty(
      fc.tuple(partition, partition, partition, partition),
      turns,
      async (all, turns) => {
        const partitions = all.map(() => new Partition());
        const job = await new LiveJob(describeJob, { left: partitions.slice(0, 2), right: partitions.slice(2) }).start(
          2,
        );
        const feed = (index, count) => {
          const from = partitions[index].count;
          partitions[index].append(...all[index].slice(from, from + count));
        };
        for (const { index, count, restartAt } of turns) {
          feed(index, count);
          await job.settle();
          if (restartAt !== null) await job.start(restartAt, await job.attempt.checkpoint());
        }
        for (const index of all.keys()) feed(index, Infinity);
        await job.settle();
        for (const slot of job.attempt.slots) slot.handle({ type: 'drain' });
        await job.settle();
        expect(sorted(job.rows)).toEqual(sorted(batchAnswer(all)));
        expect((await job.state()).late).toBe(0);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 6, endOnFailure: true });
  });
});
