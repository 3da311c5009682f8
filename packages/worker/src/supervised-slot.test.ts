import { silentLogger, systemClock } from '@sangam/base';
import { SLOT_DIED } from '@sangam/protocol';
import { expect, it } from 'vitest';
import { SupervisedSlot } from './supervised-slot.ts';

it('fails the slot, and not the worker, when no process can be started', async () => {
  const launch = () => {
    throw new Error('spawn ENOMEM');
  };
  const reports: unknown[] = [];
  const slot = new SupervisedSlot(
    { graph: { name: 'job' }, assignment: { jobId: 'job', attempt: { epoch: 1, number: 1 }, subtask: 0 } },
    { launch, clock: systemClock, log: silentLogger, slotTimeoutMs: 10_000 },
    (message) => reports.push(message),
  );
  await slot.exited;
  slot.send({ type: 'release', urgent: true });
  expect(reports).toMatchObject([
    { event: { failure: { code: SLOT_DIED, message: expect.stringContaining('could not be started: spawn ENOMEM') } } },
    { type: 'released' },
  ]);
});
