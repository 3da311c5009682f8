import { type Duration, parseDuration } from '@sangam/base';
import { checkChoice, invalidJob } from '../checks.ts';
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
  /** A bundle of the first release has neither of these. */
  readonly timestampFrom?: 'left' | 'right';
  readonly firstMatch?: true;
  readonly apply: Apply;
}

type Choices = Pick<IntervalJoinOperation, 'lowerMs' | 'upperMs' | 'timestampFrom' | 'firstMatch'>;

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
  /** Pairs carry that side's time instead of the later one, so that a window after the join goes by it. */
  timestampFrom(side: 'left' | 'right'): BoundedIntervalJoin<L, R, K, Kind>;
  /** For inner and left joins: each left record gets only its earliest partner, once there can be no earlier one. */
  firstMatch(this: { readonly joins?: 'inner' | 'left' }): BoundedIntervalJoin<L, R, K, Kind>;
  /** Never there: it only carries the type. */
  readonly joins?: Kind;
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

      const bounded = (choices: Choices): BoundedIntervalJoin<L, R, K, Kind> => {
        if (choices.lowerMs > choices.upperMs) {
          const cause =
            givenLowerMs > givenUpperMs
              ? 'its lower bound is above its upper bound. Swap them'
              : 'no whole millisecond is left once a bound is exclusive. Widen it';
          throw invalidJob(`Nothing could match between ${givenLowerMs} ms and ${givenUpperMs} ms: ${cause}.`);
        }
        return {
          ...createJoinFunctions((apply) =>
            addKeyed({ kind: 'interval-join', join, ...choices, apply }, [left, right], true),
          ),
          lowerBoundExclusive: () => bounded({ ...choices, lowerMs: givenLowerMs + 1 }),
          upperBoundExclusive: () => bounded({ ...choices, upperMs: givenUpperMs - 1 }),
          timestampFrom: (side) =>
            bounded({
              ...choices,
              timestampFrom: checkChoice(side, ['left', 'right'], 'The argument of timestampFrom()'),
            }),
          firstMatch() {
            if (join === 'inner' || join === 'left') return bounded({ ...choices, firstMatch: true });
            throw invalidJob(
              `firstMatch() gives each left record one partner, and cannot go with a ${join} join. Use an inner or ` +
                'a left join, with the inputs swapped if need be.',
            );
          },
        };
      };
      return bounded({ lowerMs: givenLowerMs, upperMs: givenUpperMs });
    },
  };
}
