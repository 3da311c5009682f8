import { outOfRange } from '@sangam/base';
import { BACKLOG, INPUT_MOVED, traitsOf } from '@sangam/operators';
import type { Graph } from '@sangam/plan';
import type { OperatorState } from '@sangam/storage';

/**
 * Keeps the order of the records that backlogs without keys have saved. After a rescale, or when a split goes to another
 * subtask, their successors come to other subtasks and could overtake them. A barrier is the one thing that orders the
 * results of different subtasks, so the saved records go before the first one, and all others after it.
 */
export function noteMovedInput(
  { nodes }: Graph,
  operators: readonly OperatorState[],
  { parallelism, hasMovedSplits }: { readonly parallelism: number; readonly hasMovedSplits: boolean },
): readonly OperatorState[] {
  const turns = new Map<string, 'saved' | 'all'>();
  /** By node: whether records come to its output from such a backlog, without an exchange by key. */
  const isBehind: boolean[] = [];
  for (const { id, operation, inputs } of nodes) {
    const ports = inputs.flatMap((input) => (input.partitioning === 'forward' ? input.ports : []));
    const follows = ports.some(({ node }) => isBehind[node] ?? outOfRange());
    // What an earlier backlog sends before the barrier is its saved records, which must not be overtaken here either.
    if (ports.length > 0 && traitsOf(operation)?.callsOut) turns.set(id, follows ? 'all' : 'saved');
    isBehind.push(follows || turns.has(id));
  }
  const mayBeOvertaken = ({ id, subtasks }: OperatorState): boolean =>
    turns.has(id) &&
    (hasMovedSplits || subtasks.length !== parallelism) &&
    BACKLOG.readFrom(subtasks).some(({ records }) => records > 0);
  if (parallelism === 1 || !operators.some(mayBeOvertaken)) return operators;
  return operators.map((operator) => {
    const turn = turns.get(operator.id);
    if (turn === undefined) return operator;
    return { ...operator, subtasks: operator.subtasks.map((state) => INPUT_MOVED.addTo(state, turn)) };
  });
}
