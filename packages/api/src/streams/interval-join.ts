import { type Duration, parseDuration } from '@sangam/base';
import { invalidJob } from '../checks.ts';
import type { JoinContext } from '../contexts.ts';
import { addKeyed, type KeyedFlow, requireEventTime } from '../graph/flow.ts';
import type { Apply, JoinKind } from '../graph/nodes.ts';
import {
  checkJoinKind,
  createJoinFunctions,
  type JoinFunctions,
  type LeftSide,
  type RightSide,
} from './join-result.ts';

/** Inputs: left and right by hash. Both bounds are inclusive: an exclusive one has been moved in. */
export interface IntervalJoinOperation {
  readonly kind: 'interval-join';
  readonly join: JoinKind;
  readonly lowerMs: number;
  readonly upperMs: number;
  readonly apply: Apply;
}

declare module '../graph/nodes.ts' {
  interface StatefulOperations {
    'interval-join': IntervalJoinOperation;
  }
}

export interface IntervalJoin<L, R, K, Kind> {
  /** Two records match when the right one's time minus the left one's is from `lower` to `upper`, both included. */
  between(lower: Duration, upper: Duration): BoundedIntervalJoin<L, R, K, Kind>;
}

export interface BoundedIntervalJoin<L, R, K, Kind>
  extends JoinFunctions<
    L,
    R,
    LeftSide<L, Kind>,
    RightSide<R, Kind>,
    JoinContext<K, LeftSide<number, Kind>, RightSide<number, Kind>>
  > {
  lowerBoundExclusive(): BoundedIntervalJoin<L, R, K, Kind>;
  upperBoundExclusive(): BoundedIntervalJoin<L, R, K, Kind>;
}

export function createIntervalJoin<L, R, K, Kind>(
  left: KeyedFlow,
  right: KeyedFlow,
  kind: unknown,
): IntervalJoin<L, R, K, Kind> {
  const join = checkJoinKind(kind, 'intervalJoin()');
  requireEventTime([left, right], 'intervalJoin()');

  return {
    between(lower, upper) {
      const givenLowerMs = parseDuration(lower, 'The lower bound of between()');
      const givenUpperMs = parseDuration(upper, 'The upper bound of between()');

      const bounded = (lowerMs: number, upperMs: number): BoundedIntervalJoin<L, R, K, Kind> => {
        if (lowerMs > upperMs) {
          const cause =
            givenLowerMs > givenUpperMs
              ? 'its lower bound is above its upper bound. Swap them'
              : 'no whole millisecond is left once a bound is exclusive. Widen it';
          throw invalidJob(`Nothing could match between ${givenLowerMs} ms and ${givenUpperMs} ms: ${cause}.`);
        }
        return {
          ...createJoinFunctions((apply) =>
            addKeyed({ kind: 'interval-join', join, lowerMs, upperMs, apply }, [left, right], true),
          ),
          lowerBoundExclusive: () => bounded(givenLowerMs + 1, upperMs),
          upperBoundExclusive: () => bounded(lowerMs, givenUpperMs - 1),
        };
      };
      return bounded(givenLowerMs, givenUpperMs);
    },
  };
}
