import { readFileSync } from 'node:fs';
import { buildJob } from '@sangam/api';
import { silentLogger } from '@sangam/base';
import { describeJob } from '@sangam/plan';
import { seal } from '@sangam/storage';
import { expect, it, onTestFinished } from 'vitest';
import definition from '../../../../test/compatibility/job.ts';
import { MemoryStorage } from '../../../storage/test-support/memory-storage.ts';
import { startJobManager } from '../job-manager.ts';
import { readHeartbeat } from './heartbeats.ts';

// A running job's record in format 1, never to be changed. It holds a graph and reports, so those are stored formats too.
const VERSION_1 = readFileSync(new URL('fixtures/version-1.job', import.meta.url));
// The same in format 2, in the middle of a deploy that follows one which failed.
const VERSION_2 = readFileSync(new URL('fixtures/version-2.job', import.meta.url));
const ID = '0123456789ab';

async function takeOver(record: Uint8Array) {
  const storage = new MemoryStorage();
  await storage.put('epochs/0000000001', seal({ kind: 'epoch', version: 1 }, ''));
  await storage.put(`jobs/${ID}/records/0000000001-0000000003.job`, record);
  const manager = await startJobManager({ storage, openStorage: async () => storage, log: silentLogger });
  onTestFinished(() => manager.close());
  return manager;
}

it('takes over a job that version 1 stored', async () => {
  const manager = await takeOver(VERSION_1);
  expect(await manager.status(ID)).toMatchObject({
    state: 'restarting',
    restarts: 2,
    parallelism: 1,
    lastCheckpoint: { id: 3, totalBytes: 2048 },
    failures: [{ message: 'The disk is full.' }],
    reports: [{ operators: [{ bad: { count: 1 } }, { state: { matches: 1 } }, { recordsIn: 1 }] }],
  });
  expect((await manager.logs(ID))[0]?.message).toBe('The job is submitted.');
});

it('describes that job as it was stored, since a slot refuses any other graph', async () => {
  const { graph } = await (await takeOver(VERSION_1)).status(ID);
  expect(JSON.parse(JSON.stringify(describeJob(buildJob(definition, {}))))).toEqual(graph);
});

it('takes over a deploy that version 2 stored', async () => {
  const manager = await takeOver(VERSION_2);
  expect(await manager.status(ID)).toMatchObject({
    parallelism: 2,
    isDeploying: true,
    lastDeploy: { error: 'It is broken.' },
    lastScheduledSavepoint: { location: `/backups/scheduled-${ID}/savepoint-${ID}-2` },
  });
  expect((await manager.deployed((await manager.status(ID)).name))?.settings).toMatchObject({
    parallelism: 1,
    outageTimeoutMs: 60_000,
    savepointSchedule: { everyMs: 3_600_000, to: '/backups', keep: 3 },
  });
});

it('refuses a newer record', async () => {
  await expect(takeOver(seal({ kind: 'job', version: 3 }, '{}'))).rejects.toThrow('needs a newer Sangam');
});

it('reads a heartbeat of version 1, and takes a damaged one for none', async () => {
  const storage = new MemoryStorage();
  const bytes = readFileSync(new URL('fixtures/version-1.heartbeat', import.meta.url));
  await storage.put('heartbeats/0000000001', bytes);
  await storage.put('heartbeats/0000000002', bytes.subarray(0, -1));
  expect(await readHeartbeat(storage, 1)).toEqual({ name: 'jm-1 (process 7)', count: 42, hasResigned: true });
  expect(await readHeartbeat(storage, 2)).toBeUndefined();
});
