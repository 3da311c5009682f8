import { SangamError } from '@sangam/base';
import { DEFAULT_KEY_GROUPS } from '@sangam/plan';
import { type JobSettings, jobSettingsSchema, type Submission } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';

/** The settings of a submission that goes on from `restored`, if it can. */
export function settingsFor(submission: Submission, restored: Pick<Checkpoint, 'keyGroups'> | null): JobSettings {
  const keyGroups = submission.keyGroups ?? restored?.keyGroups ?? DEFAULT_KEY_GROUPS;
  checkKeyGroups(keyGroups, restored);
  checkParallelism(submission.parallelism, keyGroups);
  return jobSettingsSchema.parse({ ...submission, keyGroups });
}

export function checkKeyGroups(keyGroups: number, restored: Pick<Checkpoint, 'keyGroups'> | null): void {
  if (restored === null || keyGroups === restored.keyGroups) return;
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The state was made with --max-parallelism ${restored.keyGroups}, which cannot be changed to ${keyGroups}. ` +
      'Leave the option out.',
  );
}

export function checkParallelism(parallelism: number, keyGroups: number): void {
  if (parallelism <= keyGroups) return;
  throw new SangamError(
    'SANGAM_USAGE',
    `A parallelism of ${parallelism} is more than the job's --max-parallelism of ${keyGroups}, ` +
      'which is fixed for the life of its state.',
  );
}
