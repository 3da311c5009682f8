import { type Clock, isSangamError, systemClock } from '@sangam/base';
import fc from 'fast-check';
import { toKafka } from 'sangam';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { exactlyOnceContract } from '../../../test-support/exactly-once-contract.ts';
import { SimulatedKafka } from '../../../test-support/simulated-transactions.ts';
import { SinkJobs } from '../../../test-support/sink-job.ts';

/** Jumps to the next timer whenever nothing else is left to run. Timers of a minute or more never fire. */
function leapingClock(): Clock {
  let nowMs = 0;
  const timers = new Set<{ atMs: number; callback(): void }>();
  const fireNext = () => {
    const [next] = [...timers].sort((a, b) => a.atMs - b.atMs);
    if (!timers.delete(next)) return;
    nowMs = next.atMs;
    next.callback();
  };
  return {
    now: () => nowMs,
    elapsedMs: () => nowMs,
    yield: systemClock.yield,
    after(delayMs, callback) {
      const timer = { atMs: nowMs + delayMs, callback };
      if (delayMs < 60_000) setImmediate(fireNext, timers.add(timer));
      return () => void timers.delete(timer);
    },
  };
}

function rig(chunkBytes = 30) {
  const clock = leapingClock();
  const kafka = new SimulatedKafka(clock);
  const jobs = new SinkJobs((description, context) => kafka.driver(description, context, chunkBytes), clock);
  onTestFinished(() => jobs.close());
  return {
    kafka,
    jobs,
    sink: (options = {}, suffix = '') => toKafka({ brokers: 'simulated', topic: `out${suffix}`, ...options }),
    rows: async (suffix = '') =>
      kafka
        .committed(`out${suffix}`)
        .map(({ value }) => Number(value))
        .sort((a, b) => a - b),
    loseMarkers: async () => kafka.markers.clear(),
  };
}

const range = (first, end) => Array.from({ length: end - first }, (_, index) => first + index);

exactlyOnceContract(() => rig());

describe('on a simulated broker', () => {
  const fates = fc.infiniteStream(
    fc.record({
      delayMs: fc.oneof({ weight: 30, arbitrary: fc.nat(20) }, { weight: 1, arbitrary: fc.nat(1500) }),
      failure: fc.oneof(
        { weight: 15, arbitrary: fc.constant(undefined) },
        fc.constantFrom('lost', 'unanswered', 'late'),
      ),
    }),
  );
  const passes = (error) => {
    if (!isSangamError(error, 'SANGAM_FENCED') && !isSangamError(error, 'SANGAM_UNAVAILABLE')) throw error;
  };

  it('commits every row once, while older attempts go on recovering and committing', async () => {
    const attempts = fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.nat(2)), { minLength: 2, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(fates, attempts, async (fate, plan) => {
        const { kafka, jobs, rows, sink } = rig();
        const description = sink({ transactionTimeout: '1s' });
        let from = (await jobs.start(description)).started;
        let written = 0;
        const zombies = [];
        kafka.fate = () => fate.next().value;
        for (const [parallelism, commits] of plan) {
          zombies.push(jobs.start(description, { from, parallelism: 4 - parallelism }).catch(() => {}));
          try {
            const running = await jobs.start(description, { from, parallelism });
            from = running.started;
            for (let left = commits; left >= 0; left--) {
              await running.write(range(written, written + 12));
              from = await running.checkpoint();
              written += 12;
              if (left > 0) await running.commit(from);
              else zombies.push(running.commit(from).catch(passes));
            }
          } catch (error) {
            passes(error);
          }
        }
        kafka.fate = () => ({});
        await Promise.all(zombies);
        await jobs.start(description, { from }).catch(() => jobs.start(description, { from }));
        expect(await rows()).toEqual(range(0, written));
      }),
      { seed: 4, numRuns: 100 },
    );
  });

  it('never lets two jobs from one savepoint both commit, however their steps interleave', async () => {
    const parallelism = fc.integer({ min: 1, max: 3 });
    await fc.assert(
      fc.asyncProperty(fates, parallelism, parallelism, async (fate, ofA, ofB) => {
        const { kafka, jobs, rows, sink } = rig();
        const savepoint = await (await jobs.start(sink())).deliver([0]);
        kafka.fate = () => fate.next().value;
        const run = async (jobId, parallelism, output) => {
          for (let from = savepoint, hasWritten = false; ; ) {
            try {
              const running = await jobs.start(sink(), { from, jobId, parallelism });
              from = running.started;
              if (!hasWritten) await running.write(output);
              from = await running.checkpoint();
              hasWritten = true;
              await running.commit(from);
              return 'done';
            } catch (error) {
              if (isSangamError(error, 'SANGAM_INCOMPATIBLE_STATE')) return 'refused';
              passes(error);
            }
          }
        };
        const outcomes = await Promise.all([run('a', ofA, [1, 2, 3]), run('b', ofB, [3, 2, 1])]);
        expect([outcomes.sort(), await rows()]).toEqual([
          ['done', 'refused'],
          [0, 1, 2, 3],
        ]);
      }),
      { seed: 4, numRuns: 100 },
    );
  });

  it('splits a commit over transactions when the broker is slow, so that none times out', async () => {
    const { kafka, jobs, rows, sink } = rig();
    const running = await jobs.start(sink({ transactionTimeout: '1s' }));
    kafka.fate = () => ({ delayMs: 100 });
    await running.deliver(range(0, 200));
    expect(await rows()).toEqual(range(0, 200));
  });

  it('holds the task back while a commit lags, but not for want of a checkpoint', async () => {
    const { kafka, jobs, sink } = rig(4 << 20);
    const running = await jobs.start(sink({ format: 'text' }));
    await running.write(['first']);
    const checkpoint = await running.checkpoint();
    const mebibytes = (count) => range(0, 2 * count).fill('x'.repeat(1 << 19));
    kafka.fate = vi.fn(() => ({ failure: 'lost' }));
    const committed = running.commit(checkpoint);
    let isWritten = false;
    const writing = running.write(mebibytes(80)).then(() => {
      isWritten = true;
    });
    await vi.waitFor(() => expect(kafka.fate.mock.calls.length).toBeGreaterThan(20), { interval: 0, timeout: 60_000 });
    expect(isWritten).toBe(false);
    kafka.fate = () => ({});
    await Promise.all([committed, writing]);
  });

  it('sends owed output to a topic that was made anew with fewer partitions', async () => {
    const { kafka, jobs, sink } = rig();
    const keyed = sink({ key: (n) => n });
    const running = await jobs.start(keyed);
    await running.write(range(0, 20));
    const from = await running.checkpoint();
    kafka.partitions = 1;
    await jobs.start(keyed, { from });
    expect(kafka.committed('out').map(({ partition }) => partition)).toEqual(range(0, 20).fill(0));
  });

  it('names the sink, the option and the record when a function of the user fails', async () => {
    const { jobs, sink } = rig();
    const { writers } = await jobs.start(sink({ key: (row) => row.key, headers: (row) => row.headers.all }));
    expect(() => writers[0].write({ key: {} }, 0)).toThrow(
      /sink 'out'.*in key, .*not an object. The record: {"key":{}}/,
    );
    expect(() => writers[0].write({}, 0)).toThrow(
      expect.objectContaining({ code: 'SANGAM_USER_FUNCTION', cause: expect.any(TypeError) }),
    );
  });
});
