// What a job manager does for its clients, on the simulated cluster without random faults.
import { SangamError } from '@sangam/base';
import { filesOf, readNewestManifest, sortable } from '@sangam/storage';
import { describe, expect } from 'vitest';
import { KEPT_ENDED_JOBS } from '../../packages/jobmanager/src/job-table.ts';
import { Epoch } from '../../packages/jobmanager/src/storage/epoch.ts';
import { BACKUPS, scenario } from './scenario.ts';

const pathOf = (location) => location.replace('/memory/', '');

describe('savepoints', () => {
  scenario('can be moved, and are not needed once a job is submitted', async ({ rig, stop, submit, finishes }) => {
    const savepoint = rig.storage.within(pathOf(await stop()));
    for (const path of await savepoint.list('')) await rig.storage.put(`moved/${path}`, await savepoint.get(path));
    await rig.storage.delete(await rig.storage.list('backups'));
    const { id, lastCheckpoint } = await submit('/memory/moved', { parallelism: 3 });
    await rig.storage.delete(await rig.storage.list('moved'));
    expect(lastCheckpoint).toBeNull();
    await finishes(id);
  });

  scenario('name a damaged or missing file, and leave no job behind', async ({ rig, manager, stop, submit }) => {
    const location = await stop();
    const before = await rig.storage.list('cluster');
    const [path] = await rig.storage.list(`${pathOf(location)}/data`);
    const bytes = rig.storage.files.get(path);
    bytes[bytes.length - 1] ^= 1;
    await expect(submit(location)).rejects.toThrow(`/memory/${path} is damaged`);
    rig.storage.files.delete(path);
    await expect(submit(location)).rejects.toThrow(`/memory/${path} is missing`);
    expect([(await manager.list()).length, await rig.storage.list('cluster')]).toEqual([1, before]);
  });

  scenario(
    'refuse by name the state that does not fit, unless it may be dropped',
    async ({ manager, stop, submit }) => {
      const location = await stop();
      await expect(submit(location, {}, null)).rejects.toThrow(
        /"join" .* is no longer in the job.*--allow-dropped-state/,
      );
      await expect(submit(location, {}, 'sliding')).rejects.toThrow(/"join" has changed: it was "full interval join/);
      await expect(submit(location, { keyGroups: 64 })).rejects.toThrow('--max-parallelism 128');
      const { id } = await submit(location, { allowDroppedState: true }, null);
      expect((await manager.wait(id)).state).toBe('finished');
      expect(await manager.logs(id)).toContainEqual(
        expect.objectContaining({ level: 'warn', message: expect.stringContaining('"join"') }),
      );
    },
  );

  scenario('are refused after a drain, which fires what was waiting', async ({ rig, manager, id, stop, submit }) => {
    const location = await stop({ drain: true });
    expect((await manager.status(id)).state).toBe('stopped');
    const read = rig.output().filter((row) => row.startsWith('key '));
    const joined = new Set(rig.output().flatMap((row) => row.match(/[lr]\d+\.\d+/g) ?? []));
    expect(joined.size).toBe(read.length);
    await expect(submit(location)).rejects.toThrow('--drain');
  });

  scenario('do not repeat later output unless a replay is allowed', async ({ rig, manager, id, submit, finishes }) => {
    const location = await manager.savepoint(id, BACKUPS);
    const shown = rig.output().length;
    await finishes();
    const total = rig.output().length;
    const refused = await manager.wait((await submit(location)).id);
    expect(refused).toMatchObject({ state: 'failed', restarts: 0 });
    expect(refused.failures[0].message).toContain('--allow-replay');
    expect((await manager.wait((await submit(location, { allowReplay: true })).id)).state).toBe('finished');
    expect(rig.output().length).toBe(2 * total - shown);
  });

  scenario('leave nothing behind when their copy fails', async ({ rig, manager, id, directory }) => {
    const [oldest, ...others] = await directory.list('data');
    expect(others.length).toBeGreaterThan(0);
    await directory.put(oldest, Buffer.from('rubbish'));
    await expect(manager.savepoint(id, BACKUPS)).rejects.toThrow(oldest);
    expect(await rig.storage.list('backups')).toEqual([]);
  });

  scenario('are taken one at a time', async ({ manager, id, stop }) => {
    const results = await Promise.allSettled([manager.savepoint(id, BACKUPS), manager.rescale(id, 3)]);
    expect(results.map(({ reason }) => reason?.message)).toEqual([
      expect.stringContaining('is busy with a rescale'),
      undefined,
    ]);
    await stop();
    await expect(stop()).rejects.toThrow('has already ended as stopped');
  });
});

describe('a running job', () => {
  scenario('rescales without a restart, and runs on when it asks for too much', async ({ manager, id, finishes }) => {
    expect(await manager.rescale(id, 3)).toMatchObject({ state: 'running', parallelism: 3 });
    await expect(manager.rescale(id, 5)).rejects.toThrow(/runs on with parallelism 3: it needs 5 .* --slots 1/);
    expect(await manager.status(id)).toMatchObject({ state: 'running', parallelism: 3 });
    await expect(manager.rescale(id, 129)).rejects.toThrow('--max-parallelism of 128');
    expect(await manager.rescale(id, 1)).toMatchObject({ state: 'running', parallelism: 1 });
    expect((await finishes()).restarts).toBe(0);
  });

  scenario('moves off a worker that shuts down, without a failure', async ({ world, rig, finishes }) => {
    const before = world.nowMs;
    await rig.workers[0].worker.close(10_000);
    expect(world.nowMs - before).toBeLessThan(10_000);
    expect(await finishes()).toMatchObject({ restarts: 0, failures: [] });
  });

  scenario(
    "shows output within 3 s of a worker's death, whatever the interval, and blames the worker",
    async ({ world, rig, manager, id, finishes }) => {
      expect((await manager.status(id)).lastCheckpoint).toBeNull();
      rig.workers[0].process.kill();
      await world.sleep(3000);
      expect(rig.output().length).toBeGreaterThan(0);
      expect(await finishes()).toMatchObject({ restarts: 1, failures: [{ code: 'SANGAM_WORKER_LOST' }] });
    },
    { checkpointIntervalMs: 3_600_000 },
  );

  scenario('blames a frozen slot', async ({ rig, finishes }) => {
    rig.slots[0].freeze(3_600_000);
    expect((await finishes()).failures).toMatchObject([{ code: 'SANGAM_SLOT_HUNG' }]);
  });

  scenario('keeps only the files of its newest checkpoint', async ({ world, directory, stop }) => {
    await world.sleep(4000);
    await stop({ to: null });
    const needed = filesOf(await readNewestManifest(directory)).map(({ name }) => name);
    expect(await directory.list('data')).toEqual(needed.sort());
    for (const folder of ['checkpoints', 'records', 'code']) expect(await directory.list(folder)).toHaveLength(1);
  });

  scenario(
    'is finished from its final checkpoint if it failed to commit that',
    async ({ rig, manager, id, directory, submit, finishes }) => {
      const { fate } = rig.kafka;
      const isFinal = ([path, bytes]) => path.endsWith('.manifest') && bytes.includes('"drained":true');
      rig.kafka.fate = (operation) => {
        if ([...rig.storage.files].some(isFinal)) throw new SangamError('SANGAM_CONNECTOR', 'Access is denied.');
        return fate(operation);
      };
      expect(await manager.wait(id)).toMatchObject({ state: 'failed', failures: [{ message: 'Access is denied.' }] });
      rig.kafka.fate = fate;
      const shown = rig.output().length;
      await finishes((await submit(directory.location)).id);
      expect(rig.output().length).toBeGreaterThan(shown);
    },
  );

  scenario('fails rather than start over when its manifest is gone', async ({ rig, manager, id, directory }) => {
    rig.slots[0].kill();
    await directory.delete(await directory.list('checkpoints'));
    expect((await manager.wait(id)).failures.at(-1).message).toMatch(/checkpoints\/\d+\.manifest is missing/);
  });
});

describe('job managers', () => {
  scenario(
    'resume jobs under the same id, with checkpoint ids still rising',
    async ({ rig, manager, process, id, finishes }) => {
      const before = (await manager.status(id)).lastCheckpoint.id;
      process.kill();
      const next = (await rig.startManager()).manager;
      expect((await next.status(id)).lastCheckpoint.id).toBeGreaterThanOrEqual(before);
      expect((await finishes(id, next)).lastCheckpoint.id).toBeGreaterThan(before);
    },
  );

  scenario(
    'keep a job finished when the record of a predecessor that saw it run comes late',
    async ({ rig, id, directory, finishes }) => {
      const running = await directory.get((await directory.list('records')).at(-1));
      await finishes();
      const { number } = await Epoch.claim(rig.storage.within('cluster'));
      await rig.startManager();
      await directory.put(`records/${sortable(number)}-${sortable(1)}.job`, running);
      expect((await (await rig.startManager()).manager.status(id)).state).toBe('finished');
    },
  );

  scenario('fence their predecessor, which commits nothing more', async ({ rig, manager, id, finishes }) => {
    const next = (await rig.startManager()).manager;
    const shown = rig.output();
    expect((await manager.fenced).code).toBe('SANGAM_FENCED');
    expect(rig.output()).toEqual(shown);
    await expect(manager.cancel(id)).rejects.toThrow('A newer job manager');
    await finishes(id, next);
  });

  scenario(
    'find a job by name, and forget all but the latest that ended',
    async ({ world, rig, manager, id, stop, submit }) => {
      await stop({ to: null });
      for (let jobs = 0; jobs < KEPT_ENDED_JOBS + 3; jobs++) {
        const submitted = await submit(null, { parallelism: 9 });
        expect((await manager.cancel('simulated')).id).toBe(submitted.id);
      }
      await world.sleep(1000);
      await expect(manager.status('simulated')).rejects.toThrow('Several jobs are named "simulated"');
      expect((await manager.status(id)).state).toBe('stopped');
      expect((await rig.storage.list('cluster/jobs')).filter((path) => !path.includes(id))).toHaveLength(
        KEPT_ENDED_JOBS,
      );
    },
  );

  scenario(
    'leave out a job whose record is damaged or gone, but do not take its storage for empty',
    async ({ rig, directory, stop, submit }) => {
      await stop({ to: null });
      const other = await submit(null, { parallelism: 9 });
      const [path] = await directory.list('records');
      await directory.put(path, (await directory.get(path)).subarray(0, 100));
      expect(await (await rig.startManager()).manager.list()).toMatchObject([{ id: other.id }]);
      await rig.storage.delete(await rig.storage.list(`cluster/jobs/${other.id}`));
      await expect(rig.startManager()).rejects.toThrow(`${directory.location}/${path} is damaged`);
      await directory.delete([path]);
      await expect(rig.startManager()).rejects.toThrow('records/*.job is missing');
      expect(await directory.list('checkpoints')).toHaveLength(1);
    },
  );
});
