import { isSangamError, SangamError } from '@sangam/api';
import { type Checkpoint, checkBundleSize, type Submission, submissionSchema } from '@sangam/protocol';
import { readSavepoint, type Storage, writeCode } from '@sangam/storage';
import { z } from 'zod';
import { fitState, settingsFor } from './fit-state.ts';
import { JobHost } from './job-host.ts';
import type { JobRecord } from './machines/job-history.ts';
import { JobDirectory } from './storage/job-directory.ts';
import { copyCheckpoint } from './storage/savepoints.ts';
import type { Surroundings } from './surroundings.ts';

const JOBS = 'jobs';
const JOB_ID_BYTES = 6;
const JOB_FILE = /^jobs\/([0-9a-f]{12})\//;

/** Checks a new job and stores it, with a copy of the savepoint that it starts from. */
export async function admitJob(input: Submission, surroundings: Surroundings): Promise<JobHost> {
  const submission = validated(input);
  const savepoint = submission.from === null ? null : await openSavepoint(submission.from, surroundings);
  const settings = settingsFor(submission, savepoint?.checkpoint ?? null);
  const imported = savepoint && { ...fitState(savepoint.checkpoint, settings), storage: savepoint.storage };
  const id = surroundings.randomHex(JOB_ID_BYTES);
  const directory = directoryOf(id, surroundings);
  const importedId = imported?.fitted.id ?? null;
  const record: JobRecord = {
    ...{ id, state: 'pending', settings, code: directory.nextName(), importedId, storedId: importedId, restarts: 0 },
    ...{ submittedAt: surroundings.clock.now(), runningSince: null, endedAt: null },
    ...{ checkpoints: [], failures: [], reports: [] },
  };
  try {
    await writeCode(directory.storage, record.code, submission.bundle, submission.sourceMap);
    if (imported !== null) await copyCheckpoint(imported.fitted, imported.storage, directory.storage);
    await directory.writeRecord({ record, log: [] });
  } catch (error) {
    // What cannot be removed now is found by the next job manager, and the first error says more than a second.
    await directory.remove().catch(() => {});
    throw error;
  }
  const job = new JobHost({ record, log: [] }, directory, surroundings);
  job.log.write('info', savepoint === null ? 'The job is submitted.' : `The job is submitted from ${submission.from}.`);
  warnOfDropped(job, imported?.dropped ?? []);
  return job;
}

/** Gives a job that is not running new code and settings, and lets it run. */
export async function resumeJob(job: JobHost, input: Submission): Promise<void> {
  const submission = validated(input);
  const { directory, record } = job;
  if (job.isHeld || job.isSpent || !(job.hasEnded || job.demand() !== undefined)) {
    throw job.refusal(`is ${record.state}. Only a stopped, failed or waiting job can be resumed.`);
  }
  job.isHeld = true;
  try {
    const checkpoint = await directory.readCheckpoint(record.storedId);
    const settings = settingsFor(submission, checkpoint);
    const dropped = checkpoint === null ? [] : fitState(checkpoint, settings).dropped;
    const code = directory.nextName();
    await writeCode(directory.storage, code, submission.bundle, submission.sourceMap);
    if (job.isSpent || job.lifecycle.phase.name === 'closing') throw job.refusal('has ended in the meantime.');
    job.dispatch({ type: 'resume', settings, code });
    warnOfDropped(job, dropped);
    await job.keeper.save();
  } finally {
    job.isHeld = false;
  }
}

/** Takes over the jobs in storage, oldest first. */
export async function recoverJobs(surroundings: Surroundings): Promise<JobHost[]> {
  const ids = new Set((await surroundings.storage.list(JOBS)).flatMap((path) => JOB_FILE.exec(path)?.[1] ?? []));
  const jobs = await Promise.all([...ids].map((id) => recoverJob(directoryOf(id, surroundings), surroundings)));
  return jobs.filter((job) => job !== undefined).sort((a, b) => a.record.submittedAt - b.record.submittedAt);
}

async function recoverJob(directory: JobDirectory, surroundings: Surroundings): Promise<JobHost | undefined> {
  const stored = await directory.readRecord();
  if (stored === undefined) return discardUnrecorded(directory, surroundings);
  if (stored === null) {
    await directory.remove();
    return undefined;
  }
  const { record } = stored;
  const job = new JobHost(stored, directory, surroundings);
  if (!job.hasEnded) {
    if (record.state === 'running') Object.assign(record, { state: 'restarting', restarts: record.restarts + 1 });
    // Damage is left for the job's next attempt to report, so that it fails this job alone.
    const checkpoint = await directory.readCheckpoint(record.storedId).catch(() => null);
    if (checkpoint !== null) job.lifecycle.history.addCheckpoint(checkpoint, 0);
    job.log.write('info', 'The job is taken over from storage.');
  }
  // From here on, whatever a predecessor still writes about the job sorts below this record.
  if (!job.isSpent) await directory.writeRecord(stored);
  await job.tidy();
  return job;
}

/** Removes what a submission left when it was cut short, unless that could be a job's only state. */
async function discardUnrecorded(directory: JobDirectory, { log }: Surroundings): Promise<undefined> {
  const hasCheckpoint = await directory.readCheckpoint(null).then(Boolean, (error) => {
    if (isSangamError(error, 'SANGAM_UNAVAILABLE') || isSangamError(error, 'SANGAM_FENCED')) throw error;
    return true;
  });
  if (!hasCheckpoint) await directory.remove();
  else
    log.warn({}, `${directory.storage.location} has a checkpoint but no job record. Use it with --from, or remove it.`);
  return undefined;
}

function directoryOf(id: string, { storage, epoch }: Surroundings): JobDirectory {
  return new JobDirectory(storage.within(`${JOBS}/${id}`), epoch);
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
  { openStorage }: Surroundings,
): Promise<{ storage: Storage; checkpoint: Checkpoint }> {
  const storage = await openStorage(location);
  const checkpoint = await readSavepoint(storage);
  if (!checkpoint.drained) return { storage, checkpoint };
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The savepoint at ${location} was taken with --drain or at the end of the input: all its windows have fired, so a ` +
      'job cannot go on from it. Use a savepoint that was taken without --drain.',
  );
}

function warnOfDropped(job: JobHost, dropped: readonly string[]): void {
  for (const reason of dropped) job.log.write('warn', `State is dropped: ${reason}.`);
}
