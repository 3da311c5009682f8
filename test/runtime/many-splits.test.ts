import { fromFile } from 'sangam';
import { expect, it, onTestFinished, vi } from 'vitest';
import { SplitWatermarks } from '../../packages/runtime/src/time/split-watermarks.ts';
import { LiveJob, Partition, sink } from './live-job.ts';

const SPLITS = 300;

/** Each split overlaps its neighbours in time, some take several batches, and the earliest come last. */
function overlapping() {
  const times: number[] = [];
  const splits = Array.from({ length: SPLITS }, (_, index) => {
    const split = new Partition();
    const own = Array.from({ length: index % 50 === 0 ? 1200 : 3 }, (_, n) => (SPLITS - index) * 100 + n * 7);
    split.append(...own.map((ts) => ({ ts })));
    split.end();
    times.push(...own);
    return split;
  });
  return { splits, times: times.sort((a, b) => a - b) };
}

const time = { timestamp: (event) => event.ts, outOfOrderness: 0 };

it.each([
  ['the source', (job) => job.source('in', fromFile('in.jsonl'), time)],
  [
    'a later step',
    (job) =>
      job
        .source('in', fromFile('in.jsonl'), { timestamp: (event) => -event.ts, outOfOrderness: '1h' })
        .assignTimestamps(time),
  ],
])('holds the watermark of %s for splits that wait their turn, and weighs only a few at a step', async (_, source) => {
  const { splits, times } = overlapping();
  const weighed: number[] = [];
  const { publish } = SplitWatermarks.prototype;
  const spy = vi.spyOn(SplitWatermarks.prototype, 'publish').mockImplementation(function () {
    weighed.push(this.splits.size);
    publish.call(this);
  });
  onTestFinished(() => spy.mockRestore());
  const describe = (job) => {
    source(job)
      .keyBy(() => 0)
      .process((event, ctx) => ctx.emit([event.ts, ctx.watermark]))
      .sink('out', sink());
  };
  const job = await new LiveJob(describe, { in: splits }).start(1);
  await job.settle();
  expect(job.rows.map(([ts]) => ts).sort((a, b) => a - b)).toEqual(times);
  expect(job.rows.filter(([ts, watermark]) => ts <= watermark)).toEqual([]);
  expect(job.rows.some(([, watermark]) => watermark > 0)).toBe(true);
  // Each is weighed once before it starts to wait.
  expect(Math.max(...weighed.slice(4))).toBeLessThanOrEqual(65);
});
