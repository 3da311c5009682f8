import { createHash } from 'node:crypto';
import { isSangamError, messageOf, SangamError } from '@sangam/base';
import { fitState } from '@sangam/plan';
import { checkBundleSize, type JobSettings, type Submission, submissionSchema } from '@sangam/protocol';
import { type Checkpoint, readManifest, readSavepoint, type Storage, writeCode } from '@sangam/storage';
import { z } from 'zod';
import type { JobManagerContext } from './context.ts';
import { JobHost } from './job-host.ts';
import { settingsFor } from './job-settings.ts';
import { type JobVersion, jobRecordSchema, type Trial } from './machines/job-history.ts';
import { JOB_ID_BYTES, JobDirectory, readStoredJob } from './storage/job-directory.ts';
import { checkWritable, copyCheckpoint } from './storage/savepoints.ts';

/** A submission that has passed every check that needs no slot. */
export interface Checked {
  readonly submission: Submission;
  readonly settings: JobSettings;
  /** What it goes on from, without the state that is dropped. */
  readonly fitted: Checkpoint | null;
  readonly warnings: string[];
}

export interface CheckedNewJob extends Checked {
  readonly savepoint: Storage | null;
}

/** Where the parallelism is left out, `omitted` says whether a savepoint's own is taken or the user is only told. */
export async function checkNewJob(
  input: Submission,
  context: JobManagerContext,
  omitted: 'adopt' | 'warn',
): Promise<CheckedNewJob> {
  const submission = await validated(input, context);
  if (submission.from === null) return { ...fit(submission, null), savepoint: null };
  const { storage: savepoint, checkpoint } = await openSavepoint(submission.from, context);
  // A start checkpoint may carry state of an earlier parallelism, but the first operator is a source, and dealt anew.
  const saved = checkpoint.operators[0]?.subtasks.length ?? 1;
  if (!submission.isParallelismOmitted || saved <= submission.parallelism) {
    return { ...fit(submission, checkpoint), savepoint };
  }
  if (omitted === 'adopt') return { ...fit({ ...submission, parallelism: saved }, checkpoint), savepoint };
  const checked = fit(submission, checkpoint);
  checked.warnings.push(
    `The savepoint was taken with parallelism ${saved}, and this job runs with ${submission.parallelism}, the default. ` +
      `Pass --parallelism ${saved} to keep it, or use "sangam rescale".`,
  );
  return { ...checked, savepoint };
}

/** Stores a new job, with a copy of the savepoint that it starts from. */
export async function admitJob(
  checked: CheckedNewJob,
  trial: Trial | null,
  context: JobManagerContext,
): Promise<JobHost> {
  const { submission, fitted, savepoint } = checked;
  const id = context.randomHex(JOB_ID_BYTES);
  const directory = new JobDirectory(id, context.storage, context.epoch);
  const importedId = fitted?.id ?? null;
  let job: JobHost;
  try {
    // A manifest without any record would look like a job that has lost its own.
    if (fitted !== null) await directory.writeRecord(null);
    const record = jobRecordSchema.parse({
      id,
      state: 'pending',
      ...(await storeVersion(checked, directory)),
      trial,
      importedId,
      storedId: importedId,
      restarts: 0,
      submittedAt: context.clock.now(),
      runningSince: null,
      endedAt: null,
      checkpoints: [],
      failures: [],
      reports: [],
    });
    if (fitted !== null && savepoint !== null) await copyCheckpoint(fitted, savepoint, directory.storage);
    await directory.writeRecord({ record, log: [] });
    job = new JobHost({ record, log: [] }, directory, context);
  } catch (error) {
    // What cannot be removed now is found by the next job manager, and the first error says more than a second.
    await directory.remove().catch(() => {});
    throw error;
  }
  job.log.write('info', savepoint === null ? 'The job is submitted.' : `The job is submitted from ${submission.from}.`);
  warnOf(job, checked);
  job.dispatch({ type: 'admitted' });
  return job;
}

/** Checks new code and settings against the state that a job has. */
export async function checkNewVersion(job: JobHost, input: Submission, context: JobManagerContext): Promise<Checked> {
  const submission = await validated(input, context);
  return fit(submission, (await job.directory.readCheckpoint(job.record)).checkpoint);
}

export async function storeVersion({ submission, settings }: Checked, directory: JobDirectory): Promise<JobVersion> {
  const code = directory.nextName();
  await writeCode(directory.storage, code, submission.bundle, submission.sourceMap);
  return { settings, code, codeDigest: digestOf(submission.bundle) };
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function warnOf(job: JobHost, { warnings }: Checked): void {
  for (const warning of warnings) job.log.write('warn', warning);
}

/** Gives a job that is not running new code and settings, and lets it run. */
export async function resumeJob(job: JobHost, input: Submission, context: JobManagerContext): Promise<void> {
  const isWaiting = job.lifecycle.phase.name === 'waiting' && !job.lifecycle.upgrades.isUnderWay;
  if (job.isLocked || job.isFinishedOrCancelled || !(job.hasEnded || isWaiting)) {
    throw job.refusal(`is ${job.record.state}. Only a stopped, failed or waiting job can be resumed.`);
  }
  await resumeLocked(job, async () => {
    const checked = await checkNewVersion(job, input, context);
    const version = await storeVersion(checked, job.directory);
    warnOf(job, checked);
    return version;
  });
}

/** Lets a job that has ended run again as it was. */
export async function resumeStoredJob(job: JobHost): Promise<void> {
  if (job.isLocked || job.isFinishedOrCancelled || !job.hasEnded) {
    throw job.refusal(`is ${job.status().state}. Only a stopped or failed job can be resumed.`);
  }
  await resumeLocked(job, async () => {
    refuseIfDrained(job, (await job.directory.readCheckpoint(job.record)).checkpoint);
    const { settings, code, codeDigest } = job.record;
    return { settings, code, codeDigest };
  });
}

/** A job that failed after its final checkpoint may still owe that output, so only a stopped one is refused. */
export function refuseIfDrained(job: JobHost, checkpoint: Checkpoint | null): void {
  if (job.record.state !== 'stopped' || !checkpoint?.drained) return;
  throw job.refusal(
    'was stopped with --drain: all its windows have fired, so it cannot go on. ' +
      `To start from nothing, first run "sangam remove ${job.record.id}".`,
  );
}

async function resumeLocked(job: JobHost, prepare: () => Promise<JobVersion>): Promise<void> {
  job.isLocked = true;
  try {
    const version = await prepare();
    if (job.isFinishedOrCancelled || job.lifecycle.phase.name === 'closing')
      throw job.refusal('has ended in the meantime.');
    job.dispatch({ type: 'resume', version });
    await job.recordWriter.save();
  } finally {
    job.isLocked = false;
  }
}

function fit(submission: Submission, checkpoint: Checkpoint | null): Checked {
  const settings = settingsFor(submission, checkpoint);
  if (checkpoint === null) return { submission, settings, fitted: null, warnings: [] };
  const { fitted, dropped, warnings } = fitState(checkpoint, settings);
  const losses = dropped.map((reason) => `State is dropped: ${reason}.`);
  return { submission, settings, fitted, warnings: [...warnings, ...losses] };
}

async function validated(input: Submission, { openStorage, pool }: JobManagerContext): Promise<Submission> {
  const parsed = submissionSchema.safeParse(input);
  if (!parsed.success) {
    throw new SangamError('SANGAM_INVALID_JOB', `The submitted job is not valid:\n${z.prettifyError(parsed.error)}`);
  }
  checkBundleSize(parsed.data);
  pool.checkFits(parsed.data.stateMemoryBytes);
  const schedule = parsed.data.savepointSchedule;
  if (schedule === undefined) return parsed.data;
  await checkWritable(await openStorage(schedule.to)).catch((cause) => {
    throw new SangamError('SANGAM_REFUSED', `--savepoint-to cannot be used. ${messageOf(cause)}`, { cause });
  });
  return parsed.data;
}

async function openSavepoint(
  location: string,
  { openStorage }: JobManagerContext,
): Promise<{ storage: Storage; checkpoint: Checkpoint }> {
  const storage = await openStorage(location);
  const newest = await readSavepoint(storage);
  // The directory of a job whose record is damaged must still serve, since that is the cure for the damage.
  const stored = await readStoredJob(storage).catch((error) => {
    if (newest.drained || isSangamError(error, 'SANGAM_UNAVAILABLE')) throw error;
  });
  const pinnedId = stored?.record.pinnedId ?? null;
  const checkpoint = pinnedId === null ? newest : await readManifest(storage, pinnedId);
  if (checkpoint === undefined) {
    throw new SangamError(
      'SANGAM_DAMAGED_STATE',
      `${location} holds only checkpoints of a deploy that did not succeed.`,
    );
  }
  // A job that failed after its final checkpoint may still owe that output, and a job from there only commits it.
  if (!checkpoint.drained || stored?.record.state === 'failed') return { storage, checkpoint };
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The savepoint at ${location} was taken with --drain or at the end of the input: all its windows have fired, so a ` +
      'job cannot go on from it. Use a savepoint that was taken without --drain.',
  );
}
