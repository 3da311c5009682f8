import { durationLiteral, maxOf, minOf, roundOutDuration } from '@sangam/base';

/** Which times a join brings together. A gap is a right record's time less its left record's. */
export interface Reach {
  joins(left: number, right: number): boolean;
  /** Whether the join has looked for the partners of a left record. */
  hasLooked(left: number, watermark: number): boolean;
  /** Completes "their times are". */
  readonly miss: string;
  /** The change that would take in these gaps. */
  widen(gapsMs: readonly number[]): string;
}

/** The call of `between()` that widens these bounds to take in the gaps. */
export function boundsFor(gapsMs: readonly number[], lowerMs: number, upperMs: number): string {
  const [least, most] = [minOf(gapsMs, Number), maxOf(gapsMs, Number)];
  const lower = least >= lowerMs ? lowerMs : Math.min(0, roundOutDuration(least));
  const upper = most <= upperMs ? upperMs : Math.max(0, roundOutDuration(most));
  return `between(${durationLiteral(lower)}, ${durationLiteral(upper)})`;
}
