import { graphSchema, planSchema } from '@sangam/plan';
import { z } from 'zod';
import { failureSchema } from './failure.ts';
import { slotReportSchema } from './reports.ts';

export const jobStateSchema = z.enum([
  'pending',
  'running',
  'restarting',
  'finished',
  'stopped',
  'cancelled',
  'failed',
]);

export const checkpointSummarySchema = z.object({
  id: z.int(),
  completedAt: z.number(),
  durationMs: z.number(),
  /** Of all the files that it needs. */
  totalBytes: z.number(),
  /** Of the files that the checkpoint before it did not have. */
  newBytes: z.number(),
  /** What `--from` takes to go on from it. */
  location: z.string(),
});

/** What a slot's process uses. */
export const slotUsageSchema = z.object({
  cpuSeconds: z.number(),
  /** The cores that it has kept busy in the last second or so. */
  cpuCores: z.number(),
  /** Resident. */
  memoryBytes: z.number(),
});

export const jobStatusSchema = z.object({
  id: z.string(),
  name: z.string(),
  state: jobStateSchema,
  parallelism: z.int(),
  restarts: z.int(),
  submittedAt: z.number(),
  /** When the current or last attempt began to run. */
  runningSince: z.number().nullable(),
  endedAt: z.number().nullable(),
  /** `reserved` slots are not free for this job, since they are kept for jobs that have lost theirs. */
  waitingForSlots: z
    .object({
      needed: z.int(),
      free: z.int(),
      workers: z.int(),
      reserved: z.int().optional(),
      /** Further workers, whose slots have too little memory for the job. */
      tooSmall: z.int().optional(),
      /** Further workers, of an earlier release. */
      outdated: z.int().optional(),
    })
    .nullable(),
  checkpointIntervalMs: z.number(),
  lastCheckpoint: checkpointSummarySchema.nullable(),
  /** The latest few, oldest first. */
  checkpoints: z.array(checkpointSummarySchema),
  pendingCheckpoint: z.object({ id: z.int(), startedAt: z.number() }).nullable(),
  /** The latest few, oldest first. */
  failures: z.array(failureSchema.extend({ at: z.number() })),
  graph: graphSchema,
  plan: planSchema,
  slots: z.array(z.object({ subtask: z.int(), worker: z.string(), usage: slotUsageSchema.optional() })),
  /** The latest from each subtask of the current or last attempt. */
  reports: z.array(slotReportSchema),
  /** The ids of the other jobs of this name that have not ended. */
  twins: z.array(z.string()).optional(),
  isDeploying: z.boolean().optional(),
  /** `error` says why it did not take effect. */
  lastDeploy: z.object({ at: z.number(), error: z.string().nullable() }).nullish(),
  lastScheduledSavepoint: z.object({ at: z.number(), location: z.string() }).nullish(),
});

export const workerStatusSchema = z.object({
  id: z.string(),
  host: z.string(),
  slots: z.int(),
  freeSlots: z.int(),
  registeredAt: z.number(),
  /** Of Sangam. Null for a worker of protocol 1, which tells neither this nor its memory. */
  version: z.string().nullable(),
  /** Whether it speaks an earlier protocol than its job manager, and so gets no job. */
  isOutdated: z.boolean(),
  /** The most that each of its slots may use. */
  slotMemoryBytes: z.number().nullable(),
  /** Of each slot that runs. */
  usage: z.array(slotUsageSchema.extend({ job: z.string(), subtask: z.int() })),
});

/** One reason why results are not coming, or are not all there. */
export const findingSchema = z.object({
  /** Such as `watermark-held` or `key-types`. */
  code: z.string(),
  /** A `note` explains a wait that is normal. */
  level: z.enum(['warning', 'note']),
  operator: z.string().nullable(),
  cause: z.string(),
  cure: z.string(),
});

export type JobState = z.infer<typeof jobStateSchema>;
export type JobStatus = z.infer<typeof jobStatusSchema>;
export type SlotUsage = z.infer<typeof slotUsageSchema>;
export type WorkerStatus = z.infer<typeof workerStatusSchema>;
export type Finding = z.infer<typeof findingSchema>;

export function hasEnded(state: JobState): boolean {
  return state !== 'pending' && state !== 'running' && state !== 'restarting';
}

/** What a job manager shows of itself. */
export interface ClusterView {
  jobs(): JobStatus[];
  workers(): WorkerStatus[];
}

/** What a job manager's process is at the moment. */
export interface Role {
  /** The epoch in which it leads. Null while it stands by. */
  readonly epoch: number | null;
  /** The name of the one that leads, as far as it knows. */
  readonly leader: string | null;
  readonly reachesStorage: boolean;
}

/** Completes a sentence that begins with a job manager. */
export function describeStandby({ leader }: Role): string {
  return `is a standby${leader === null ? '' : `, and the one that it last saw lead is ${leader}`}`;
}
