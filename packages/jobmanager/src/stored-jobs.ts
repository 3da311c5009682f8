import { isSangamError } from '@sangam/base';
import { fitState } from '@sangam/plan';
import type { JobStatus, Submission } from '@sangam/protocol';
import { readNewestManifest, type Storage } from '@sangam/storage';
import { settingsFor } from './job-settings.ts';
import { jobStorage, listJobIds, readStoredJob } from './storage/job-directory.ts';

export type StoredJobSummary = Pick<JobStatus, 'id' | 'name' | 'state'>;

// These only read, so they disturb no job manager that is running on the storage.

/** A job whose record cannot be read is left out. A job manager tells of it when it starts. */
export async function listStoredJobs(storage: Storage): Promise<StoredJobSummary[]> {
  const stored = await Promise.all(
    (await listJobIds(storage)).map((id) => unlessUnreadable(readStoredJob(jobStorage(storage, id)))),
  );
  return stored.flatMap((job) =>
    job ? { id: job.record.id, name: job.record.settings.graph.name, state: job.record.state } : [],
  );
}

/** Rejects as resuming the job with this submission would. */
export async function checkResumable(storage: Storage, id: string, submission: Submission): Promise<void> {
  const checkpoint = await unlessUnreadable(readNewestManifest(jobStorage(storage, id)));
  if (checkpoint !== undefined) fitState(checkpoint, settingsFor(submission, checkpoint));
}

async function unlessUnreadable<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (isSangamError(error, 'SANGAM_DAMAGED_STATE') || isSangamError(error, 'SANGAM_INCOMPATIBLE_STATE'))
      return undefined;
    throw error;
  }
}
