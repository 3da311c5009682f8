import { checkChoice, checkFlatFunction, checkFunction } from '../checks.ts';
import type { Flow } from '../graph/flow.ts';
import type { Apply, JoinKind } from '../graph/nodes.ts';
import type { WholeKey } from '../keys.ts';
import { createStream, type Stream } from './stream.ts';

/** A join's left value, which is null where a right record found no partner. */
export type LeftSide<L, Kind> = Kind extends 'right' | 'full' ? L | null : L;

/** A join's right value, which is null where a left record found no partner. */
export type RightSide<R, Kind> = Kind extends 'left' | 'full' ? R | null : R;

/** A missing key matches nothing, so it reaches a result only from an outer side. */
export type ResultKey<LeftKey, RightKey, Kind> =
  | (Kind extends 'left' | 'full' ? LeftKey : WholeKey<LeftKey>)
  | (Kind extends 'right' | 'full' ? RightKey : WholeKey<RightKey>);

export interface JoinResult<out Out, out L, out R> extends Stream<Out> {
  /** The left records that came too late to be joined. */
  lateLeft(): Stream<L>;
  /** The right records that came too late to be joined. */
  lateRight(): Stream<R>;
}

/** The last step of every join and coGroup. */
export interface JoinFunctions<out L, out R, out Left, out Right, out Context> {
  /** Gives exactly one result for each call. */
  apply<Out>(fn: (left: Left, right: Right, ctx: Context) => Out): JoinResult<Out, L, R>;
  /** Gives any number of results for each call. A generator is read only as fast as its results are taken. */
  flatApply<Out>(fn: (left: Left, right: Right, ctx: Context) => Iterable<Out>): JoinResult<Out, L, R>;
}

export function checkJoinKind(kind: unknown, call: string): JoinKind {
  return checkChoice(kind ?? 'inner', ['inner', 'left', 'right', 'full'], `The kind of ${call}`);
}

export function checkApply(fn: Apply['fn'], { flat }: { flat: boolean }): Apply {
  if (flat) return { fn: checkFlatFunction(fn, 'The function given to flatApply()'), flat };
  return { fn: checkFunction(fn, 'The function given to apply()'), flat };
}

export function createJoinFunctions<L, R, Left, Right, Context>(
  addOperator: (apply: Apply) => Flow,
): JoinFunctions<L, R, Left, Right, Context> {
  const resultOf = <Out>(flow: Flow): JoinResult<Out, L, R> => ({
    ...createStream<Out>(flow),
    lateLeft: () => createStream(flow.output('late-left')),
    lateRight: () => createStream(flow.output('late-right')),
  });
  return {
    apply: (fn) => resultOf(addOperator(checkApply(fn, { flat: false }))),
    flatApply: (fn) => resultOf(addOperator(checkApply(fn, { flat: true }))),
  };
}
