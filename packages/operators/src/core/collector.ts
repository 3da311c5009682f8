import type { OutputName } from '@sangam/api';

/** Where an operator's results go. */
export interface Collector {
  emit(value: unknown, time: number): void;
  /** Takes what a flat function returned for `input`. Some of it may be left until the task next pauses. */
  emitAll(values: unknown, time: number, input: unknown): void;
  emitTo(output: OutputName, value: unknown, time: number): void;
  isConsumed(output: OutputName): boolean;
  /** Calls `step` until it returns false. When the output fills up, the rest is done before the next visitor is called. */
  repeat(step: () => boolean): void;
}
