import { type Duration, parseNonNegativeDuration } from '@sangam/base';
import { checkChoice } from '../checks.ts';
import type { JoinContext } from '../contexts.ts';
import { addKeyed, type KeyedFlow, requireEventTime } from '../graph/flow.ts';
import type { Apply } from '../graph/nodes.ts';
import { createJoinFunctions, type JoinFunctions, type RightSide } from './join-result.ts';
import { tableArgument } from './table.ts';

/** Inputs: left and right by hash. */
export interface AsOfJoinOperation {
  readonly kind: 'as-of-join';
  readonly join: 'inner' | 'left';
  readonly withinMs: number | null;
  /** Set where the right input is a table's changes. */
  readonly isTable?: true;
  readonly apply: Apply;
}

declare module '../graph/nodes.ts' {
  interface StatefulOperations {
    'as-of-join': AsOfJoinOperation;
  }
}

export interface AsOfJoin<L, R, K, Kind>
  extends JoinFunctions<L, R, L, RightSide<R, Kind>, JoinContext<K, number, RightSide<number, Kind>>> {
  /** Ignores a version that is older than this. Without it, each key's latest version is kept for ever. */
  within(age: Duration): AsOfJoin<L, R, K, Kind>;
}

export function createAsOfJoin<L, R, K, Kind>(
  left: KeyedFlow,
  versions: unknown,
  kind: unknown,
): AsOfJoin<L, R, K, Kind> {
  const call = 'asOfJoin()';
  const isTable = left.flow.tagOf(versions, call).routing === 'table';
  const right = isTable ? tableArgument(left.flow, versions, call) : left.flow.keyedArgument(versions, call);
  const join = checkChoice(kind ?? 'inner', ['inner', 'left'], 'The kind of asOfJoin()');
  requireEventTime([left, right], call);

  const limitedTo = (withinMs: number | null): AsOfJoin<L, R, K, Kind> => ({
    ...createJoinFunctions((apply) =>
      addKeyed({ kind: 'as-of-join', join, withinMs, apply, ...(isTable && { isTable }) }, [left, right], true),
    ),
    within: (age) => limitedTo(parseNonNegativeDuration(age, 'The argument of within()')),
  });
  return limitedTo(null);
}
