import { readOffsetMs, transitionsOf } from '@sangam/base';

/** Turns a wall-clock time, counted as if it were UTC, into the instant that it names. */
export type Zone = (wallMs: number) => number;

/**
 * Takes an IANA name or an offset, and throws a RangeError for anything else. As in java.time and Temporal, a time
 * that occurs twice is the earlier one, and a time that is skipped moves on by the length of the gap.
 */
export function zoneOf(name: string): Zone {
  const fixedMs = readOffsetMs(name);
  if (fixedMs !== null) return (wallMs) => wallMs - fixedMs;

  const transitionNear = transitionsOf(name);
  return (wallMs) => {
    const { beforeMs, afterMs, atMs } = transitionNear(wallMs);
    return wallMs - (wallMs < atMs + Math.max(beforeMs, afterMs) ? beforeMs : afterMs);
  };
}
