// What a job writes and keeps stays in proportion to what changes and what is alive.
import { listState, mapState, session, tumbling, valueState } from 'sangam';
import { describe, expect, it } from 'vitest';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const byKey = ({ key }) => key;
const source = (job, name = 'in') =>
  job.source(name, stream(), { timestamp: ({ ts }) => ts, outOfOrderness: 0 }).keyBy(byKey);
const filesOf = ({ operators }) => operators.flatMap(({ subtasks }) => subtasks.flatMap(({ files }) => files));

/** Gives the bytes of the files that each call's checkpoint has and no earlier one had. */
function meter(job) {
  const seen = new Set();
  return async () => {
    await job.settle();
    const added = filesOf(await job.attempt.checkpoint()).filter(({ name }) => !seen.has(name));
    for (const { name } of added) seen.add(name);
    return added.reduce((sum, { bytes }) => sum + bytes, 0);
  };
}

async function started(describeJob, budgetBytes?) {
  const input = new Partition();
  const job = new LiveJob(describeJob, { in: [input] }, budgetBytes);
  job.keepsRows = false;
  await job.start(1);
  return { job, input };
}

const process = (record) => (job) =>
  source(job)
    .process({ record, onTimer() {} })
    .sink('out', sink());

it.each([
  ['a map', process(({ ts }, ctx) => void ctx.state(mapState('map')).set(ts, 'value'))],
  ['a list', process(({ ts }, ctx) => ctx.state(listState('list')).add(ts))],
  ['a set of timers', process(({ ts }, ctx) => ctx.timers.atEventTime(1e9 + ts))],
  [
    'a session',
    (job) =>
      source(job)
        .window(session(100))
        .apply(() => 1)
        .sink('out', sink()),
  ],
  [
    'a row of sessions',
    (job) =>
      source(job)
        .window(session(1))
        .allowedLateness(1e9)
        .apply(() => 1)
        .sink('out', sink()),
  ],
])(
  'checkpoints one more entry of %s of 20,000 in a few hundred bytes, also after a restore',
  async (_, describeJob) => {
    const { job, input } = await started(describeJob);
    const written = meter(job);
    input.generate(20_000, (n) => ({ key: 'one', ts: 5 * n }));
    expect(await written()).toBeGreaterThan(150_000);
    for (let n = 0; n < 3; n++) {
      input.append({ key: 'one', ts: 100_000 + 5 * n });
      expect(await written()).toBeLessThan(2000);
      if (n === 1) await job.start(1, await job.attempt.checkpoint({ halt: true }));
    }
  },
);

it.each([
  ['maps', process(({ ts }, ctx) => void ctx.state(mapState('map')).set(ts, 'value'))],
  [
    'sessions',
    (job) =>
      source(job)
        .window(session(1e9))
        .apply(() => 1)
        .sink('out', sink()),
  ],
])('writes a few times what it is given, when large %s do not fit in memory', async (_, describeJob) => {
  const { job, input } = await started(describeJob, 2 ** 18);
  const written = meter(job);
  input.generate(60_000, (n) => ({ key: (n * 7) % 200, ts: n }));
  expect(await written()).toBeLessThan(60_000 * 40 * 8);
  expect((await job.state()).diskBytes).toBeGreaterThan(1_000_000);
});

describe.each([2 ** 20, 2 ** 26])('with one record in 1,000 dated far ahead, and a budget of %i', (budgetBytes) => {
  it.each([
    ['an outer interval join', (keyed) => keyed.intervalJoin(keyed, 'left').between(1, 4000)],
    ['an as-of join', (keyed) => keyed.asOfJoin(keyed).within(4000)],
    ['a window', (keyed) => keyed.window(tumbling(4000))],
  ])('%s keeps no more as time goes on, and loses none of them', async (name, operator) => {
    const { job, input } = await started(
      (job) =>
        operator(source(job))
          .apply(() => 1)
          .sink('out', sink()),
      budgetBytes,
    );
    job.clock.advance(1e6);
    const levels = [];
    for (let now = 0; now < 60_000; now += 3000) {
      input.generate(3000, (n) => ({ key: `${now + n}`.padEnd(60), ts: n % 1000 === 500 ? 4e12 : now + n }));
      await job.settle();
      levels.push(await job.state());
    }
    const most = (some, figure) => Math.max(...some.map((level) => level[figure]));
    for (const figure of ['memoryBytes', 'diskBytes', 'checkpointBytes']) {
      expect(most(levels.slice(14), figure), figure).toBeLessThan(most(levels.slice(0, 7), figure) * 1.5 + 300_000);
    }
    await job.start(1, await job.attempt.checkpoint({ halt: true }));
    input.end();
    await job.settle();
    expect(job.rowCount, name).toBe(60_000);
  });
});

it('lets go of the storage of keys that are deleted', async () => {
  const state = valueState('value');
  const { job, input } = await started(
    process(({ ts }, ctx) => (ts === 0 ? ctx.state(state).set('x'.repeat(200)) : ctx.state(state).clear())),
    2 ** 20,
  );
  input.generate(20_000, (key) => ({ key, ts: 0 }));
  await job.settle();
  const full = await job.state();
  input.generate(19_000, (key) => ({ key, ts: 1 }));
  await job.settle();
  const left = await job.state();
  expect(full.diskBytes).toBeGreaterThan(3_000_000);
  expect(Math.max(left.checkpointBytes, left.diskBytes)).toBeLessThan(full.diskBytes / 4);
});

it('removes the state of keys that never come again, once a ttl has been added', async () => {
  let ttl;
  const { job, input } = await started(process((_, ctx) => ctx.state(valueState('value', { ttl })).set(1)));
  input.generate(20_000, (key) => ({ key, ts: 0 }));
  await job.settle();
  ttl = 1000;
  await job.start(1, await job.attempt.checkpoint({ halt: true }));
  input.append({ key: 'other', ts: 0 });
  await job.settle();
  expect((await job.state()).checkpointBytes).toBeGreaterThan(200_000);
  await job.pass(1100);
  // The first of these notes the deletions, and the second drops those too.
  await job.state();
  expect((await job.state()).checkpointBytes).toBeLessThan(1000);
});

it.each([
  ['keyed state', process(({ key }, ctx) => ctx.state(listState('list')).add(key))],
  [
    'a session',
    (job) =>
      source(job)
        .window(session(10))
        .apply(() => 1)
        .sink('out', sink()),
  ],
  [
    'a window',
    (job) =>
      source(job)
        .window(tumbling(10))
        .apply(() => 1)
        .sink('out', sink()),
  ],
])('reports a key that is on its way to the limit in %s', async (name, describeJob) => {
  const { job, input } = await started(describeJob, 2 ** 25);
  const largeKey = async (records) => {
    input.generate(name === 'a window' ? records / 2 : records, () => ({ key: 'hot'.padEnd(10_000), ts: 0 }));
    await job.settle();
    await job.attempt.checkpoint();
    return job.attempt.reports[0].operators.find(({ state }) => state).state.largeKey;
  };
  expect(await largeKey(500)).toBeUndefined();
  expect(await largeKey(600)).toMatchObject({ key: expect.stringContaining('hot'), limitBytes: 2 ** 24 });
});
