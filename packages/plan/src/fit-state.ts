import { isDeepStrictEqual } from 'node:util';
import { SangamError } from '@sangam/base';
import { signatureOf } from '@sangam/operators';
import { type Checkpoint, type OperatorState, savedSignatureOf } from '@sangam/storage';
import type { Graph } from './graph.ts';

/** The operators that every checkpoint of a job holds, without their state. */
export function savedOperatorsOf({ nodes }: Graph): Omit<OperatorState, 'subtasks'>[] {
  return nodes.flatMap((node) => {
    const signature = signatureOf(node);
    return signature === null ? [] : { id: node.id, signature: signature.text, signatureData: signature.data };
  });
}

/** Keeps the state whose operator is still there and unchanged. The rest is refused, unless it may be dropped. */
export function fitState(
  checkpoint: Checkpoint,
  { graph, allowDroppedState }: { readonly graph: Graph; readonly allowDroppedState: boolean },
): { fitted: Checkpoint; dropped: string[] } {
  const wanted = new Map(savedOperatorsOf(graph).map((operator) => [operator.id, operator]));
  const operators: OperatorState[] = [];
  const dropped: string[] = [];
  for (const saved of checkpoint.operators) {
    const { id, signature } = saved;
    const now = wanted.get(id);
    if (now === undefined) dropped.push(`"${id}" (${signature}) is no longer in the job`);
    else if (isDeepStrictEqual(savedSignatureOf(saved), now.signatureData)) operators.push(saved);
    else dropped.push(`"${id}" has changed: it was "${signature}", and is now "${now.signature}"`);
  }
  if (dropped.length === 0 || allowDroppedState) return { fitted: { ...checkpoint, operators }, dropped };
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The saved state does not fit the job: ${dropped.join('; ')}. Undo the change, give a renamed operator its old ` +
      'id with name(), or pass --allow-dropped-state to go on without that state.',
  );
}
