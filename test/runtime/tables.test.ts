import { buildJob } from '@sangam/api';
import { defineJob, tumbling } from 'sangam';
import { describe, expect, it } from 'vitest';
import { alignmentRules } from '../../packages/runtime/src/time/alignment-rules.ts';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const read = (job, name) => job.source(name, stream(), { timestamp: (row) => row.ts });
const key = (row) => row.key;
/** A negative time is a delete. */
const tableOf = (rows) => rows.keyBy(key).toTable((row) => (row.ts < 0 ? null : row));
const joinByTime = (job) =>
  tableOf(read(job, 'rows'))
    .join(tableOf(read(job, 'others')), (row) => row.ts)
    .apply((_, other) => other.ts)
    .changes()
    .sink('out', sink());

describe('watermark alignment', () => {
  const lookUp = (records, rows) => records.keyBy(key).tableJoin(tableOf(rows)).apply(key);
  const refer = (rows, others) => tableOf(rows).join(tableOf(others), key).apply(key).changes();
  const within = (left, right) => left.keyBy(key).intervalJoin(right.keyBy(key)).between(0, 4000).apply(key);
  const asOf = (records, rows) => records.keyBy(key).asOfJoin(tableOf(rows)).apply(key);

  /** As `source: peers, drift`. */
  function rulesOf(joins) {
    const describeJob = (job) => {
      const streams = joins(...['a', 'b', 'c'].map((name) => read(job, name)));
      for (const [index, stream] of streams.entries()) stream.sink(`out${index}`, sink());
    };
    const built = buildJob(defineJob('aligned', describeJob), {});
    const id = (index) => built.nodes[index].id;
    return [...alignmentRules(built)].map(([at, rule]) => `${id(at)}: ${rule.peers.map(id)}, ${rule.defaultDriftMs}`);
  }

  it.each([
    ['a table that is looked up', (a, b, c) => [lookUp(a, b), c], ['a: a, 100']],
    ['the tables of a join by foreign key', (a, b, c) => [lookUp(a, refer(b, c))], ['a: a, 100']],
    ['a table in an as-of join', (a, b, c) => [asOf(a, b), c], ['a: a,b, 100', 'b: a,b, 100']],
    [
      'a looked-up source that another join needs by time',
      (a, b, c) => [lookUp(a, b), within(b, c)],
      ['a: a, 100', 'b: b,c, 1000', 'c: b,c, 1000'],
    ],
    [
      'a source of a join by foreign key that another join needs by time',
      (a, b, c) => [refer(a, b), within(b, c)],
      ['b: b,c, 1000', 'c: b,c, 1000'],
    ],
  ])('of %s', (_, joins, expected) => expect(rulesOf(joins)).toEqual(expected));

  it.each([
    ['far older', 0],
    ['far newer', 2e9],
  ])('lets a table that is %s than its records load, and its silence holds no window', async (_, tableTime) => {
    const [records, rows] = [new Partition(), new Partition()];
    const count = 40_000;
    const describeJob = (job) =>
      lookUp(read(job, 'records'), read(job, 'rows'))
        .keyBy(() => 'all')
        .window(tumbling(count))
        .apply((keys) => keys.length)
        .sink('out', sink());
    rows.generate(count, (n) => ({ key: n, ts: tableTime + n }));
    records.generate(count + 1, (n) => ({ key: n, ts: 1e9 + n }));
    const live = new LiveJob(describeJob, { records: [records], rows: [rows] });
    live.clock.advance(3e9);
    await live.start(2);
    await live.settle();
    expect(live.rows).toEqual([count]);
  });
});

it('pauses within the fan-out of one change, and keeps its referrers on disk', async () => {
  const [rows, others] = [new Partition(), new Partition()];
  const count = 20_000;
  let calls = 0;
  const describeJob = (job) =>
    tableOf(read(job, 'rows'))
      .join(tableOf(read(job, 'others')), () => 'hot')
      .apply(() => `${calls++}`.padEnd(300))
      .changes()
      .sink('out', sink());
  const live = await new LiveJob(describeJob, { rows: [rows], others: [others] }, 2 ** 19).start(1);
  live.keepsRows = false;
  rows.generate(count, (n) => ({ key: n, ts: 0 }));
  await live.settle();
  const { memoryBytes, diskBytes } = await live.state();
  expect(memoryBytes).toBeLessThan(2 ** 20);
  expect(diskBytes).toBeGreaterThan(2 ** 20);

  live.blockSinkAt(10);
  others.append({ key: 'hot', ts: 0 });
  await live.attempt.until(() => live.isSinkBlocked);
  await live.pass(500);
  expect(calls).toBeLessThan(count / 2);
  live.blockSinkAt(Infinity);
  await live.settle();
  expect([calls, live.rowCount]).toEqual([count, count]);
});

it('does not grow with the rows that a join by foreign key has deleted', async () => {
  const [rows, others] = [new Partition(), new Partition()];
  const live = await new LiveJob(joinByTime, { rows: [rows], others: [others] }).start(1);
  const [rounds, keys, keyBytes] = [6, 200, 500];
  others.append({ key: 1, ts: 1 });
  for (let round = 0; round < rounds; round++) {
    for (const ts of [1, -1]) {
      rows.generate(keys, (n) => ({ key: `${round} ${n}`.padEnd(keyBytes), ts }));
      await live.settle();
      await live.state();
    }
  }
  const { operators } = await live.attempt.checkpoint();
  const { files } = operators.find(({ id }) => id === 'foreign-key-join(others+rows)').subtasks[0];
  expect(files.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(2 * keys * keyBytes);
  expect([live.rowCount, (await live.state()).rows]).toEqual([2 * rounds * keys, 1]);
});

it('lets a table catch up after each restart, also through a checkpoint and a rescale in that wait', async () => {
  const [records, rows] = [new Partition(), new Partition()];
  const describeJob = (job) =>
    read(job, 'records')
      .keyBy(key)
      .tableJoin(tableOf(read(job, 'rows')))
      .apply((_, row) => row.ts)
      .sink('out', sink());
  const live = new LiveJob(describeJob, { records: [records], rows: [rows] });
  rows.append({ key: 0, ts: 1 });
  records.append({ key: 0, ts: 0 });
  await live.start(2);
  await live.settle();
  const loaded = await live.attempt.checkpoint();
  await live.attempt.close();

  rows.stall(true);
  rows.generate(20, (n) => ({ key: n, ts: 2 }));
  records.generate(20, (n) => ({ key: n, ts: 0 }));
  await live.restore(2, loaded);
  await live.attempt.until(() => records.readCount === 21);
  const waiting = await live.attempt.checkpoint();
  expect(live.rows).toEqual([1]);
  await live.restore(3, waiting);
  rows.stall(false);
  await live.settle();
  const expected = [1, ...Array(20).fill(2)];
  expect(live.rows).toEqual(expected);

  await live.restore(1, await live.attempt.checkpoint());
  await live.settle();
  expect(live.rows).toEqual(expected);
});
