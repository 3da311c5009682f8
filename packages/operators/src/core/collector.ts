import type { OutputName } from '@sangam/api';
import type { Calls } from './calls.ts';

/** Where an operator's results go. */
export interface Collector {
  /** Told of the start and end of each call that is given a context. */
  readonly calls: Calls;
  emit(value: unknown, time: number): void;
  /** Takes what a flat function returned for `input`. Some of it may be left until the task next pauses. */
  emitAll(values: unknown, time: number, input: unknown): void;
  emitTo(output: OutputName, value: unknown, time: number): void;
  isConsumed(output: OutputName): boolean;
  /** Calls `step` until it returns false. When the output fills up, the rest is done before the next visitor is called. */
  repeat(step: () => boolean): void;
}
