import { expect, it } from 'vitest';
import { JobLifecycle } from './job-lifecycle.ts';

it.each([
  ['moved', 'cancelled'],
  ['stopped', 'stopped'],
  ['finished', 'finished'],
])('cancel does not wait for slots that are slow to leave a job that has %s', (outcome, state) => {
  const job = new JobLifecycle({ state: 'running', checkpoints: [], failures: [], reports: [] }, 'somewhere');
  job.phase = { name: 'releasing', held: new Set([0]), outcome };
  expect(job.step({ type: 'cancel' }, 0)).toEqual([
    { type: 'send', to: 'all', message: { type: 'release', urgent: true } },
  ]);
  job.step({ type: 'slot', subtask: 0, message: { type: 'released' } }, 0);
  expect(job.record.state).toBe(state);
});
