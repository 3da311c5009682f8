import { isSangamError, SangamError } from '@sangam/base';
import { JobHost } from './job-host.ts';
import { JobDirectory, listJobIds } from './storage/job-directory.ts';
import type { Surroundings } from './surroundings.ts';

/**
 * Takes over the jobs in storage, oldest first. One whose record cannot be read is left as it is, and does not keep the
 * others from running. If there are no others, that is an error: the storage must not pass for an empty one.
 */
export async function recoverJobs(surroundings: Surroundings): Promise<JobHost[]> {
  const { storage, epoch, log } = surroundings;
  const unreadable: SangamError[] = [];
  const recoveries = (await listJobIds(storage)).map(async (id) => {
    const directory = new JobDirectory(id, storage, epoch);
    try {
      return await recoverJob(directory, surroundings);
    } catch (error) {
      if (!isSangamError(error, 'SANGAM_DAMAGED_STATE') && !isSangamError(error, 'SANGAM_INCOMPATIBLE_STATE'))
        throw error;
      const cure = `Put the file right, or move ${directory.storage.location} elsewhere and start a job --from there.`;
      unreadable.push(new SangamError(error.code, `${error.message} ${cure}`));
      return undefined;
    }
  });
  const jobs = (await Promise.all(recoveries)).filter((job) => job !== undefined);
  if (jobs.length === 0 && unreadable.length > 0) throw unreadable[0];
  for (const { message } of unreadable) log.error({}, `A stored job is left out. ${message}`);
  return jobs.sort((a, b) => a.record.submittedAt - b.record.submittedAt);
}

async function recoverJob(directory: JobDirectory, surroundings: Surroundings): Promise<JobHost | undefined> {
  const stored = await directory.readRecord();
  if (stored === null) {
    await directory.remove();
    return undefined;
  }
  const { record } = stored;
  const job = new JobHost(stored, directory, surroundings);
  if (!job.hasEnded) {
    if (record.state === 'running') Object.assign(record, { state: 'restarting', restarts: record.restarts + 1 });
    // Damage is left for the job's next attempt to report, so that the job ends as failed.
    const checkpoint = await directory.readCheckpoint(record.storedId).catch(() => null);
    if (checkpoint !== null) job.lifecycle.history.addCheckpoint(checkpoint, 0);
    job.log.write('info', 'The job is taken over from storage.');
  }
  // From here on, whatever a predecessor still writes about the job sorts below this record. That matters for a job
  // that has ended too: one predecessor may have recorded the end while another was taking the job over as running.
  await directory.writeRecord(stored);
  await job.tidy();
  return job;
}
