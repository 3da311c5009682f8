import { SangamError } from '@sangam/base';
import { graphSchema, MAX_KEY_GROUPS } from '@sangam/plan';
import { z } from 'zod';
import type { PeekOptions, Sample } from './samples.ts';
import { type Finding, type JobStatus, jobStateSchema, type WorkerStatus } from './status.ts';

/** The most that a job's bundle may take, and also its source map. */
export const MAX_BUNDLE_BYTES = 32 * 1024 * 1024;
export const MAX_PARALLELISM = 1024;
export const DEFAULT_OUTAGE_TIMEOUT_MS = 15 * 60_000;

const locationSchema = z.string().min(1).max(4096);

const savepointScheduleSchema = z.object({ everyMs: z.number().positive(), to: locationSchema, keep: z.int().min(1) });

/** How a job is run. */
export const jobSettingsSchema = z.object({
  graph: graphSchema,
  params: z.record(z.string(), z.string()),
  /** Absolute. The job's relative paths, and those in its source map, start there. */
  workingDirectory: locationSchema,
  parallelism: z.int().min(1).max(MAX_PARALLELISM),
  keyGroups: z.int().min(1).max(MAX_KEY_GROUPS),
  checkpointIntervalMs: z.number().positive(),
  stateMemoryBytes: z.int().positive(),
  allowDroppedState: z.boolean(),
  allowReplay: z.boolean(),
  /** Absent for the default. */
  outageTimeoutMs: z.number().positive().optional(),
  savepointSchedule: savepointScheduleSchema.optional(),
  /** The packages that were left out of the bundle, for the next deploy to leave out too. */
  externals: z.array(z.string().max(214)).max(1000).optional(),
});

export const submissionSchema = jobSettingsSchema.extend({
  /** One CommonJS file, whose `module.exports.default` is the job definition. */
  bundle: z.string().min(1),
  sourceMap: z.string().nullable(),
  /** Null takes the number of the state that is restored, or else the default. */
  keyGroups: jobSettingsSchema.shape.keyGroups.nullable(),
  /** A savepoint, or the directory of a stopped or failed job: an absolute path or an `s3://` address. */
  from: locationSchema.nullable(),
  /** Whether `parallelism` is only the default, which the user may not expect of a job from a savepoint. */
  isParallelismOmitted: z.boolean().optional(),
});

/** The job that a deploy of some name would change. */
export const deployedJobSchema = z.object({
  id: z.string(),
  state: jobStateSchema,
  settings: jobSettingsSchema,
  /** Changes whenever the job or its settings do. */
  revision: z.string(),
});

export const deployOptionsSchema = z.object({
  /** Drawn by the client, so that a call which is repeated after a lost answer is not carried out again. */
  requestId: z.string().min(1).max(100),
  /** Of the job whose settings filled in what the user left out. Null if there was none. */
  revision: z.string().nullable(),
  timeoutMs: z.number().positive(),
  dryRun: z.boolean(),
});

export const deployResultSchema = z.object({
  /** What was done, or would be. After `outdated`, nothing was: the client reads the job again and repeats the call. */
  action: z.enum(['start', 'resume', 'swap', 'none', 'outdated']),
  /** Null where no job has been started. */
  id: z.string().nullable(),
  /** What differs from the version before, in words. */
  changes: z.array(z.string()),
  warnings: z.array(z.string()),
});

export const logEntrySchema = z.object({
  /** Rises from entry to entry within a job. */
  sequence: z.int(),
  at: z.number(),
  level: z.enum(['debug', 'info', 'warn', 'error']),
  message: z.string(),
  fields: z.record(z.string(), z.json()),
});

export type JobSettings = z.infer<typeof jobSettingsSchema>;
export type Submission = z.infer<typeof submissionSchema>;
export type SavepointSchedule = z.infer<typeof savepointScheduleSchema>;
export type DeployedJob = z.infer<typeof deployedJobSchema>;
export type DeployOptions = z.infer<typeof deployOptionsSchema>;
export type DeployResult = z.infer<typeof deployResultSchema>;
export type LogEntry = z.infer<typeof logEntrySchema>;

export interface StopOptions {
  /** Where to copy the savepoint. Null leaves it in the job's own directory. */
  readonly to: string | null;
  readonly drain: boolean;
}

/**
 * What a job manager does for its clients, in its own process or over gRPC. `job` is an id, or a name that only one
 * job has, or only one that has not ended. Calls reject with a SangamError.
 */
export interface JobManagerApi {
  /** Resolves once the job is stored. */
  submit(submission: Submission): Promise<JobStatus>;
  /** Goes on with a stopped, failed or waiting job under its id, with new code and settings. `from` is not read. */
  resume(job: string, submission: Submission): Promise<JobStatus>;
  /** Goes on with a stopped or failed job, with the code and settings that it has. */
  resumeStored(job: string): Promise<JobStatus>;
  deployed(name: string): Promise<DeployedJob | null>;
  /**
   * Makes the job that has the name of the submission's graph be that submission. Resolves when it has checkpointed
   * progress, and rejects once the version before it is back.
   */
  deploy(submission: Submission, options: DeployOptions): Promise<DeployResult>;
  /** Forgets a job that has ended and removes its files. Gives its last status. */
  remove(job: string): Promise<JobStatus>;
  /** Oldest first. */
  list(): Promise<JobStatus[]>;
  status(job: string): Promise<JobStatus>;
  /** Resolves when the job has ended in any way, its slots are gone and all that they printed is written. */
  wait(job: string): Promise<JobStatus>;
  /** The entries that are still kept and whose sequence is above `after`. */
  logs(job: string, after?: number): Promise<LogEntry[]>;
  why(job: string): Promise<Finding[]>;
  /** The next records that an operator of a running job gives, or that a sink takes. */
  peek(job: string, operator: string, options: PeekOptions): Promise<Sample>;
  /** Ends the job and discards its state. */
  cancel(job: string): Promise<JobStatus>;
  /** Makes a new directory below `to`, and gives its location. */
  savepoint(job: string, to: string): Promise<string>;
  /** Resolves when the job has ended, with the location of its savepoint. */
  stop(job: string, options: StopOptions): Promise<string>;
  /** Resolves when the job runs again, or has to wait. A job that has slots is refused more than are free. */
  rescale(job: string, parallelism: number): Promise<JobStatus>;
  workers(): Promise<WorkerStatus[]>;
}

export function checkBundleSize({ bundle, sourceMap }: Pick<Submission, 'bundle' | 'sourceMap'>): void {
  for (const [what, text] of Object.entries({ bundle, 'source map': sourceMap ?? '' })) {
    const bytes = Buffer.byteLength(text);
    if (bytes <= MAX_BUNDLE_BYTES) continue;
    throw new SangamError(
      'SANGAM_LIMIT',
      `The job's ${what} takes ${bytes} bytes, and the limit is ${MAX_BUNDLE_BYTES}. ` +
        'Read large data through a source instead of importing it.',
    );
  }
}
