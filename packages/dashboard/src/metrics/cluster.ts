import type { Monitor } from '@sangam/diagnosis';
import { type Family, measuring, processMetrics, slotMetrics } from '@sangam/http';
import { type ClusterView, jobStateSchema } from '@sangam/protocol';
import { type Jobs, operatorMetrics, taskMetrics } from './operators.ts';

export function clusterMetrics(view: ClusterView, monitor: Monitor): Family[] {
  const workers = view.workers();
  const cluster = measuring([{ labels: {} }]);
  const slots = (field: 'slots' | 'freeSlots') => () => workers.reduce((sum, worker) => sum + worker[field], 0);
  // Prometheus keeps the label `job` for itself.
  const jobs = view.jobs().map((job) => ({ job, labels: { job_name: job.name, job_id: job.id } }));
  return [
    cluster('workers', 'Registered workers.', () => workers.length),
    cluster('slots', 'Slots of all workers.', slots('slots')),
    cluster('free_slots', 'Slots that run no job.', slots('freeSlots')),
    ...slotMetrics(workers),
    ...jobMetrics(jobs, monitor),
    ...checkpointMetrics(jobs),
    ...operatorMetrics(jobs),
    ...taskMetrics(jobs),
    ...serverMetrics(true),
  ];
}

/** All that a standby gives. */
export function serverMetrics(isLeader: boolean): Family[] {
  const own = measuring([{ labels: {} }]);
  return [
    own('jobmanager_leader', '1 while it leads, and 0 while it stands by.', () => Number(isLeader)),
    ...processMetrics(),
  ];
}

function jobMetrics(jobs: Jobs, monitor: Monitor): Family[] {
  const perJob = measuring(jobs);
  const perState = measuring(
    jobs.flatMap(({ job, labels }) =>
      jobStateSchema.options.map((state) => ({ isIn: job.state === state, labels: { ...labels, state } })),
    ),
  );
  const perWarning = measuring(
    jobs.flatMap(({ job, labels }) => {
      const codes = monitor.findingsOf(job).flatMap(({ level, code }) => (level === 'warning' ? [code] : []));
      return [...new Set(codes)].map((code) => ({
        count: codes.filter((other) => other === code).length,
        labels: { ...labels, code },
      }));
    }),
  );
  return [
    perState('job_state', "1 for the job's state, and 0 for each other.", ({ isIn }) => Number(isIn)),
    perJob('job_parallelism', 'Slots that the job needs.', ({ job }) => job.parallelism),
    perJob('job_restarts_total', 'Restarts after a failure.', ({ job }) => job.restarts),
    perJob('job_last_failure_time_seconds', 'When the job last failed.', ({ job }) => seconds(job.failures.at(-1)?.at)),
    perWarning('job_warnings', 'Warnings that `sangam why` would give now.', ({ count }) => count),
  ];
}

function checkpointMetrics(jobs: Jobs): Family[] {
  const last = measuring(
    jobs.flatMap(({ job, labels }) => (job.lastCheckpoint ? [{ ...job.lastCheckpoint, labels }] : [])),
  );
  return [
    last('checkpoint_id', 'Id of the last completed checkpoint.', ({ id }) => id),
    last('checkpoint_completed_time_seconds', 'When it completed.', ({ completedAt }) => seconds(completedAt)),
    last('checkpoint_duration_seconds', 'How long it took.', ({ durationMs }) => seconds(durationMs)),
    last('checkpoint_size_bytes', 'Size of all the files that it needs.', ({ totalBytes }) => totalBytes),
    last('checkpoint_new_bytes', 'Size of the files that it added.', ({ newBytes }) => newBytes),
    measuring(jobs)('checkpoint_pending_seconds', 'Age of the checkpoint under way, or 0.', ({ job }) =>
      job.pendingCheckpoint ? seconds(Date.now() - job.pendingCheckpoint.startedAt) : 0,
    ),
  ];
}

function seconds(ms: number | undefined): number | undefined {
  return ms === undefined ? undefined : ms / 1000;
}
