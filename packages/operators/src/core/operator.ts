import type { JobNode, Operation } from '@sangam/api';
import type { Clock } from '@sangam/base';
import type { Batch, Side } from '@sangam/records';
import type { LogId, StateSpace } from '@sangam/state';
import type { Backlog } from './backlog.ts';
import type { Collector } from './collector.ts';
import type { Evidence } from './evidence.ts';

export interface OperatorSetup<Op extends Operation, Log extends string = never> {
  readonly node: JobNode<Op>;
  readonly space: StateSpace;
  readonly out: Collector;
  readonly evidence: Evidence;
  readonly clock: Clock;
  /** One of the logs that the kind's definition lists, to be given to a collection. */
  readonly log: (name: Log) => LogId;
}

/** What an operator holds, for reports. */
export interface Held {
  readonly left: number;
  readonly right: number;
  /** Records that wait for a `loadFirst` side. */
  readonly waiting?: number;
  readonly windows?: HeldWindows;
}

/** The windows that hold records and have yet to fire. */
export interface HeldWindows {
  /** Left out where there are too many to count at each report. */
  readonly openWindows?: number | undefined;
  readonly openSessions?: number;
  readonly nextWindowEnd?: number | undefined;
}

/**
 * The stateful head of a task. Its calls never overlap, and a checkpoint falls only between them. When one resolves,
 * everything that is due has been emitted: a checkpoint takes whatever `space.time` has passed to be done with.
 *
 * An operator only states its rule, in visitors that it hands to the collections. They walk the batches, go to disk,
 * and pause between calls when the output is full. A visitor therefore calls the user's function at most once, or
 * else through `out.repeat`.
 */
export interface Operator {
  /** Called once the state is restored, before any input. It may emit. */
  readonly onStart?: (() => Promise<void>) | undefined;
  onBatch(side: Side, batch: Batch): Promise<void>;
  /**
   * Called only with a value above the operator's own. It advances `space.time`. `reached` is the highest time of the
   * inputs that have ended, and the same in every subtask once the watermark is infinite.
   */
  onWatermark(watermark: number, reached: number): Promise<void>;
  /** The second input has delivered what existed at the first start. */
  onLoaded?(): Promise<void>;
  /** For an operator that has work to do when the clock reaches `nextTime`. */
  readonly clockTimer?: ClockTimer | undefined;
  /** For a kind that has the trait `callsOut`. */
  readonly backlog?: Backlog;
  /** Whether a later watermark may bring out results without any more input. */
  readonly hasPendingOutput: boolean;
  held(): Held;
}

export interface ClockTimer {
  nextTime(): number;
  fire(): Promise<void>;
}
