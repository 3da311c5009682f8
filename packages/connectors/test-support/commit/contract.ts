import type { SinkDescription } from '@sangam/api';
import { describe, expect, it } from 'vitest';
import type { SinkJobs } from '../sink-job.ts';

export interface ExactlyOnceRig {
  readonly jobs: SinkJobs;
  /** A sink to a target of this test's own. `suffix` names another. */
  sink(options?: object, suffix?: string): SinkDescription;
  /** The committed numbers, sorted. */
  rows(suffix?: string): Promise<number[]>;
  loseMarkers(): Promise<void>;
}

export const range = (first: number, end: number) => Array.from({ length: end - first }, (_, index) => first + index);

/**
 * What a sink on the commit protocol must do on restores. It runs on the simulation and on each real system, which must
 * agree. `changes` names the options that give the sink other logs for the same target, or none.
 */
export function exactlyOnceContract(
  makeRig: (losesMarkers?: boolean) => ExactlyOnceRig,
  changes: Record<string, object>,
): void {
  describe('exactly-once delivery', () => {
    it('shows output only at its commit, and commits what a crash left behind once, however often it is restored', async () => {
      const { jobs, sink, rows } = makeRig();
      const crashed = await jobs.start(sink(), { parallelism: 2 });
      await crashed.deliver(range(0, 50));
      await crashed.write(range(50, 100));
      await crashed.checkpoint();
      await crashed.write(range(100, 150));
      const from = await crashed.checkpoint();
      await crashed.write(range(150, 200));
      expect(await rows()).toEqual(range(0, 50));

      await jobs.start(sink(), { from, parallelism: 2 });
      const last = await jobs.start(sink(), { from, parallelism: 2 });
      expect(await rows()).toEqual(range(0, 150));
      await last.deliver(range(150, 200));
      expect(await rows()).toEqual(range(0, 200));
    });

    it('rescales down and up again with unconfirmed output each time', async () => {
      const { jobs, sink, rows } = makeRig();
      let from;
      for (const [step, parallelism] of [3, 1, 1, 4, 2].entries()) {
        const running = await jobs.start(sink(), { from, parallelism });
        await running.deliver(range(20 * step, 20 * step + 10));
        await running.write(range(20 * step + 10, 20 * step + 20));
        from = await running.checkpoint();
      }
      await jobs.start(sink(), { from });
      expect(await rows()).toEqual(range(0, 100));
    });

    it('lets a writer or a recovery of an older attempt wake late without repeating rows or fencing its successor', async () => {
      const { jobs, sink, rows } = makeRig();
      const old = await jobs.start(sink());
      await old.write([0, 1]);
      const from = await old.checkpoint();
      const current = await jobs.start(sink(), { from });
      await current.deliver([2]);

      await expect(old.commit(from)).rejects.toMatchObject({ code: 'SANGAM_FENCED' });
      await expect(jobs.start(sink(), { from })).rejects.toThrow(/newer than this checkpoint/);
      await current.deliver([3]);
      expect(await rows()).toEqual([0, 1, 2, 3]);
    });

    it('stops a fenced writer for good', async () => {
      const { jobs, sink, rows } = makeRig();
      const old = await jobs.start(sink());
      await old.deliver([0]);
      await old.write([1]);
      const from = await old.checkpoint();
      const current = await jobs.start(sink(), { from });
      await expect(old.commit(from)).rejects.toMatchObject({ code: 'SANGAM_FENCED' });
      await expect(old.deliver([9])).rejects.toMatchObject({ code: 'SANGAM_FENCED' });
      await current.deliver([2]);
      expect(await rows()).toEqual([0, 1, 2]);
    });

    it('refuses a savepoint that the target has gone past, unless a replay is allowed', async () => {
      const { jobs, sink, rows } = makeRig();
      const first = await jobs.start(sink());
      const from = await first.deliver([0, 1]);
      const second = await jobs.start(sink(), { from, jobId: 'second', parallelism: 2 });
      // Only the subtask that the savepoint knows nothing of writes.
      second.writers[1].write(2, 0);
      await second.commit(await second.checkpoint());

      await expect(jobs.start(sink(), { from, jobId: 'third' })).rejects.toThrow(
        /newer than this savepoint.*--allow-replay/,
      );
      await (await jobs.start(sink(), { from, jobId: 'third', allowReplay: true })).deliver([2]);
      await second.deliver([3]);
      expect(await rows()).toEqual([0, 1, 2, 2, 3]);
    });

    it('sends what a savepoint still owes when a replay is allowed', async () => {
      const { jobs, sink, rows } = makeRig();
      const first = await jobs.start(sink());
      await first.deliver([0]);
      await first.write([1]);
      const from = await first.checkpoint();
      await (await jobs.start(sink(), { from, jobId: 'second', allowReplay: true })).deliver([2]);
      expect(await rows()).toEqual([0, 1, 2]);
    });

    it('lets only the first of two jobs from one savepoint commit', async () => {
      const { jobs, sink, rows } = makeRig();
      const from = await (await jobs.start(sink())).deliver([0]);
      const a = await jobs.start(sink(), { from, jobId: 'a', parallelism: 2 });
      const b = await jobs.start(sink(), { from, jobId: 'b' });
      await a.write([1, 2]);
      const ofA = await a.checkpoint();
      await expect(a.commit(ofA)).rejects.toMatchObject({ code: 'SANGAM_FENCED' });
      await b.deliver([2, 1]);
      await expect(jobs.start(sink(), { from: ofA, parallelism: 2 })).rejects.toThrow(/newer than this checkpoint/);
      expect(await rows()).toEqual([0, 1, 2]);
    });

    it.each(Object.entries(changes))('commits what a savepoint owes when the %s has changed', async (_, options) => {
      const { jobs, sink, rows } = makeRig();
      const first = await jobs.start(sink());
      await first.write([0]);
      const from = await first.checkpoint();
      await (await jobs.start(sink(options), { from, jobId: 'second' })).deliver([1]);
      await first.commit(from);
      expect(await rows()).toEqual([0, 1]);
    });

    it.each([...Object.entries(changes), ['target', {}]])(
      'goes on when the %s is changed and changed back',
      async (what, options) => {
        const { jobs, sink, rows } = makeRig();
        const changed = sink(options, what === 'target' ? '-b' : '');
        const before = await (await jobs.start(sink(), { parallelism: 2 })).deliver([0, 1]);
        const away = await (await jobs.start(changed, { from: before })).deliver([2]);
        const from = await (await jobs.start(changed, { from: away, jobId: 'second', parallelism: 2 })).deliver([3]);
        await (await jobs.start(sink(), { from, jobId: 'third' })).deliver([4]);
        await expect(jobs.start(sink(), { from, jobId: 'fourth' })).rejects.toThrow(/newer than this savepoint/);
        expect(await rows()).toEqual(what === 'target' ? [0, 1, 4] : range(0, 5));
      },
    );

    it("refuses a backup of the job's own checkpoint, however often it is tried", async () => {
      const { jobs, sink, rows } = makeRig();
      const running = await jobs.start(sink());
      const backups = [running.started, await running.deliver([0])];
      await running.deliver([1]);
      await running.close();
      for (const from of [...backups, ...backups]) {
        await expect(jobs.start(sink(), { from })).rejects.toThrow(/newer than this checkpoint/);
      }
      expect(await rows()).toEqual([0, 1]);
    });

    it('gives the old target what it is owed, and leaves a job that still writes there alone', async () => {
      const { jobs, sink, rows } = makeRig();
      const first = await jobs.start(sink());
      await first.write([0]);
      const from = await first.checkpoint();
      await (await jobs.start(sink({}, '-b'), { from, jobId: 'b' })).deliver([1]);
      const resumed = await jobs.start(sink(), { from });
      await resumed.deliver([1]);
      await (await jobs.start(sink({}, '-c'), { from, jobId: 'c' })).deliver([1]);
      await resumed.deliver([2]);
      expect([await rows(), await rows('-b'), await rows('-c')]).toEqual([[0, 1, 2], [1], [1]]);
    });

    it('never resends blindly when a marker is missing', async () => {
      const { jobs, sink, rows, loseMarkers } = makeRig(true);
      const first = await jobs.start(sink());
      const from = await first.deliver([0]);
      await first.close();
      await loseMarkers();
      await expect(jobs.start(sink(), { from })).rejects.toMatchObject({
        code: 'SANGAM_DAMAGED_STATE',
        message: expect.stringMatching(/marker sangam-\w+:.*:out:0 .* is missing/),
      });
      expect(await rows()).toEqual([0]);
      await jobs.start(sink(), { from, jobId: 'second', allowReplay: true });
      expect(await rows()).toEqual([0, 0]);
    });
  });
}
