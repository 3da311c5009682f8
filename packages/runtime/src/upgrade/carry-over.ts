import { isDeepStrictEqual } from 'node:util';
import { type BuiltJob, isStateful } from '@sangam/api';
import { SAVED_UNDER } from '@sangam/operators';
import { misfitError } from '@sangam/plan';
import type { PrepareCommand } from '@sangam/protocol';
import { type OperatorState, savedSignatureOf } from '@sangam/storage';
import type { SlotEnvironment } from '../core/environment.ts';
import { checkKeys } from './check-keys.ts';
import { INPUTS } from './inputs-note.ts';

/**
 * Gives the job's operators, those that keep records with the state that they go on with. This is where the job's own
 * functions are tried on that state, which a job manager cannot do.
 */
export async function carryOver(
  job: BuiltJob,
  operators: readonly Omit<OperatorState, 'subtasks'>[],
  { restored, allowDroppedState = false }: PrepareCommand,
  environment: SlotEnvironment,
): Promise<OperatorState[]> {
  const carried: OperatorState[] = [];
  const misfits: string[] = [];
  for (const operator of operators) {
    const node = job.nodes.find(({ id, operation }) => id === operator.id && isStateful(operation));
    const saved = restored?.operators.find(({ id }) => id === operator.id);
    const state: OperatorState = { ...operator, subtasks: [] };
    carried.push(state);
    if (restored === null || node === undefined || saved === undefined) continue;
    state.subtasks = withOldSettings(saved, operator);
    if (restored.drained || saved.subtasks.length === 0 || node.inputs[0]?.partitioning !== 'hash') continue;

    const isJoin = operator.sources !== undefined;
    const verdict = await checkKeys({ node, saved, isJoin, keyGroups: restored.keyGroups, environment });
    if ('misfit' in verdict) {
      misfits.push(verdict.misfit);
      state.subtasks = [];
      continue;
    }
    const note = { ...verdict, fingerprint: environment.fingerprint ?? '', isLenient: allowDroppedState };
    state.subtasks = state.subtasks.map((subtask) => INPUTS.addTo(subtask, note));
    // The records may yet show that the sides are wrong, and undoing that must not count as a change of sides.
    if (saved.sources === undefined && verdict.expected.some(Boolean)) delete state.sources;
  }
  if (misfits.length > 0 && !allowDroppedState) throw misfitError(misfits);
  for (const misfit of misfits) environment.log.warn({}, `State is dropped: ${misfit}.`);
  return carried;
}

/** The new checkpoint has the new signature, so state that is yet to be adjusted has to name its own. */
function withOldSettings(
  saved: OperatorState,
  { signatureData }: Omit<OperatorState, 'subtasks'>,
): OperatorState['subtasks'] {
  const old = savedSignatureOf(saved);
  if (isDeepStrictEqual(old, signatureData) || SAVED_UNDER.readFrom(saved.subtasks).length > 0) return saved.subtasks;
  return saved.subtasks.map((state) => SAVED_UNDER.addTo(state, old));
}
