import { readdirSync, rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openStorage } from '../../packages/storage/src/index.ts';
import { listProcesses } from '../../tools/processes.ts';
import { startS3 } from '../../tools/s3.ts';
import { available } from '../../tools/services.ts';
import { EXACT } from '../workload/audit.ts';
import { FileWorkload, SALES_JOB } from '../workload/file-workload.ts';
import { killAndRescale, rising, startCluster, survive } from './faults.ts';

const LONG_MS = 400_000;

/** The job reads slowly, so that it outlasts the faults. `finish` then reads the rest at full speed. */
async function startJob(cluster) {
  const workload = new FileWorkload(40_000);
  const id = await cluster.submit(SALES_JOB, { params: { ...workload.params, maxRate: 800 } });
  const finish = async (on = cluster) => {
    const savepoint = await on.run('stop', id);
    await on.submit(SALES_JOB, {
      params: workload.params,
      flags: ['--from', savepoint, '--wait', '--state-memory', '256mb'],
    });
    expect(workload.audit()).toMatchObject(EXACT);
  };
  return { id, finish, moreRows: rising(cluster, () => workload.rows().length) };
}

it(
  'writes every row to files once through kills and rescales, and keeps storage bounded',
  async () => {
    const cluster = await startCluster();
    const { id, finish, moreRows } = await startJob(cluster);
    await killAndRescale(cluster, id, moreRows);

    const directory = (await openStorage(cluster.storage)).within(`jobs/${id}`);
    await cluster.until('all that earlier checkpoints and attempts wrote to be removed', async () => {
      const { lastCheckpoint } = await cluster.api.status(id);
      const files = await Promise.all((await directory.list('data')).map((path) => directory.get(path)));
      const bytes = files.reduce((sum, file) => sum + file.length, 0);
      return bytes === lastCheckpoint.totalBytes && (await directory.list('checkpoints')).length === 1;
    });
    await finish();
    expect(cluster.workers.flatMap((worker) => [...worker.slots(), ...readdirSync(worker.dataDirectory)])).toEqual([]);
  },
  LONG_MS,
);

describe.skipIf(!available('python'))('with checkpoints on S3', () => {
  it(
    'writes every row once through a kill and a rescale',
    async () => {
      const s3 = await startS3();
      onTestFinished(() => s3.close());
      const cluster = await startCluster({ storage: `${s3.location}/cluster`, env: s3.env });
      const { id, finish, moreRows } = await startJob(cluster);
      await cluster.progress(id);
      await survive(cluster, id, () => cluster.jobManager.kill().then(() => cluster.jobManager.start()));
      await moreRows();
      await cluster.run('rescale', id, '1');
      await moreRows();
      const { Contents } = await s3.client.listObjectsV2({ Bucket: s3.bucket, Prefix: `cluster/jobs/${id}/data/` });
      expect(Contents.length).toBeGreaterThan(0);
      await finish();
    },
    LONG_MS,
  );
});

it(
  'waits for slots, and survives a lost data folder, a frozen worker and a worker that leaves',
  async () => {
    const cluster = await startCluster({ workers: 1, slots: 1 });
    const { id, finish, moreRows } = await startJob(cluster);
    expect(await cluster.api.status(id)).toMatchObject({ state: 'pending', waitingForSlots: { needed: 2, free: 1 } });
    expect(await cluster.run('why', id)).toMatch(/slots/);
    await Promise.all([cluster.addWorker(), cluster.addWorker()]);
    await cluster.progress(id);

    const { dataDirectory } = await cluster.workerOf(id);
    const inRocksDb = () => readdirSync(dataDirectory, { recursive: true }).some((name) => name.endsWith('CURRENT'));
    await cluster.until('state to reach RocksDB', inRocksDb);
    const wiped = await survive(cluster, id, () => rmSync(dataDirectory, { recursive: true, maxRetries: 5 }));
    expect(wiped.failures.at(-1).message).toContain(dataDirectory);

    // Its slot goes on running and writing, and is still there when the next attempt starts.
    const frozen = await cluster.workerOf(id);
    const [stale] = frozen.slots(id);
    await survive(cluster, id, () => frozen.process.kill('SIGSTOP'));
    await moreRows();
    frozen.process.kill('SIGCONT');
    await cluster.until('the stale slot to end', () => !listProcesses().some(({ pid }) => pid === stale));
    await cluster.until('the worker to come back', async () => (await cluster.api.workers()).length === 3);

    expect((await (await cluster.workerOf(id)).kill('SIGTERM')).code).toBe(0);
    await moreRows();
    await finish();
  },
  LONG_MS,
);

it(
  'goes on under a standby when the leader is stopped, frozen or killed',
  async () => {
    const cluster = await startCluster({ workers: 1, standby: true });
    const [first, second] = cluster.jobManagers;
    const { id, finish, moreRows } = await startJob(cluster);
    const before = await cluster.progress(id);
    const [{ usage, version }] = await cluster.api.workers();
    const used = {
      job: id,
      cpuSeconds: expect.toSatisfy((s) => s > 0.05),
      memoryBytes: expect.toSatisfy((b) => b > 2e7),
    };
    expect([version, usage]).toMatchObject([await cluster.run('--version'), [used, used]]);
    const routes = (server) =>
      Promise.all(['/healthz', '/readyz', '/readyz?standby=ok', '/'].map((path) => server.get(path)));
    await cluster.until('the standby to have looked', () => second.log().includes('Standing by for'));
    expect((await routes(first)).map(({ status }) => status)).toEqual([200, 200, 200, 200]);
    expect(await routes(second)).toEqual([
      { status: 200, body: 'ok\n' },
      { status: 503, body: 'standby\n' },
      { status: 200, body: 'standby\n' },
      { status: 503, body: expect.stringContaining(`(process ${first.process.pid})`) },
    ]);
    expect((await first.get('/metrics')).body).toContain('sangam_jobmanager_leader 1');
    expect((await second.get('/metrics')).body).toContain('sangam_jobmanager_leader 0');

    expect((await first.kill('SIGTERM')).code).toBe(0);
    expect((await cluster.progress(id)).restarts).toBe(before.restarts);
    await first.start();

    await survive(cluster, id, () => second.process.kill('SIGSTOP'));
    await moreRows();
    second.process.kill('SIGCONT');
    await cluster.until('the ousted one to stand by', async () => (await second.get('/readyz')).body === 'standby\n');
    expect(await cluster.leader()).toBe(first);

    await survive(cluster, id, () => first.kill());
    await moreRows();
    await finish();
  },
  LONG_MS,
);

it(
  'lets only the newer of two job managers on one storage go on',
  async () => {
    const older = await startCluster({ workers: 1 });
    const { id, finish, moreRows } = await startJob(older);
    const before = await older.progress(id);
    await moreRows();

    const newer = await startCluster({ workers: 1, storage: older.storage });
    expect(await older.jobManager.process.exited).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('A newer job manager has taken over'),
    });
    expect((await newer.progress(id)).lastCheckpoint.id).toBeGreaterThan(before.lastCheckpoint.id);
    await finish(newer);
  },
  LONG_MS,
);
