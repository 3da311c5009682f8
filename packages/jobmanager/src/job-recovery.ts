import { isSangamError, SangamError } from '@sangam/base';
import type { JobManagerContext } from './context.ts';
import { JobHost } from './job-host.ts';
import { JobDirectory, listJobIds } from './storage/job-directory.ts';

/**
 * Takes over the jobs in storage, oldest first. One whose record cannot be read is left as it is, and does not keep the
 * others from running. If there are no others, that is an error: the storage must not pass for an empty one.
 */
export async function recoverJobs(context: JobManagerContext): Promise<JobHost[]> {
  const { storage, epoch, log } = context;
  const unreadable: SangamError[] = [];
  const recoveries = (await listJobIds(storage)).map(async (id) => {
    const directory = new JobDirectory(id, storage, epoch);
    try {
      return await recoverJob(directory, context);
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

async function recoverJob(directory: JobDirectory, context: JobManagerContext): Promise<JobHost | undefined> {
  const stored = await directory.readRecord();
  if (stored === null) {
    await directory.remove();
    return undefined;
  }
  const job = new JobHost(stored, directory, context);
  if (!job.hasEnded) {
    // Damage is left for the job's next attempt to report, so that the job ends as failed.
    const found = await directory.readCheckpoint(job.record).catch(() => null);
    job.dispatch({ type: 'recovered', checkpoint: found?.checkpoint ?? null });
  }
  // From here on, whatever a predecessor still writes about the job sorts below this record. That matters for a job
  // that has ended too: one predecessor may have recorded the end while another was taking the job over as running.
  await directory.writeRecord(stored);
  await job.cleanUp();
  return job;
}
