// Long scripts with large batches and a hot key, which fill blocks, indexes and output buffers as short ones do not.
import fc from 'fast-check';
import { tumbling } from 'sangam';
import { expect, it, vi } from 'vitest';
import { runs } from './arbitraries.ts';
import { event, start } from './harness.ts';
import { collected, JOIN_SINKS, joinJob, sourceOf } from './join-jobs.ts';
import { expectedTrace, keepsOrder, rowOf } from './rows.ts';
import { play } from './script.ts';

const disk = vi.hoisted(() => ({ reads: 0 }));

vi.mock('@sangam/state', async (original) => {
  const state = await original();
  const openStore = async (options) => {
    const store = await state.openStore(options);
    for (const method of ['getMany', 'scan']) {
      const read = store[method].bind(store);
      store[method] = (...args) => {
        disk.reads++;
        return read(...args);
      };
    }
    return store;
  };
  return { ...state, openStore };
});

function longScript(seed) {
  const draws = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 6000 });
  const below = (limit) => draws.pop() % limit;
  const sources = ['left', 'right'];
  return Array.from({ length: 12 }, (_, round) => {
    const now = round * 100 - 500;
    const record = (id) => event(id, now + below(400) - 200, below(12) === 0 ? 'hot' : below(120));
    const batch = (source) => Array.from({ length: below(100) }, (_, index) => record(`${source}${round}.${index}`));
    return [
      ...sources.map((source) => ({ push: source, records: batch(source) })),
      ...sources.map((source) => ({ watermark: source, time: now - 100 - below(150) })),
      ...(below(4) === 0 ? [{ restart: 1 + below(3) }] : []),
    ];
  }).flat();
}

it.each([
  { op: 'join', kind: 'full', window: { type: 'tumbling', size: 300 }, lateness: 50 },
  { op: 'coGroup', window: { type: 'sliding', size: 250, slide: 100 }, lateness: 30 },
  { op: 'coGroup', window: { type: 'session', gap: 60 } },
  { op: 'interval', kind: 'full', lower: -150, upper: 200 },
  { op: 'asOf', kind: 'left', within: 300 },
])('gives the rows of the model from state on disk: %j', async (spec) => {
  const job = joinJob(spec, (call, key) => rowOf(call, key, keepsOrder(spec)));
  const property = fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
    const script = longScript(seed);
    const expected = expectedTrace(spec, script);
    expect(await play(job, JOIN_SINKS, script, { parallelism: 2 })).toEqual(expected);
    disk.reads = 0;
    expect(await play(job, JOIN_SINKS, script, { parallelism: 2, spill: true })).toEqual(expected);
    expect(disk.reads).toBeGreaterThan(0);
  });
  await fc.assert(property, runs(1));
});

it("keeps a generator's context right while it is paused for its results to be taken", async () => {
  const COUNT = 30_000;
  const { test, values } = await start(
    (job) => {
      sourceOf(job, 'events')
        .keyBy(({ key }) => key)
        .window(tumbling(10))
        .flatApply(function* ([{ key, ts }], ctx) {
          for (let n = 0; n < COUNT; n++) yield { key, isRight: ctx.key === key && ctx.window.start === ts };
        })
        .keyBy(({ key }) => key)
        .window(tumbling(10))
        .apply((rows) => rows.filter(({ isRight }) => isRight).length)
        .sink('rows', collected);
    },
    { parallelism: 2 },
  );
  await test.push('events', event('1', 0, 'a'), event('2', 0, 'b'), event('3', 10, 'a'));
  await test.end();
  expect(values()).toEqual([COUNT, COUNT, COUNT]);
});
