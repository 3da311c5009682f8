import {
  checkpointSummarySchema,
  type Failure,
  jobSettingsSchema,
  jobStateSchema,
  jobStatusSchema,
  slotReportSchema,
} from '@sangam/protocol';
import { type Checkpoint, filesOf } from '@sangam/storage';
import { z } from 'zod';

const KEPT_CHECKPOINTS = 20;
const KEPT_FAILURES = 10;

const versionSchema = z.object({
  settings: jobSettingsSchema,
  /** Names its bundle and source map. */
  code: z.string(),
  /** The SHA-256 of its bundle. Format 1 has none. */
  codeDigest: z.string().nullable().default(null),
});

/** A deployed version that has yet to checkpoint progress. */
const trialSchema = z.object({
  requestId: z.string(),
  timeoutMs: z.number(),
  /** The sources that were giving the old version records when it was halted. Their silence is not idleness. */
  flowingSources: z.array(z.string()).optional(),
  /** What the job goes back to if the trial fails: null for a new job. */
  previous: versionSchema.extend({ state: z.enum(['restarting', 'pending', 'stopped', 'failed']) }).nullable(),
});

/**
 * All that a job manager needs to take a job over, besides its manifests. It is a stored format, and the fields with a
 * default are those that format 1 lacks.
 */
export const jobRecordSchema = z.object({
  id: z.string(),
  state: jobStateSchema,
  ...versionSchema.shape,
  /** The id of the manifest that was copied in from a savepoint. */
  importedId: z.int().nullable(),
  /** A manifest of this id or a later one was stored. Without one, the job must not start from nothing. */
  storedId: z.int().nullable(),
  restarts: z.int(),
  submittedAt: z.number(),
  runningSince: z.number().nullable(),
  endedAt: z.number().nullable(),
  checkpoints: z.array(checkpointSummarySchema),
  failures: jobStatusSchema.shape.failures,
  reports: z.array(slotReportSchema),
  /**
   * While set, attempts restore this checkpoint instead of the newest, or nothing if it is 0. Later manifests are a
   * trial's, and nothing of them is committed before a record without the pin is durable.
   */
  pinnedId: z.int().nullable().default(null),
  trial: trialSchema.nullable().default(null),
  lastDeploy: z
    .object({ requestId: z.string(), at: z.number(), error: z.string().nullable() })
    .nullable()
    .default(null),
  /** The sources whose positions have ever advanced, and the operators that had worked when an outage began. */
  workingOperators: z.array(z.string()).default([]),
  lastScheduledSavepoint: z.object({ at: z.number(), location: z.string() }).nullable().default(null),
});

export type JobRecord = z.infer<typeof jobRecordSchema>;
export type JobVersion = z.infer<typeof versionSchema>;
export type Trial = z.infer<typeof trialSchema>;

/** Keeps the latest checkpoints and failures in a job's record. */
export class JobHistory {
  private knownFiles = new Set<string>();

  constructor(
    private readonly record: JobRecord,
    private readonly location: string,
  ) {}

  addCheckpoint(checkpoint: Checkpoint, durationMs: number): void {
    const { record, location } = this;
    const { id, kind, createdAt: completedAt } = checkpoint;
    const files = filesOf(checkpoint);
    const totalBytes = files.reduce((sum, file) => sum + file.bytes, 0);
    const newBytes = files.reduce((sum, file) => sum + (this.knownFiles.has(file.name) ? 0 : file.bytes), 0);
    this.knownFiles = new Set(files.map((file) => file.name));
    record.storedId = id;
    if (kind === 'start' || id === record.importedId || id === record.checkpoints.at(-1)?.id) return;
    const summary = { id, completedAt, durationMs, totalBytes, newBytes, location };
    record.checkpoints = [...record.checkpoints, summary].slice(-KEPT_CHECKPOINTS);
  }

  addFailure(failure: Failure, at: number): void {
    this.record.failures = [...this.record.failures, { ...failure, at }].slice(-KEPT_FAILURES);
  }
}
