import { tumbling } from 'sangam';
import { describe, expect, it } from 'vitest';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const byTs = { timestamp: (event) => event.ts, maxFutureSkew: Number.POSITIVE_INFINITY };
const at = (ts: number, key = 'k') => ({ key, ts });

function windowJoin(options = {}, kind: 'inner' | 'left' = 'inner') {
  return (job) => {
    job
      .source('left', stream(), { ...byTs, ...options })
      .join(job.source('right', stream(), { ...byTs, ...options }), kind)
      .where((left) => left.key)
      .equalTo((right) => right.key)
      .window(tumbling(10))
      .apply((left, right) => [left.ts, right?.ts ?? null])
      .sink('out', sink());
  };
}

describe.each([1, 3])('at parallelism %i', (parallelism) => {
  it('an empty partition holds windows back until it is idle', async () => {
    const [left, empty, right] = [new Partition(), new Partition(), new Partition()];
    const job = await new LiveJob(windowJoin({ idleAfter: '1s' }), { left: [left, empty], right: [right] }).start(
      parallelism,
    );
    for (let round = 0; round < 3; round++) {
      left.append(at(round * 10));
      right.append(at(round * 10 + 1));
      await job.pass(300);
    }
    expect(job.rows).toEqual([]);
    await job.pass(500);
    expect(job.rows).toEqual([
      [0, 1],
      [10, 11],
    ]);
  });

  it('the last window closes in silence only if the watermark follows the clock', async () => {
    for (const followClock of [false, true]) {
      const left = new Partition();
      const describe = windowJoin({ idleAfter: '1s', followClock }, 'left');
      const job = await new LiveJob(describe, { left: [left], right: [new Partition()] }).start(parallelism);
      left.append(at(3));
      await job.pass(2500);
      expect(job.rows).toEqual(followClock ? [[3, null]] : []);
    }
  });

  it('an input that goes idle after the other has ended still joins when it resumes', async () => {
    const [left, right] = [new Partition(), new Partition()];
    const job = await new LiveJob(windowJoin({ idleAfter: '1s' }), { left: [left], right: [right] }).start(parallelism);
    left.append(at(55));
    left.end();
    right.append(at(1));
    await job.pass(3000);
    right.append(at(52), at(70));
    await job.settle();
    expect(job.rows).toEqual([[55, 52]]);
    expect((await job.state()).late).toBe(0);
  });

  it('a partition with a backlog does not go idle while the sink blocks', async () => {
    const [fast, slow, right] = [new Partition(), new Partition(), new Partition()];
    const job = new LiveJob(windowJoin({ idleAfter: '1s' }), { left: [fast, slow], right: [right] });
    job.keepsRows = false;
    job.blockSinkAt(1);
    for (const partition of [fast, slow, right]) partition.append(at(-20), at(-1));
    await job.start(parallelism);
    await job.attempt.until(() => job.isSinkBlocked);
    fast.generate(500, (n) => at(n * 100));
    slow.generate(50_000, (n) => at(n));
    right.generate(5000, (n) => at(n * 10));
    await job.pass(5000);
    expect(slow.readCount).toBeLessThan(50_000);

    job.blockSinkAt(Number.POSITIVE_INFINITY);
    await job.attempt.until(() => {
      job.clock.advance(1);
      return slow.readCount === slow.count;
    });
    await job.settle();
    expect((await job.state()).late).toBe(0);
    expect(job.rowCount).toBeGreaterThan(50_000);
  });

  it('a quiet input keeps its watermark through a restore', async () => {
    const [left, right] = [new Partition(), new Partition()];
    const job = await new LiveJob(windowJoin(), { left: [left], right: [right] }).start(2);
    left.append(at(5));
    right.append(at(6), at(96), at(101), at(101));
    await job.settle();
    await job.start(parallelism, await job.attempt.checkpoint());
    left.append(at(95), at(102), at(500));
    await job.settle();
    expect(job.rows).toEqual([
      [5, 6],
      [95, 96],
    ]);
  });

  it('whether a record is late does not depend on where a batch ends', async () => {
    const events = new Partition();
    events.append(at(1), at(25), at(2), at(24));
    const job = await new LiveJob(
      (job) => {
        const counts = job
          .source('events', stream(), byTs)
          .keyBy((event) => event.key)
          .window(tumbling(10))
          .apply((all) => all.length);
        counts.late().sink('late', sink());
      },
      { events: [events] },
    ).start(parallelism);
    await job.settle();
    expect(job.rows).toEqual([at(2)]);
  });

  it('times assigned after a map and a union keep one watermark for each split', async () => {
    const [first, second, third] = [new Partition(), new Partition(), new Partition()];
    const job = await new LiveJob(
      (job) => {
        const timed = (name, outOfOrderness) =>
          job
            .source(name, stream(), { timestamp: () => 0 })
            .map((event) => ({ time: event.ts }))
            .assignTimestamps({ ...byTs, timestamp: (event) => event.time, outOfOrderness });
        timed('a', '2s')
          .union(timed('b', '5s'))
          .keyBy(() => 'all')
          .process({ record: (_, ctx) => ctx.emit(ctx.watermark) })
          .sink('out', sink());
      },
      { a: [first, second], b: [third] },
    ).start(parallelism);
    first.append(at(10_000));
    second.append(at(20_000));
    third.append(at(9000));
    await job.settle();
    third.append(at(9000));
    await job.settle();
    third.append(at(30_000));
    await job.settle();
    third.append(at(30_000));
    await job.settle();
    expect(job.rows.slice(-3)).toEqual([3999, 3999, 7999]);
  });

  it('a partition that appears later is read once', async () => {
    const partitions = [new Partition(), new Partition()];
    const describe = (job) => job.source('events', stream(), byTs).sink('out', sink());
    const job = await new LiveJob(describe, { events: partitions }).start(parallelism);
    partitions.push(new Partition());
    partitions[2].append(at(1));
    await job.pass(2500);
    await job.start(2, await job.attempt.checkpoint());
    partitions[2].append(at(2));
    await job.pass(1500);
    expect(job.rows).toEqual([at(1), at(2)]);
  });
});

it('a split with a set drift stops within a batch, and goes on when the other catches up', async () => {
  const [left, right] = [new Partition(), new Partition()];
  const job = new LiveJob(
    (job) => {
      const left = job.source('left', stream(), { ...byTs, maxDrift: 1000 });
      const right = job.source('right', stream(), { ...byTs, maxRate: 100 });
      left.sink('seen', sink());
      left
        .union(right)
        .keyBy((event) => event.key)
        .process({ record() {} })
        .sink('out', sink());
    },
    { left: [left], right: [right] },
  );
  right.generate(100, (n) => at(n * 100));
  await job.start(2);
  await job.settle();
  left.generate(400, (n) => at(n * 100));
  await job.pass(500);
  expect(job.rowCount).toBeGreaterThan(50);
  expect(job.rowCount).toBeLessThan(75);
  await job.pass(1000);
  expect(job.rowCount).toBe(400);
});

it('maxRate holds over the whole source, and a checkpoint can fall within a batch', async () => {
  const partitions = [new Partition(), new Partition()];
  for (const partition of partitions) partition.generate(400, (n) => at(n));
  const describe = (job) => job.source('events', stream(), { ...byTs, maxRate: 100 }).sink('out', sink());
  const job = await new LiveJob(describe, { events: partitions }).start(2);
  await job.pass(2000);
  expect(job.rowCount).toBeGreaterThanOrEqual(195);
  expect(job.rowCount).toBeLessThanOrEqual(202);
  await job.start(1, await job.attempt.checkpoint());
  await job.pass(7000);
  expect(job.rows.map((row) => Object(row).ts).sort((a, b) => a - b)).toEqual(
    Array.from({ length: 800 }, (_, n) => n >> 1),
  );
});

it.each(['fail', 'skip'])('assignTimestamps can %s on a record without a readable time', async (onBadRecord) => {
  const events = new Partition();
  const describe = (job) =>
    job
      .source('events', stream(), byTs)
      .assignTimestamps({ timestamp: (event) => event.key, onBadRecord })
      .name('times')
      .sink('out', sink());
  const job = await new LiveJob(describe, { events: [events] }).start(1);
  events.append(at(1, 'yesterday'), at(2, '2021-03-26T12:00:00Z'));
  if (onBadRecord === 'fail') {
    await expect(job.settle()).rejects.toThrow(`"times" cannot take the record { key: 'yesterday', ts: 1 }`);
    return;
  }
  await job.settle();
  await job.attempt.checkpoint();
  expect(job.rows).toEqual([at(2, '2021-03-26T12:00:00Z')]);
  expect(job.attempt.reports[0].operators[1].bad).toMatchObject({ count: 1 });
});
