import { isSangamError } from '@sangam/base';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { exactlyOnceContract, range } from '../../test-support/commit/contract.ts';
import { leapingClock } from '../../test-support/commit/leaping-clock.ts';
import { SimulatedStore } from '../../test-support/commit/simulated-store.ts';
import { simulatedTableSink } from '../../test-support/commit/simulated-table-sink.ts';
import { SinkJobs } from '../../test-support/sink-job.ts';

function rig(chunkBytes = 30) {
  const clock = leapingClock();
  const store = new SimulatedStore(clock);
  const jobs = new SinkJobs((options, context) => simulatedTableSink(store, options, context, chunkBytes), clock);
  onTestFinished(() => jobs.close());
  return {
    store,
    jobs,
    sink: (options = {}, suffix = '') => ({ table: `out${suffix}`, ...options }),
    rows: async (suffix = '') => store.numbers(`out${suffix}`),
    loseMarkers: async () => store.markers.clear(),
  };
}

exactlyOnceContract(() => rig(), { prefix: { prefix: 'other' } });

describe('on a simulated store', () => {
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
        const { store, jobs, rows, sink } = rig();
        const description = sink({ timeoutMs: 1000 });
        let from = (await jobs.start(description)).started;
        let written = 0;
        const zombies = [];
        store.fate = () => fate.next().value;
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
        store.fate = () => ({});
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
        const { store, jobs, rows, sink } = rig();
        const savepoint = await (await jobs.start(sink())).deliver([0]);
        store.fate = () => fate.next().value;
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

  it('splits a commit over transactions when the store is slow, so that none times out', async () => {
    const { store, jobs, rows, sink } = rig();
    const running = await jobs.start(sink({ timeoutMs: 1000 }));
    store.fate = () => ({ delayMs: 100 });
    await running.deliver(range(0, 200));
    expect(await rows()).toEqual(range(0, 200));
  });

  it('holds the task back while a commit lags, but not for want of a checkpoint', async () => {
    const { store, jobs, sink } = rig(4 << 20);
    const running = await jobs.start(sink());
    await running.write(['first']);
    const checkpoint = await running.checkpoint();
    const mebibytes = (count) => range(0, 2 * count).fill('x'.repeat(1 << 19));
    store.fate = vi.fn(() => ({ failure: 'lost' }));
    const committed = running.commit(checkpoint);
    let isWritten = false;
    const writing = running.write(mebibytes(80)).then(() => {
      isWritten = true;
    });
    await vi.waitFor(() => expect(store.fate.mock.calls.length).toBeGreaterThan(20), { interval: 0, timeout: 60_000 });
    expect(isWritten).toBe(false);
    store.fate = () => ({});
    await Promise.all([committed, writing]);
  });
});
