import { session, tumbling, valueState } from 'sangam';
import { describe, expect, it } from 'vitest';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const byTs = { timestamp: (event) => event.ts, maxFutureSkew: Number.POSITIVE_INFINITY };
const byKey = (event) => event.key;
const sides = (job) => [job.source('left', stream(), byTs), job.source('right', stream(), byTs)];

function intervalJoin(upperMs: number, kind = 'inner') {
  return (job) => {
    const [left, right] = sides(job);
    left
      .keyBy(byKey)
      .intervalJoin(right.keyBy(byKey), kind)
      .between(0, upperMs)
      .apply(() => 1)
      .sink('out', sink());
  };
}

it('queues little in front of a barrier for a sink that takes 200 rows a second', async () => {
  const [left, right] = [new Partition(), new Partition()];
  const job = new LiveJob(
    (job) =>
      sides(job)[0]
        .keyBy(byKey)
        .process((_, ctx) => ctx.emit(1))
        .sink('out', sink()),
    { left: [left], right: [right] },
  );
  job.keepsRows = false;
  job.blockSinkAt(1);
  left.generate(100_000, (n) => ({ key: n, ts: n }));
  await job.start(2);
  const passSecond = async () => {
    job.blockSinkAt(job.rowCount + 200);
    await job.pass(1000);
  };
  for (let second = 0; second < 20; second++) await passSecond();

  let isComplete = false;
  const checkpoint = job.attempt.checkpoint().then(() => {
    isComplete = true;
  });
  let seconds = 0;
  for (; !isComplete && seconds < 30; seconds++) await passSecond();
  expect(job.rowCount).toBeGreaterThan(4000);
  expect(seconds).toBeLessThan(8);
  await checkpoint;
});

it('a blocked sink stops the sources, and every row comes when it opens', async () => {
  const [left, right] = [new Partition(), new Partition()];
  const job = new LiveJob(intervalJoin(0), { left: [left], right: [right] });
  job.keepsRows = false;
  job.blockSinkAt(1);
  for (const partition of [left, right]) partition.generate(200_000, (n) => ({ key: n, ts: n }));
  await job.start(2);
  await job.attempt.until(() => job.isSinkBlocked);
  await job.pass(2000);
  expect(left.readCount).toBeLessThan(100_000);
  expect(right.readCount).toBeLessThan(100_000);
  job.blockSinkAt(Number.POSITIVE_INFINITY);
  await job.attempt.until(() => {
    job.clock.advance(1);
    return job.rowCount === 200_000;
  });
});

it('in a backfill, a dense input does not fill memory and a sparse one does not run away', async () => {
  const [left, right] = [new Partition(), new Partition()];
  const job = new LiveJob(intervalJoin(60_000), { left: [left], right: [right] });
  // A day on the left, at one record a minute, and its first ten minutes on the right, at a thousand a second.
  left.generate(1440, (n) => ({ key: n, ts: n * 60_000 }));
  right.generate(600_000, (n) => ({ key: n % 60_000 === 30_000 ? Math.floor(n / 60_000) : -1 - n, ts: n }));
  await job.start(2);
  let mostRows = 0;
  while (job.rowCount < 10) {
    await job.pass(50);
    mostRows = Math.max(mostRows, (await job.state()).rows);
  }
  expect(mostRows).toBeGreaterThan(0);
  expect(mostRows).toBeLessThan(60_000);
});

describe('with a million keys that are each seen once', () => {
  const waiting = valueState('waiting');
  it.each([
    ['an outer interval join', intervalJoin(20_000, 'full')],
    [
      'sessions',
      (job) => {
        const [left, right] = sides(job);
        left
          .coGroup(right)
          .where(byKey)
          .equalTo(byKey)
          .window(session(20_000))
          .apply(() => 1)
          .sink('out', sink());
      },
    ],
    [
      'keyed state with timers',
      (job) => {
        const [left, right] = sides(job);
        left
          .union(right)
          .keyBy(byKey)
          .process({
            record(event, ctx) {
              ctx.state(waiting).set(event);
              ctx.timers.atEventTime(ctx.timestamp + 20_000);
            },
            onTimer(_, ctx) {
              ctx.state(waiting).clear();
              ctx.emit(1);
            },
          })
          .sink('out', sink());
      },
    ],
  ])('%s levels off, and then lets go of everything', async (name, describeJob) => {
    const [left, right] = [new Partition(), new Partition()];
    const budgetBytes = name === 'an outer interval join' ? 2 ** 21 : 2 ** 25;
    const job = new LiveJob(describeJob, { left: [left], right: [right] }, budgetBytes);
    job.keepsRows = false;
    await job.start(1);
    const levels = [];
    for (let round = 0; round < 10; round++) {
      left.generate(50_000, (n) => ({ key: round * 50_000 + n, ts: round * 50_000 + n }));
      right.generate(50_000, (n) => ({ key: -1 - round * 50_000 - n, ts: round * 50_000 + n }));
      await job.settle();
      levels.push(await job.state());
    }
    const most = (some, figure) => Math.max(...some.map((level) => level[figure]));
    for (const figure of ['memoryBytes', 'diskBytes', 'checkpointBytes', 'rows']) {
      expect(most(levels.slice(5), figure)).toBeLessThanOrEqual(most(levels.slice(0, 5), figure) * 1.5);
    }
    expect(most(levels, 'memoryBytes')).toBeLessThan(budgetBytes * 1.1);

    left.end();
    right.end();
    await job.settle();
    expect(job.rowCount).toBe(1_000_000);
    expect(await job.state()).toMatchObject({ memoryBytes: 0, diskBytes: 0, rows: 0 });
  });
});

describe('with 3,000 records a side on one key', () => {
  const windowJoin = (job) => {
    const [left, right] = sides(job);
    left
      .join(right)
      .where(byKey)
      .equalTo(byKey)
      .window(tumbling(10_000))
      .apply(() => 1)
      .sink('out', sink());
  };
  const generator = (job) => {
    const [left, right] = sides(job);
    left
      .coGroup(right)
      .where(byKey)
      .equalTo(byKey)
      .window(session(10_000))
      .flatApply(function* (lefts) {
        for (const _ of lefts) yield 1;
      })
      .flatMap(function* () {
        for (let n = 0; n < 3000; n++) yield 1;
      })
      .sink('out', sink());
  };

  it.each([
    ['an interval join', intervalJoin(0)],
    ['a window join', windowJoin],
    ['two generators in a row', generator],
  ])(
    '%s stops for a full sink in the middle of 9 million rows, and reports and checkpoints go on',
    async (_, describeJob) => {
      const [left, right] = [new Partition(), new Partition()];
      const job = new LiveJob(describeJob, { left: [left], right: [right] });
      job.keepsRows = false;
      job.blockSinkAt(1_000_001);
      for (const partition of [left, right]) {
        partition.generate(3000, () => ({ key: 'hot', ts: 5 }));
        partition.end();
      }
      await job.start(2);
      await job.attempt.until(() => job.isSinkBlocked);
      await job.pass(1000);
      expect(job.rowCount).toBe(1_000_001);
      expect(job.attempt.reports.flatMap(({ tasks }) => tasks).some(({ sinkBlockedMs }) => sinkBlockedMs > 0)).toBe(
        true,
      );

      const checkpoint = job.attempt.checkpoint();
      job.blockSinkAt(Number.POSITIVE_INFINITY);
      await checkpoint;
      await job.settle();
      expect(job.rowCount).toBe(9_000_000);
    },
  );
});
