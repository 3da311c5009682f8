import { durationLiteral, formatDuration, maxOf, minOf, roundOutDuration } from '@sangam/base';
import type { GraphOperation } from '@sangam/plan';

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

/** Null where event time has no part in it, or where a function of the user's decides. */
export function reachOf(operation: GraphOperation): Reach | null {
  if (operation.kind === 'interval-join') return intervalReach(operation.lowerMs, operation.upperMs);
  if (operation.kind === 'as-of-join') return asOfReach(operation.withinMs);
  if (operation.kind !== 'window' || operation.windows.time === 'processing') return null;
  const { windows } = operation;
  if (windows.type === 'fixed') return fixedReach(windows.sizeMs, windows.slideMs, windows.offsetMs);
  return windows.gapMs === null ? null : sessionReach(windows.gapMs);
}

function between(gapsMs: readonly number[], lowerMs: number, upperMs: number): string {
  const [least, most] = [minOf(gapsMs, Number), maxOf(gapsMs, Number)];
  const lower = least >= lowerMs ? lowerMs : Math.min(0, roundOutDuration(least));
  const upper = most <= upperMs ? upperMs : Math.max(0, roundOutDuration(most));
  return `between(${durationLiteral(lower)}, ${durationLiteral(upper)})`;
}

function intervalReach(lowerMs: number, upperMs: number): Reach {
  return {
    joins: (left, right) => right - left >= lowerMs && right - left <= upperMs,
    hasLooked: () => true,
    miss: `outside the bounds, between(${durationLiteral(lowerMs)}, ${durationLiteral(upperMs)})`,
    widen: (gapsMs) => `Widen the bounds: ${between(gapsMs, lowerMs, upperMs)} takes in every pair that was sampled.`,
  };
}

function asOfReach(withinMs: number | null): Reach {
  return {
    joins: (left, right) => right <= left && left - right <= (withinMs ?? Infinity),
    hasLooked: (left, watermark) => watermark >= left,
    miss: `outside the bounds of an as-of join, which looks back${withinMs === null ? ' only' : ` ${formatDuration(withinMs)}`}`,
    widen: (gapsMs) =>
      gapsMs.some((gapMs) => gapMs < 0)
        ? `Look further back: within(${durationLiteral(roundOutDuration(-minOf(gapsMs, Number)))}).`
        : `Swap the inputs, or use an intervalJoin with ${between(gapsMs, 0, 0)}.`,
  };
}

function fixedReach(sizeMs: number, slideMs: number, offsetMs: number): Reach {
  const lastStart = (time: number): number => offsetMs + Math.floor((time - offsetMs) / slideMs) * slideMs;
  return {
    joins: (left, right) => Math.max(left, right) < lastStart(Math.min(left, right)) + sizeMs,
    hasLooked: (left, watermark) => watermark >= lastStart(left) + sizeMs - 1,
    miss: `in different windows of ${formatDuration(sizeMs)}`,
    widen: (gapsMs) =>
      `Use larger windows, or an intervalJoin with ${between(gapsMs, 0, 0)}, which has no edges for a pair to straddle.`,
  };
}

function sessionReach(gapMs: number): Reach {
  return {
    joins: (left, right) => Math.abs(right - left) <= gapMs,
    hasLooked: (left, watermark) => watermark >= left + gapMs - 1,
    miss: `in different sessions, which end after a gap of ${formatDuration(gapMs)}`,
    widen: (gapsMs) => `Lengthen the gap: session(${durationLiteral(roundOutDuration(maxOf(gapsMs, Math.abs)))}).`,
  };
}
