import { constants } from 'node:os';
import { printNote } from './output/streams.ts';

/** npm and npx pass on the Ctrl-C that the terminal has already sent to us, so one key press can arrive twice. */
const ECHO_MS = 300;

export interface StopSignals {
  /** Asks for a clean stop. */
  readonly first: Promise<void>;
  /** Asks to stop at once. The exit code then tells of the signal, as shells expect. */
  readonly second: Promise<void>;
  /** Tells whoever asked that a job is now being stopped. */
  acknowledge(): void;
}

export function watchStopSignals(): StopSignals {
  let onFirst = (): void => {};
  let onSecond = (): void => {};
  let firstAtMs: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      firstAtMs ??= performance.now();
      onFirst();
      if (performance.now() - firstAtMs < ECHO_MS) return;
      process.exitCode = 128 + constants.signals[signal];
      onSecond();
    });
  }
  return {
    first: new Promise((resolve) => {
      onFirst = resolve;
    }),
    second: new Promise((resolve) => {
      onSecond = resolve;
    }),
    acknowledge: () => printNote('Stopping with a checkpoint. Press Ctrl-C again to stop at once.'),
  };
}
