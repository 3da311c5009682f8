import fc from 'fast-check';
import { toFile } from 'sangam';
import { afterEach, expect, it, vi } from 'vitest';
import { partLines } from '../../../../../test/support/parts.ts';
import { scratchFolder } from '../../../../../tools/command.ts';
import { SinkJobs } from '../../../test-support/sink-job.ts';
import { Claim } from './claim.ts';
import { PartDirectory } from './part-directory.ts';

const FENCED = /The job second has started from a savepoint and taken over/;
const REFUSED = /would repeat rows.*--allow-replay/;

const jobs = new SinkJobs();
afterEach(() => {
  vi.restoreAllMocks();
  return jobs.close();
});

/** A job that has delivered row 0, with a savepoint after it. */
async function saved() {
  const directory = scratchFolder();
  const start = (options = {}) => jobs.start(toFile(directory), options);
  const rows = () =>
    partLines(directory)
      .map(Number)
      .sort((a, b) => a - b);
  const first = await start();
  return { directory, start, rows, first, from: await first.deliver([0]) };
}

/** Runs `meanwhile` just before the next call of a method. */
function interpose(prototype, method, meanwhile) {
  const original = prototype[method];
  vi.spyOn(prototype, method).mockImplementationOnce(async function (...args) {
    await meanwhile();
    return original.apply(this, args);
  });
}

it('shuts out the job that a savepoint came from, also after a restart', async () => {
  const { start, rows, first, from } = await saved();
  await first.write([1]);
  const owing = await first.checkpoint();
  const second = await start({ from, jobId: 'second', parallelism: 2 });
  await expect(first.commit(owing)).rejects.toThrow(FENCED);
  await expect(start({ from: owing })).rejects.toThrow(FENCED);
  await second.deliver([1, 2]);
  expect(rows()).toEqual([0, 1, 2]);
});

it('lets only the later of two jobs from one savepoint commit, and goes on from that one', async () => {
  const { start, rows, from } = await saved();
  const rival = await start({ from, jobId: 'rival' });
  const second = await start({ from, jobId: 'second' });
  await expect(rival.deliver([1])).rejects.toThrow(FENCED);
  const third = await start({ from: await second.deliver([1]), jobId: 'third' });
  await (await start({ from: third.started, jobId: 'fourth' })).deliver([2]);
  expect(rows()).toEqual([0, 1, 2]);
});

it('leaves the running job alone when it refuses a savepoint', async () => {
  const { start, rows, first, from } = await saved();
  await first.deliver([1]);
  await expect(start({ from, jobId: 'second' })).rejects.toThrow(REFUSED);
  await first.deliver([2]);
  expect(rows()).toEqual([0, 1, 2]);
});

it('refuses a later savepoint once a job has gone on from an earlier one, though its id is higher', async () => {
  const { start, rows, first, from } = await saved();
  for (let idle = 0; idle < 5; idle++) await first.deliver([]);
  const later = await first.deliver([]);
  await (await start({ from, jobId: 'second' })).deliver([1]);
  await expect(start({ from: later, jobId: 'third' })).rejects.toThrow(REFUSED);
  await (await start({ from: later, jobId: 'third', allowReplay: true })).deliver([1]);
  expect(rows()).toEqual([0, 1, 1]);
});

it('tells apart savepoints of two jobs that have the same id', async () => {
  const { start, first, from } = await saved();
  await first.deliver([]);
  const ofFirst = await first.deliver([]);
  const ofSecond = await (await start({ from, jobId: 'second' })).deliver([1]);
  expect(ofSecond.checkpointId).toBe(ofFirst.checkpointId);
  await start({ from: ofSecond, jobId: 'third' });
  await expect(start({ from: ofFirst, jobId: 'fourth' })).rejects.toThrow(REFUSED);
});

it("does not take its successor's staged parts for abandoned", async () => {
  const { start, rows, from } = await saved();
  const rival = await start({ from, jobId: 'rival' });
  const second = await start({ from, jobId: 'second' });
  await second.write([1]);
  const staged = await second.checkpoint();
  await expect(rival.deliver([])).rejects.toThrow(FENCED);
  await second.commit(staged);
  expect(rows()).toEqual([0, 1]);
});

it('refuses a savepoint while the old job is between its last check and its rename', async () => {
  const { start, rows, first, from } = await saved();
  interpose(PartDirectory.prototype, 'publish', () =>
    expect(start({ from, jobId: 'second' })).rejects.toThrow(REFUSED),
  );
  await first.deliver([1]);
  expect(rows()).toEqual([0, 1]);
});

it('refuses a savepoint when the old job commits just before the claim', async () => {
  const { start, rows, first, from } = await saved();
  interpose(Claim.prototype, 'take', () => first.deliver([1]));
  await expect(start({ from, jobId: 'second' })).rejects.toThrow(REFUSED);
  expect(rows()).toEqual([0, 1]);
});

it('shows no row twice, whichever jobs start from whichever savepoints', () => {
  const step = fc.record({ act: fc.constantFrom('start', 'row', 'owe', 'idle', 'restart'), pick: fc.nat(20) });
  const property = fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 16 }), async (steps) => {
    const { start, rows, first, from } = await saved();
    const running = [{ job: first, next: 1, last: from }];
    const savepoints = [{ from, next: 1 }];
    const play = async ({ act, pick }, index) => {
      const at = running[pick % running.length];
      if (act === 'restart') at.job = await start({ from: at.last });
      else if (act === 'start') {
        const { from, next } = savepoints[pick % savepoints.length];
        const job = await start({ from, jobId: `job ${index}` });
        running.push({ job, next, last: job.started });
      } else {
        await at.job.write(act === 'idle' ? [] : [at.next++]);
        at.last = await at.job.checkpoint();
        savepoints.push({ from: at.last, next: at.next });
        if (act !== 'owe') await at.job.commit(at.last);
      }
    };
    for (const [index, next] of steps.entries()) {
      await play(next, index).catch((error) => expect(error.message).toMatch(/would repeat (its )?rows/));
    }
    expect(rows()).toEqual(rows().map((_, index) => index));
  });
  return fc.assert(property, { seed: 8, numRuns: 40 });
});
