// Deploys, resumes and removals, on the simulated cluster without random faults.
import { describe, expect } from 'vitest';
import { KEPT_ENDED_JOBS } from '../../packages/jobmanager/src/job-table.ts';
import { submissionOf, tinyJob } from '../control/submissions.ts';
import { FLAWS } from './rig.ts';
import { BACKUPS, scenario } from './scenario.ts';

const LONG_INPUT_MS = 40_000;
const longScenario = (name, script, changes = {}) => scenario(name, script, changes, LONG_INPUT_MS);
const messagesOf = async (manager, id) => (await manager.logs(id)).map(({ message }) => message).join('\n');

async function until(world, isDone) {
  while (!(await isDone())) await world.sleep(5);
}

describe('a deploy', () => {
  scenario('swaps in place, once however often it is asked', async ({ rig, manager, id, directory, finishes }) => {
    const deploy = () => rig.deploy(manager, rig.version('interval', 2, { parallelism: 3 }));
    const shown = rig.output().length;
    const [first, second] = await Promise.all([deploy(), deploy()]);
    expect(first).toEqual({ action: 'swap', id, changes: ['the code', '--parallelism from 2 to 3'], warnings: [] });
    expect([second.action, (await deploy()).action]).toEqual(['outdated', 'none']);
    expect(rig.output().length).toBeGreaterThan(shown);
    expect(await manager.list()).toMatchObject([{ state: 'running', parallelism: 3, restarts: 0 }]);
    await manager.stop(id, { to: null, drain: false });
    expect(await directory.list('code')).toHaveLength(1);
    expect(await deploy()).toMatchObject({ action: 'resume', id, changes: [] });
    await finishes();
    expect(await deploy()).toMatchObject({ action: 'none', id });
  });

  scenario('that cannot work is refused while the job runs on', async ({ rig, manager, id, directory, finishes }) => {
    const { runningSince } = await manager.status(id);
    await expect(rig.deploy(manager, rig.version('sliding', 2))).rejects.toThrow('"join" has changed');
    await expect(rig.deploy(manager, rig.version('interval', 2, { parallelism: 5 }))).rejects.toThrow('needs 5 slot');
    const dropping = rig.submission(null, { allowDroppedState: true });
    expect(await rig.deploy(manager, dropping, { dryRun: true })).toMatchObject({
      action: 'swap',
      warnings: [expect.stringContaining('State is dropped: "join"')],
    });
    expect(await directory.list('code')).toHaveLength(1);
    expect((await finishes()).runningSince).toBe(runningSince);
  });

  for (const flaw of FLAWS) {
    longScenario(`of a version that is ${flaw} is rolled back`, async ({ rig, manager, id, directory, finishes }) => {
      const failure = rig.deploy(manager, rig.brokenVersion(flaw), { timeoutMs: 8000 });
      await expect(failure).rejects.toThrow(/runs on with its old version.\nIt (cannot|is broken|has checkpointed no)/);
      expect(await manager.status(id)).toMatchObject({ state: 'running', parallelism: 2, isDeploying: false });
      expect(await directory.list('code')).toHaveLength(1);
      await finishes();
    });
  }

  for (const isBroken of [false, true]) {
    for (const afterMs of isBroken ? [60, 300, 1200, 1300] : [20, 100, 300, 1200, 1250, 1300]) {
      const name = `of a ${isBroken ? 'broken' : 'good'} version outlives a job manager that dies after ${afterMs} ms`;
      scenario(name, async ({ world, rig, manager, process, id, finishes }) => {
        const version = isBroken ? rig.brokenVersion('failing') : rig.version('interval', 2);
        rig.deploy(manager, version, { requestId: 'same' }).catch(() => {});
        await world.sleep(afterMs);
        process.kill();
        const next = (await rig.startManager()).manager;
        const repeated = rig.deploy(next, version, { requestId: 'same' });
        if (isBroken) await expect(repeated).rejects.toThrow('old version.\nIt is broken');
        else expect(await repeated).toMatchObject({ action: 'swap', id });
        await finishes(id, next);
      });
    }
  }

  scenario('that fails leaves a stopped job as it was', async ({ rig, manager, id, stop, submit, finishes }) => {
    const location = await stop({ to: null });
    await expect(rig.deploy(manager, rig.brokenVersion('failing'))).rejects.toThrow('and is stopped');
    expect(await manager.status(id)).toMatchObject({ state: 'stopped', reports: [] });
    await finishes((await submit(location)).id);
  });

  longScenario('replaces a version that cannot take a checkpoint', async ({ rig, manager, finishes }) => {
    rig.slots[0].freeze(9000);
    expect(await rig.deploy(manager, rig.version('interval', 2), { timeoutMs: 8000 })).toMatchObject({
      action: 'swap',
    });
    expect((await finishes()).failures).toEqual([]);
  });

  scenario('commits nothing until its record says so', async ({ world, rig, manager, process, id, finishes }) => {
    rig.deploy(manager, rig.version('interval', 2)).catch(() => {});
    const { record, directory } = manager.jobs.get(id);
    await until(world, () => record.trial !== null && record.state === 'running');
    const shown = rig.output();
    directory.storage.put = () => new Promise(() => {});
    await until(world, () => record.trial === null);
    await world.sleep(1000);
    expect(rig.output()).toEqual(shown);
    process.kill();
    await finishes(id, (await rig.startManager()).manager);
  });

  scenario('never restores state into other key groups', async ({ rig, manager, id, stop }) => {
    await stop({ to: null });
    await manager.remove(id);
    // The job has no checkpoint when the deploy is checked, and has one by the time that the new code is stored.
    const { id: young } = await manager.submit(rig.submission('interval'));
    const { directory } = manager.jobs.get(young);
    const { put } = directory.storage;
    directory.storage.put = async (path, bytes) => {
      if (path.startsWith('code/')) await rig.world.sleep(2000);
      return put.call(directory.storage, path, bytes);
    };
    const regrouped = rig.version('interval', 2, { keyGroups: 7 });
    await expect(rig.deploy(manager, regrouped)).rejects.toThrow(/old version\.\n.*--max-parallelism 128/);
  });

  scenario('turns other requests away, except to cancel', async ({ world, rig, manager, id }) => {
    const deploying = rig.deploy(manager, rig.brokenVersion('hanging')).catch((error) => error.message);
    await world.sleep(2000);
    await expect(manager.savepoint(id, BACKUPS)).rejects.toThrow('is busy with a deploy');
    await manager.cancel(id);
    expect(await deploying).toContain('ended as cancelled before the deploy was done');
  });

  scenario('starts a job from a savepoint with its parallelism', async ({ rig, manager, id, stop, finishes }) => {
    const from = await stop();
    await manager.remove(id);
    const started = await rig.deploy(manager, rig.version('interval', 2, { from, isParallelismOmitted: true }));
    expect(await finishes(started.id)).toMatchObject({ parallelism: 2 });
  });

  scenario('does not choose between twins, of which "why" warns', async ({ rig, manager, id, submit }) => {
    const twin = await submit(null, { parallelism: 9 });
    expect(twin.twins).toEqual([id]);
    expect(await manager.why(id)).toContainEqual(expect.objectContaining({ code: 'live-twin', level: 'warning' }));
    await expect(rig.deploy(manager, rig.version('interval', 2))).rejects.toThrow('Several jobs are named');
    await manager.cancel(twin.id);
    expect(await manager.why(id)).not.toContainEqual(expect.objectContaining({ code: 'live-twin' }));
  });
});

describe('an ended job', () => {
  scenario('is resumed as it was, and its log tells of the stop', async ({ rig, manager, id, stop, finishes }) => {
    await expect(manager.resumeStored(id)).rejects.toThrow('is running');
    await stop({ to: null });
    const next = (await rig.startManager()).manager;
    expect(await messagesOf(next, id)).toContain('has ended as stopped');
    await next.resumeStored(id);
    expect(await finishes(id, next)).toMatchObject({ parallelism: 2 });
  });

  scenario('shows nothing of its old graph when it gets a new one', async ({ rig, manager, id, stop }) => {
    await stop({ to: null });
    expect(manager.monitor.history(await manager.status(id)).at(-1).joins).toHaveLength(1);
    const resumed = await manager.resume(id, rig.submission(null, { allowDroppedState: true, parallelism: 9 }));
    expect([resumed.reports, manager.monitor.history(resumed).at(-1).joins]).toEqual([[], []]);
  });

  scenario('cannot go on after a drain, until it is removed', async ({ rig, manager, id, directory, stop }) => {
    await expect(manager.remove(id)).rejects.toThrow('has not ended');
    await stop({ drain: true });
    await expect(manager.resumeStored(id)).rejects.toThrow('--drain');
    await expect(rig.deploy(manager, rig.version('interval', 2))).rejects.toThrow(`sangam remove ${id}`);
    await manager.remove(id);
    expect([await manager.list(), await directory.list('')]).toEqual([[], []]);
    expect((await rig.deploy(manager, rig.version('interval', 2))).action).toBe('start');
  });

  scenario(
    'keeps its savepoint, however many of other names follow',
    async ({ world, manager, id, stop, finishes }) => {
      await stop({ to: null });
      for (let count = 0; count < KEPT_ENDED_JOBS + 3; count++) {
        const other = await manager.submit(submissionOf(tinyJob(), { parallelism: 9 }));
        await manager.stop(other.id, { to: null, drain: false }).catch(() => {});
      }
      await world.sleep(1000);
      expect(await manager.list()).toHaveLength(KEPT_ENDED_JOBS + 1);
      await manager.resumeStored(id);
      await finishes();
    },
  );
});

describe('a job whose workers are rolled', () => {
  for (const order of ['old first', 'new first']) {
    longScenario(
      `gets its slots back from one that waits, with the ${order}`,
      async ({ world, rig, manager, id, finishes }) => {
        // It commits nothing, so the output stays that of the first job.
        const waiter = await manager.submit(
          rig.brokenVersion('hanging', { parallelism: 2, checkpointIntervalMs: 1e7 }),
        );
        await world.sleep(1000);
        for (const { worker } of [...rig.workers]) {
          if (order === 'new first') rig.startWorker(2);
          await world.sleep(1000);
          await worker.close(10_000);
          if (order === 'old first') rig.startWorker(2);
          await world.sleep(12_000);
          expect(await manager.list()).toMatchObject([{ state: 'running' }, { state: 'pending' }]);
        }
        expect(await messagesOf(manager, id)).toMatch(/moves, since the worker worker-\d+ is shutting down/);
        await manager.cancel(waiter.id);
        expect((await finishes()).restarts).toBe(0);
      },
      { parallelism: 4 },
    );
  }
});

describe('scheduled savepoints', () => {
  const savepointSchedule = { everyMs: 2000, to: BACKUPS, keep: 2 };
  const manifestsIn = async (rig) => (await rig.storage.list('backups')).filter((path) => path.endsWith('.manifest'));

  longScenario(
    "are thinned out, spare the user's own, and restore",
    async ({ world, rig, manager, id, stop, submit }) => {
      await until(world, async () => (await manager.status(id)).pendingCheckpoint !== null);
      const own = await manager.savepoint(id, BACKUPS);
      await world.sleep(20_000);
      await stop({ to: null });
      const { location } = (await manager.status(id)).lastScheduledSavepoint;
      const folders = (await manifestsIn(rig)).map((path) => `/memory/${path.replace(/\/checkpoints.*/, '')}`);
      expect(folders).toHaveLength(3);
      expect(folders).toEqual(expect.arrayContaining([own, location]));
      expect(new Set((await rig.storage.list('backups')).map((path) => /savepoint-[\w-]+/.exec(path)[0])).size).toBe(3);
      expect((await manager.wait((await submit(location, { allowReplay: true })).id)).state).toBe('finished');
    },
    { savepointSchedule },
  );
});
