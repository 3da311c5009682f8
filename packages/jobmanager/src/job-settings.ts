import { SangamError } from '@sangam/base';
import { DEFAULT_KEY_GROUPS } from '@sangam/plan';
import { type JobSettings, jobSettingsSchema, type Submission } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';

/** The settings of a submission that goes on from `restored`, if it can. */
export function settingsFor(submission: Submission, restored: Pick<Checkpoint, 'keyGroups'> | null): JobSettings {
  const keyGroups = submission.keyGroups ?? restored?.keyGroups ?? DEFAULT_KEY_GROUPS;
  if (restored !== null && keyGroups !== restored.keyGroups) {
    throw new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `The state was made with --max-parallelism ${restored.keyGroups}, which cannot be changed to ${keyGroups}. ` +
        'Leave the option out.',
    );
  }
  checkParallelism(submission.parallelism, keyGroups);
  return jobSettingsSchema.parse({ ...submission, keyGroups });
}

export function checkParallelism(parallelism: number, keyGroups: number): void {
  if (parallelism <= keyGroups) return;
  throw new SangamError(
    'SANGAM_USAGE',
    `A parallelism of ${parallelism} is more than the job's --max-parallelism of ${keyGroups}, ` +
      'which is fixed for the life of its state.',
  );
}

/** Keeps the state whose operator is still there and unchanged. The rest is refused, unless it may be dropped. */
export function fitState(
  checkpoint: Checkpoint,
  { graph, allowDroppedState }: JobSettings,
): { fitted: Checkpoint; dropped: string[] } {
  const stateful = graph.nodes.filter((node) => node.stateSignature !== null);
  const signatures = new Map(stateful.map((node) => [node.id, node.stateSignature]));
  const operators = checkpoint.operators.filter(({ id, signature }) => signatures.get(id) === signature);
  const dropped = checkpoint.operators
    .filter((operator) => !operators.includes(operator))
    .map(({ id, signature }) =>
      signatures.has(id)
        ? `"${id}" has changed: it was "${signature}", and is now "${signatures.get(id)}"`
        : `"${id}" (${signature}) is no longer in the job`,
    );
  if (dropped.length === 0 || allowDroppedState) return { fitted: { ...checkpoint, operators }, dropped };
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The saved state does not fit the job: ${dropped.join('; ')}. Undo the change, give a renamed operator its old ` +
      'id with name(), or pass --allow-dropped-state to go on without that state.',
  );
}
