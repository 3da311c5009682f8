import type { JobNode, Operation, OutputName } from '@sangam/api';
import type { Clock } from '@sangam/protocol';
import type { Batch } from '@sangam/records';
import type { StateSpace } from '@sangam/state';
import type { Evidence } from './evidence.ts';

/** Where an operator's results go. */
export interface Collector {
  emit(value: unknown, time: number): void;
  /** Takes what a flat function returned for `input`. Some of it may be left for `pause` to finish. */
  emitAll(values: unknown, time: number, input: unknown): void;
  emitTo(output: OutputName, value: unknown, time: number): void;
  isConsumed(output: OutputName): boolean;
  /** To be asked after each call of a user's function. If true, `pause` is awaited before anything else is done. */
  mustPause(): boolean;
  /** Waits for room downstream, and lets other tasks run. */
  pause(): Promise<void>;
}

export interface OperatorSetup<Op extends Operation> {
  readonly node: JobNode<Op>;
  readonly space: StateSpace;
  readonly out: Collector;
  readonly evidence: Evidence;
  readonly clock: Clock;
}

/** The left input, or the only one, is 0. */
export type Side = 0 | 1;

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
