import type { Logger } from '@sangam/base';
import { SangamError } from '@sangam/base';
import type { SinkRecovery } from '../../driver/sink-driver.ts';
import type { Claim } from './claim.ts';
import { PartDirectory } from './part-directory.ts';
import { INTENT_NAME, PART_NAME, partNameOf } from './part-names.ts';
import { readSinkStates, type SinkState } from './sink-state.ts';

export interface RecoveryContext {
  readonly name: string;
  readonly directory: PartDirectory;
  readonly claim: Claim;
  readonly log: Logger;
}

/** Makes the directory this job's, and shows the parts that the restored checkpoint still owes. */
export async function recoverParts(context: RecoveryContext, recovery: SinkRecovery): Promise<void> {
  const states = readSinkStates(context.name, recovery.restored?.states);
  await context.directory.create();
  if (recovery.fromSavepoint && !recovery.allowReplay) await takeOver(context, recovery, states);
  await context.claim.check();
  if (!recovery.fromSavepoint) await refuseOldCheckpoint(context, recovery);
  for (const state of states) await finishCommit(context, state);
}

/** A job's own newest checkpoint is never behind its output, unless its storage was put back from a backup. */
async function refuseOldCheckpoint(
  { name, directory }: RecoveryContext,
  { lineage, restored }: SinkRecovery,
): Promise<void> {
  const newer = restored === null ? undefined : await partAfter(directory, lineage, restored.checkpointId);
  if (newer === undefined) return;
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `Sink '${name}' has written ${newer} to ${directory.path} since this checkpoint, so going on would repeat rows. ` +
      'Was the state put back from a backup? Use the latest state of the job or another directory or, to accept the ' +
      'repeats, start a job --from this checkpoint with --allow-replay.',
  );
}

async function partAfter(directory: PartDirectory, lineage: string, checkpointId: number): Promise<string | undefined> {
  // In this order, a part that is being shown is found under one name or the other.
  for (const form of [INTENT_NAME, PART_NAME]) {
    for await (const part of directory.list([form], lineage)) if (part.checkpointId > checkpointId) return part.name;
  }
  return undefined;
}

async function takeOver(
  { name, directory, claim }: RecoveryContext,
  { lineage, restored }: SinkRecovery,
  states: readonly SinkState[],
): Promise<void> {
  const from = { job: states[0]?.job, checkpoint: restored?.checkpointId ?? 0 };
  const refusal = (cause: string): SangamError =>
    new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `Sink '${name}' ${cause}, so resuming from this savepoint would repeat rows. Use a newer savepoint or another ` +
        'directory, or pass --allow-replay.',
    );
  const refuseNewerParts = async (): Promise<void> => {
    const newer = await partAfter(directory, lineage, from.checkpoint);
    if (newer !== undefined) throw refusal(`has since written ${newer} to ${directory.path}`);
  };

  // Checkpoint ids compare only along one line of descent, so the holder must have made this savepoint or begun at it.
  const holder = await claim.holder();
  const beganAtIt = holder?.from.job === from.job && holder?.from.checkpoint === from.checkpoint;
  if (holder !== undefined && holder.job !== from.job && !beganAtIt) {
    throw refusal(`has been taken over in ${directory.path} by the job ${holder.job}, from another savepoint`);
  }
  // The first look keeps a restore that is going to be refused from fencing the job that is running.
  await refuseNewerParts();
  await claim.take(from);
  await refuseNewerParts();
}

async function finishCommit({ name, directory, claim, log }: RecoveryContext, state: SinkState): Promise<void> {
  // The directory may have been moved with its contents, or the job pointed at another.
  const earlier = new PartDirectory(state.directory, directory.sinkTag);
  for (const part of state.staged) {
    if (await directory.publishUnlessFenced(part, claim)) await directory.sync();
    else if (await earlier.publish(part)) await earlier.sync();
    else {
      log.warn(
        { sink: name },
        `${partNameOf(part.name)} is not in ${state.directory}. It is taken as committed and since moved away. ` +
          `If nothing moves parts, check that ${
            part.upload ? "no rule of the bucket's has aborted its upload" : 'every worker sees the same directory'
          }.`,
      );
    }
  }
}
