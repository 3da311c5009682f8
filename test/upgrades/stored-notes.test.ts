// Checkpoints of jobs that had been changed once, with the notes that this left. Never record them again.
import { tumbling, valueState } from 'sangam';
import { expect, it } from 'vitest';
import { LiveJob, Partition, sink, stream } from '../runtime/live-job.ts';

const fixture = (name) => new URL(`fixtures/${name}-1.json`, import.meta.url);
const keyed = (job, name) => job.source(name, stream(), { timestamp: (e) => e.ts }).keyBy((e) => e.key);
const at = (ts, key = 'k') => ({ key, ts });

function partitionOf(...records) {
  const partition = new Partition();
  partition.append(...records);
  return partition;
}

it('keeps closed the window that a lateness of 5 had closed before it became 50', async () => {
  const describe = (job) =>
    keyed(job, 'in')
      .window(tumbling(10))
      .allowedLateness(50)
      .apply((rows) => rows.map(({ ts }) => ts))
      .name('window')
      .sink('out', sink());
  const job = new LiveJob(describe, { in: [partitionOf(at(2), at(12), at(21), at(3), at(13))] });
  await job.startFromFixture(3, fixture('shorter-lateness'));
  await job.settle();
  expect(job.rows).toEqual([[12, 13]]);
});

it('does not repeat the pair that a bound of 20 had given before it became 5', async () => {
  const describe = (job) =>
    keyed(job, 'left')
      .intervalJoin(keyed(job, 'right'))
      .between(0, 30)
      .apply((left, right) => [left.ts, right.ts])
      .name('join')
      .sink('out', sink());
  const job = new LiveJob(describe, { left: [partitionOf(at(10))], right: [partitionOf(at(28), at(35))] });
  await job.startFromFixture(3, fixture('earlier-bounds'));
  await job.settle();
  expect(job.rows).toEqual([[10, 35]]);
});

it('does not bring back the value that had expired before its ttl was removed', async () => {
  const describe = (job) =>
    keyed(job, 'in')
      .process(({ key }, ctx) => ctx.emit([key, ctx.state(valueState('seen')).get()]))
      .name('seen')
      .sink('out', sink());
  const keys = ['expired', 'alive', 'other', 'expired', 'alive'];
  const job = new LiveJob(describe, { in: [partitionOf(...keys.map((key) => at(0, key)))] });
  job.clock.advance(10_000);
  await job.startFromFixture(1, fixture('expiry'));
  await job.settle();
  expect(job.rows).toEqual([
    ['expired', undefined],
    ['alive', true],
  ]);
});
