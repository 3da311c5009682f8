import type { JobNode, Operation } from '@sangam/api';
import type { Clock } from '@sangam/base';
import type { Batch } from '@sangam/records';
import type { StateSpace } from '@sangam/state';
import type { Collector } from './collector.ts';
import type { Evidence } from './evidence.ts';
import type { Side } from './side.ts';

export interface OperatorSetup<Op extends Operation> {
  readonly node: JobNode<Op>;
  readonly space: StateSpace;
  readonly out: Collector;
  readonly evidence: Evidence;
  readonly clock: Clock;
}

/**
 * The stateful head of a task. Its calls never overlap, and a checkpoint falls only between them. When one resolves,
 * everything that is due has been emitted: a checkpoint takes whatever the operator's time has passed to be done with.
 */
export interface Operator {
  onBatch(side: Side, batch: Batch): Promise<void>;
  /** Called only with a value above `watermark`. */
  onWatermark(watermark: number): Promise<void>;
  /** Called when the clock has reached `nextClockTime`. */
  onClock?(): Promise<void>;
  readonly nextClockTime?: number;
  /** The broadcast side has delivered what existed at the first start. */
  onLoaded?(): Promise<void>;

  readonly watermark: number;
  /** How far the watermark that is sent on lags, so that no result is late downstream. */
  readonly holdBackMs?: number;
  /** Whether a later watermark may bring out results without any more input. */
  readonly hasPendingOutput: boolean;
  bufferedRows(side: Side): number;
  readonly waitingRows?: number;
}
