import type { WorkerStatus } from '@sangam/protocol';
import { type Family, measuring } from './exposition.ts';
import { processMetrics } from './process.ts';

export function workerMetrics(status: WorkerStatus, isRegistered: boolean): Family[] {
  const worker = measuring([{ labels: { worker: status.id } }]);
  return [
    worker('worker_registered', '1 while the worker is registered with a job manager.', () => Number(isRegistered)),
    worker('worker_slots', 'Slots that the worker offers.', () => status.slots),
    worker('worker_free_slots', 'Slots of the worker that run no job.', () => status.freeSlots),
    ...processMetrics(),
  ];
}
