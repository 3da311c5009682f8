import fc from 'fast-check';
import { tumbling } from 'sangam';
import { describe, expect, it } from 'vitest';
import { runs } from '../semantics/arbitraries.ts';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const byTs = { timestamp: (event) => event.ts, maxFutureSkew: Number.POSITIVE_INFINITY };
const byKey = (event) => event.key;

/** A service that answers a call only when the test says so. */
class Service {
  open: { record: unknown; signal: AbortSignal; answer(): void; fail(error: Error): void }[] = [];
  count = 0;
  isPrompt = false;

  readonly call = (record, { signal }) =>
    new Promise((resolve, fail) => {
      this.count++;
      if (this.isPrompt) resolve(record);
      else this.open.push({ record, signal, answer: () => resolve(record), fail });
    });

  answerAll() {
    this.isPrompt = true;
    for (const call of this.open.splice(0)) call.answer();
  }
}

const rest = ({ attempt }: LiveJob) => attempt.until(() => attempt.slots.every((slot) => slot.isIdle));
const calling = (service, options) => (job) =>
  job.source('in', stream(), byTs).mapAsync(service.call, options).name('call').sink('out', sink());
const numbered = (count, make = (n) => ({ key: n, ts: n })) => {
  const partition = new Partition();
  partition.generate(count, make);
  return partition;
};

describe('while no call is answered', () => {
  it.each([
    ['a source', (events) => events],
    ['an operator', (events) => events.keyBy(byKey).process((event, ctx) => ctx.emit(event))],
  ])('checkpoints complete behind %s, and take in little', async (_, before) => {
    const service = new Service();
    const input = numbered(5000);
    const job = new LiveJob(
      (job) =>
        before(job.source('in', stream(), byTs))
          .mapAsync(service.call, { concurrency: 5, timeout: '1h' })
          .sink('out', sink()),
      { in: [input] },
    );
    await job.start(1);
    let checkpoint = null;
    for (let round = 0; round < 10; round++) {
      await job.pass(200);
      job.clock.advance(10_000);
      checkpoint = await job.attempt.checkpoint();
    }
    expect(service.count).toBe(5);
    expect((await job.state()).rows).toBeLessThan(2500);

    const aborted = service.open.splice(0);
    service.answerAll();
    input.end();
    await job.start(1, checkpoint);
    await job.settle();
    expect(aborted.map(({ signal }) => signal.aborted)).toEqual(Array(5).fill(true));
    expect(job.rows.map(byKey)).toEqual(Array.from({ length: 5000 }, (_, n) => n));
  });

  it('a checkpoint takes a fan-out to disk, up to a limit at which it waits', async () => {
    const service = new Service();
    const padding = 'x'.repeat(10_000);
    const input = numbered(1, () => ({ key: 1000, ts: 0 }));
    const job = new LiveJob(
      (job) =>
        job
          .source('in', stream(), byTs)
          .flatMap(function* ({ key }) {
            for (let n = 0; n < key; n++) yield { n, padding };
          })
          .mapAsync(service.call, { concurrency: 2, timeout: '1d' })
          .map(({ n }) => n)
          .sink('out', sink()),
      { in: [input] },
      2 ** 20,
    );
    await job.start(1);
    await job.attempt.until(() => service.count === 2);
    const state = await job.state();
    expect(state.rows).toBe(1000);
    expect(state.diskBytes).toBeGreaterThan(8e6);
    expect(state.memoryBytes).toBeLessThan(2 ** 21);

    input.append({ key: 2000, ts: 0 });
    await job.pass(100);
    let isComplete = false;
    const checkpoint = job.attempt.checkpoint().then(() => {
      isComplete = true;
    });
    const held = () => job.attempt.reports[0].operators.find(({ calls }) => calls).state.inputs[0].bufferedRows;
    // The limit is 16 MB with a budget as small as this.
    while (held() < 1670) await job.pass(1000);
    await job.pass(2000);
    expect([isComplete, held() < 1700]).toEqual([false, true]);
    service.answerAll();
    await checkpoint;
    await job.settle();
    expect(job.rows).toEqual([1000, 2000].flatMap((length) => Array.from({ length }, (_, n) => n)));
  });
});

it('goes on calling behind a slow call, but only so far', async () => {
  const service = new Service();
  const job = await new LiveJob(calling(service, { concurrency: 3 }), { in: [numbered(100)] }).start(1);
  await rest(job);
  while (service.open.length > 1) {
    expect(service.open.length).toBeLessThanOrEqual(3);
    service.open.pop().answer();
    await rest(job);
  }
  expect([service.count, job.rows]).toEqual([12, []]);
  service.answerAll();
  await job.settle();
  expect(job.rows).toHaveLength(100);
});

it('aborts a call at its timeout, ignores its answer, and waits longer before each retry', async () => {
  const service = new Service();
  const options = { timeout: '1s', retries: 3, onError: (error) => error.message };
  const job = await new LiveJob(calling(service, options), { in: [numbered(1)] }).start(1);
  const after = async (ms) => {
    await rest(job);
    job.clock.advance(ms);
    await rest(job);
    return service.count;
  };
  await after(999);
  const [first] = service.open;
  expect(first.signal.aborted).toBe(false);
  await after(1);
  expect(first.signal.reason.name).toBe('TimeoutError');
  first.answer();
  expect([await after(49), await after(1)]).toEqual([1, 2]);
  service.open[1].fail(new Error('Second.'));
  expect([await after(99), await after(1)]).toEqual([2, 3]);
  service.open[2].fail(new Error('Third.'));
  expect([await after(199), await after(1)]).toEqual([3, 4]);
  await after(1000);
  expect(job.rows).toEqual(['No answer came within 1s.']);
});

const SHAPES = {
  plain: (events, call) => call(events),
  keyed: (events, call) => call(events.keyBy(byKey)),
  twice: (events, call) => call(call(events).map((event) => event)),
  'behind a keyed operator': (events, call) => call(events.keyBy(byKey).process((event, ctx) => ctx.emit(event))),
};

const steps = fc.array(
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc.record({ split: fc.nat(2), skews: fc.array(fc.nat(5), { minLength: 1, maxLength: 8 }) }),
    },
    { weight: 4, arbitrary: fc.record({ answers: fc.array(fc.nat(), { minLength: 1, maxLength: 6 }) }) },
    { weight: 2, arbitrary: fc.record({ restart: fc.integer({ min: 1, max: 3 }) }) },
    { weight: 2, arbitrary: fc.constant({ checkpoint: true }) },
    { weight: 1, arbitrary: fc.record({ ends: fc.constant(0) }) },
  ),
  { minLength: 8, maxLength: 24 },
);

it.each(Object.keys(SHAPES))(
  'gives each record once, in the order of its split and never late, through restores with calls under way: %s',
  async (shape) => {
    let repeats = 0;
    const property = fc.asyncProperty(
      steps,
      fc.integer({ min: 1, max: 4 }),
      fc.boolean(),
      async (script, concurrency, spills) => {
        const service = new Service();
        const splits = [new Partition(), new Partition(), new Partition()];
        const job = new LiveJob(
          (job) => {
            const events = job.source('in', stream(), { ...byTs, outOfOrderness: 5, maxDrift: '1d' });
            const results = SHAPES[shape](events, (input) =>
              input.mapAsync(service.call, { concurrency, timeout: '1d' }),
            );
            results.process((event, ctx) => ctx.emit({ ...event, at: ctx.timestamp })).sink('rows', sink());
            const windows = results
              .keyBy(() => 0)
              .window(tumbling(4))
              .apply((events) => ({ inWindow: events.length }));
            windows.sink('windows', sink());
          },
          { in: splits },
          spills ? 16 * 1024 : undefined,
        );
        const expected = [[], [], []];
        const padding = spills ? 'p'.repeat(4000) : '';
        let now = -20;
        let hasEnded = false;
        let isFirst = false;
        /** The first checkpoint after a rescale waits for calls. The newest go first, to overtake if they can. */
        const checkpoint = async () => {
          let taken = null;
          const taking = job.attempt.checkpoint().then((checkpoint) => {
            taken = checkpoint;
          });
          while (taken === null) {
            await job.turns();
            if (isFirst) service.open.pop()?.answer();
          }
          await taking;
          isFirst = false;
          return taken;
        };

        await job.start(2);
        for (const step of script) {
          if ('split' in step && !(hasEnded && step.split === 0)) {
            for (const skew of step.skews) {
              const event = { key: step.split, n: expected[step.split].length, ts: ++now - skew };
              expected[step.split].push([event.n, event.ts]);
              splits[step.split].append({ ...event, padding });
            }
          } else if ('answers' in step) {
            for (const pick of step.answers) service.open.splice(pick % (service.open.length || 1), 1)[0]?.answer();
          } else if ('checkpoint' in step) await checkpoint();
          else if ('ends' in step) {
            hasEnded = true;
            splits[0].end();
          } else if ('restart' in step) {
            const saved = await checkpoint();
            repeats += service.open.length;
            await job.restore(step.restart, saved);
            isFirst = true;
            service.open = service.open.filter(({ signal }) => !signal.aborted);
          }
          await job.turns();
        }
        await checkpoint();
        service.answerAll();
        await job.settle();
        for (const slot of job.attempt.slots) slot.handle({ type: 'drain' });
        await job.settle();
        await job.attempt.close();

        const given = [0, 1, 2].map((key) =>
          job.committedRows.filter((row) => row.key === key).map(({ n, at }) => [n, at]),
        );
        expect(given).toEqual(expected);
        expect(job.rows.reduce((sum, row) => sum + (row.inWindow ?? 0), 0)).toBe(expected.flat().length);
      },
    );
    await fc.assert(property, { ...runs(8), endOnFailure: true });
    expect(repeats).toBeGreaterThan(8);
  },
);

it.each([
  ['a rescale', 'plain', 3],
  ['a rescale', 'twice', 3],
  ['a rescale', 'behind a keyed operator', 3],
  ['the end of another split', 'plain', 2],
])('lets no new record overtake a saved one after %s: %s', async (_, shape, parallelism) => {
  const service = new Service();
  const splits = Array.from({ length: 7 }, () => new Partition());
  const read = splits.toSpliced(1, 1);
  const job = new LiveJob(
    (job) =>
      SHAPES[shape](job.source('in', stream(), byTs), (input) => input.mapAsync(service.call)).sink('out', sink()),
    { in: splits },
  );
  const append = (ts) => read.map((split, key) => split.append({ key, ts }));
  await job.start(2);
  if (parallelism === 2) splits[1].end();
  append(1);
  await job.attempt.until(() => service.open.length === read.length);
  await job.restore(parallelism, await job.attempt.checkpoint());
  append(2);
  await rest(job);

  // The new records are answered as soon as they are asked for, and the saved ones one by one.
  const checkpoint = job.attempt.checkpoint();
  while (job.rows.length < 2 * read.length) {
    await job.turns();
    service.open = service.open.filter(({ signal }) => !signal.aborted).sort((a, b) => a.record.ts - b.record.ts);
    service.open.pop()?.answer();
  }
  await checkpoint;
  const times = read.map((_, key) => job.committedRows.filter((row) => row.key === key).map(({ ts }) => ts));
  expect(times).toEqual(read.map(() => [1, 2]));
});
