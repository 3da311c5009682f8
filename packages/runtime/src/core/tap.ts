import type { Stage } from './stage.ts';

/** Sees a record before its consumers do. It must not throw, change the record or keep it. */
export type Tap = (output: string, value: unknown, time: number) => void;

/** A tap is spliced into the path of the records, so that without one they pass not even a test for it. */
export interface Tappable {
  setTap(tap: Tap | undefined): void;
}

export function tapped(stage: Stage, output: string, tap: Tap | undefined): Stage {
  if (tap === undefined) return stage;
  return {
    record(value, time) {
      tap(output, value, time);
      stage.record(value, time);
    },
    signal: (kind, value) => stage.signal(kind, value),
  };
}
