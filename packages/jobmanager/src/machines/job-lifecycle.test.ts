import { expect, it } from 'vitest';
import { JobLifecycle } from './job-lifecycle.ts';

const NO_DEPLOY = { settings: { graph: { nodes: [] } }, trial: null, pinnedId: null };

it.each([
  ['moved', 'cancelled'],
  ['stopped', 'stopped'],
  ['finished', 'finished'],
])('cancel does not wait for slots that are slow to leave a job that has %s', (outcome, state) => {
  const record = { ...NO_DEPLOY, state: 'running', checkpoints: [], failures: [], reports: [] };
  const job = new JobLifecycle(record, 'somewhere');
  job.phase = { name: 'releasing', held: new Set([0]), outcome };
  expect(job.step({ type: 'cancel' }, 0)).toEqual([
    { type: 'send', to: 'all', message: { type: 'release', urgent: true } },
  ]);
  job.step({ type: 'slot', subtask: 0, message: { type: 'released' } }, 0);
  expect(record.state).toBe(state);
});

it.each([
  ['running', 'restarting', 3],
  ['restarting', 'restarting', 2],
  ['pending', 'pending', 2],
])('a job that is recovered as %s is %s, with %i restarts', (stored, state, restarts) => {
  const record = { ...NO_DEPLOY, state: stored, restarts: 2, storedId: 4, importedId: null, checkpoints: [] };
  const checkpoint = { id: 7, kind: 'periodic', createdAt: 50, operators: [] };
  new JobLifecycle(record, 'somewhere').step({ type: 'recovered', checkpoint }, 0);
  expect(record).toMatchObject({ state, restarts, storedId: 7, checkpoints: [{ id: 7, completedAt: 50 }] });
});
