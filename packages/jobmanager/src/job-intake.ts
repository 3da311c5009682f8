import { SangamError } from '@sangam/base';
import { type Fit, fitState } from '@sangam/plan';
import { checkBundleSize, type Submission, submissionSchema } from '@sangam/protocol';
import { type Checkpoint, readSavepoint, type Storage, writeCode } from '@sangam/storage';
import { z } from 'zod';
import type { JobManagerContext } from './context.ts';
import { JobHost } from './job-host.ts';
import { settingsFor } from './job-settings.ts';
import type { JobRecord } from './machines/job-history.ts';
import { JOB_ID_BYTES, JobDirectory, readStoredJob } from './storage/job-directory.ts';
import { copyCheckpoint } from './storage/savepoints.ts';

/** Checks a new job and stores it, with a copy of the savepoint that it starts from. */
export async function admitJob(input: Submission, context: JobManagerContext): Promise<JobHost> {
  const submission = validated(input);
  const savepoint = submission.from === null ? null : await openSavepoint(submission.from, context);
  const settings = settingsFor(submission, savepoint?.checkpoint ?? null);
  const imported = savepoint && { ...fitState(savepoint.checkpoint, settings), storage: savepoint.storage };
  const id = context.randomHex(JOB_ID_BYTES);
  const directory = new JobDirectory(id, context.storage, context.epoch);
  const importedId = imported?.fitted.id ?? null;
  const record: JobRecord = {
    id,
    state: 'pending',
    settings,
    code: directory.nextName(),
    importedId,
    storedId: importedId,
    restarts: 0,
    submittedAt: context.clock.now(),
    runningSince: null,
    endedAt: null,
    checkpoints: [],
    failures: [],
    reports: [],
  };
  try {
    // A manifest without any record would look like a job that has lost its own.
    if (imported !== null) await directory.writeRecord(null);
    await writeCode(directory.storage, record.code, submission.bundle, submission.sourceMap);
    if (imported !== null) await copyCheckpoint(imported.fitted, imported.storage, directory.storage);
    await directory.writeRecord({ record, log: [] });
  } catch (error) {
    // What cannot be removed now is found by the next job manager, and the first error says more than a second.
    await directory.remove().catch(() => {});
    throw error;
  }
  const job = new JobHost({ record, log: [] }, directory, context);
  job.log.write('info', savepoint === null ? 'The job is submitted.' : `The job is submitted from ${submission.from}.`);
  if (imported !== null) warnOf(job, imported);
  return job;
}

/** Gives a job that is not running new code and settings, and lets it run. */
export async function resumeJob(job: JobHost, input: Submission): Promise<void> {
  const submission = validated(input);
  const { directory, record } = job;
  if (job.isLocked || job.isFinishedOrCancelled || !(job.hasEnded || job.demand() !== undefined)) {
    throw job.refusal(`is ${record.state}. Only a stopped, failed or waiting job can be resumed.`);
  }
  job.isLocked = true;
  try {
    const checkpoint = await directory.readCheckpoint(record.storedId);
    const settings = settingsFor(submission, checkpoint);
    const fit = checkpoint && fitState(checkpoint, settings);
    const code = directory.nextName();
    await writeCode(directory.storage, code, submission.bundle, submission.sourceMap);
    if (job.isFinishedOrCancelled || job.lifecycle.phase.name === 'closing')
      throw job.refusal('has ended in the meantime.');
    job.dispatch({ type: 'resume', settings, code });
    if (fit !== null) warnOf(job, fit);
    await job.recordWriter.save();
  } finally {
    job.isLocked = false;
  }
}

function validated(input: Submission): Submission {
  const parsed = submissionSchema.safeParse(input);
  if (!parsed.success) {
    throw new SangamError('SANGAM_INVALID_JOB', `The submitted job is not valid:\n${z.prettifyError(parsed.error)}`);
  }
  checkBundleSize(parsed.data);
  return parsed.data;
}

async function openSavepoint(
  location: string,
  { openStorage }: JobManagerContext,
): Promise<{ storage: Storage; checkpoint: Checkpoint }> {
  const storage = await openStorage(location);
  const checkpoint = await readSavepoint(storage);
  // A job that failed after its final checkpoint may still owe that output, and a job from there only commits it.
  if (!checkpoint.drained || (await readStoredJob(storage))?.record.state === 'failed') return { storage, checkpoint };
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The savepoint at ${location} was taken with --drain or at the end of the input: all its windows have fired, so a ` +
      'job cannot go on from it. Use a savepoint that was taken without --drain.',
  );
}

function warnOf(job: JobHost, { dropped, warnings }: Fit): void {
  for (const warning of warnings) job.log.write('warn', warning);
  for (const reason of dropped) job.log.write('warn', `State is dropped: ${reason}.`);
}
