import { SangamError } from '@sangam/base';
import { checkResumable, listStoredJobs, type StoredJobSummary } from '@sangam/jobmanager';
import type { Submission } from '@sangam/protocol';
import type { Storage } from '@sangam/storage';
import type { RunFlags } from './options/flags.ts';

/** Refuses a run that could not go on with the state, before it claims the storage and so ends a run that is using it. */
export async function checkStateDir(storage: Storage, submission: Submission, flags: RunFlags): Promise<void> {
  const job = ownJobAmong(await listStoredJobs(storage), submission, flags);
  if (job !== undefined && job.state !== 'finished') await checkResumable(storage, job.id, submission);
}

/** A state directory holds one job. Undefined if it has none yet. */
export function ownJobAmong<Job extends StoredJobSummary>(
  jobs: readonly Job[],
  { graph: { name } }: Submission,
  { stateDir }: RunFlags,
): Job | undefined {
  const stored = jobs.filter(({ state }) => state !== 'cancelled');
  const other = stored.find((job, index) => job.name !== name || index > 0);
  if (other === undefined) return stored[0];
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `${stateDir} holds the state of another job, "${other.name}". Give "${name}" a --state-dir of its own.`,
  );
}
