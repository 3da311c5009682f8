import type { OutputName } from '@sangam/api';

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
