import type { WorkerStatus } from '@sangam/protocol';
import { type Family, measuring } from './exposition.ts';
import { processMetrics } from './process.ts';

export function workerMetrics(status: WorkerStatus, isRegistered: boolean): Family[] {
  const worker = measuring([{ labels: { worker: status.id } }]);
  return [
    worker('worker_registered', '1 while the worker is registered with a job manager.', () => Number(isRegistered)),
    worker('worker_slots', 'Slots that the worker offers.', () => status.slots),
    worker('worker_free_slots', 'Slots of the worker that run no job.', () => status.freeSlots),
    ...slotMetrics([status]),
    ...processMetrics(),
  ];
}

/** The job manager gives these for all its workers, and each worker for itself. */
export function slotMetrics(workers: readonly WorkerStatus[]): Family[] {
  const perVersion = measuring(workers.map(({ id, version }) => ({ labels: { worker: id, version: version ?? '' } })));
  const perWorker = measuring(workers.map((worker) => ({ ...worker, labels: { worker: worker.id } })));
  const perSlot = measuring(
    workers.flatMap(({ id, usage }) =>
      usage.map((slot) => ({ ...slot, labels: { worker: id, job_id: slot.job, subtask: slot.subtask } })),
    ),
  );
  return [
    perVersion('worker_info', "Always 1, labelled with the worker's version.", () => 1),
    perWorker(
      'worker_slot_memory_limit_bytes',
      "Each slot's share of the worker's memory.",
      (worker) => worker.slotMemoryBytes,
    ),
    perSlot('slot_cpu_seconds_total', "CPU time of a slot's process.", ({ cpuSeconds }) => cpuSeconds),
    perSlot('slot_resident_memory_bytes', "Memory of a slot's process.", ({ memoryBytes }) => memoryBytes),
  ];
}
