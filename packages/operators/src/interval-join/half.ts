import type { JoinKind } from '@sangam/api';
import { broken } from '@sangam/base';
import type { Side } from '@sangam/records';
import type { DueQueue, KeyTimeBuffer, TimeRange } from '@sangam/state';
import type { Row } from '../core/join-function.ts';

export type IntervalLog = 'left' | 'right' | 'left-unmatched' | 'right-unmatched';

export interface Bounds {
  readonly lowerMs: number;
  readonly upperMs: number;
}

/** One side of the join. */
export interface Half {
  readonly side: Side;
  /** Where a record's partners lie, from its own time. It has had its chance once W > its time + `toMs`. */
  readonly partners: TimeRange;
  readonly buffer: KeyTimeBuffer;
  /** On an outer side, the records that found no partner when they came. */
  readonly unmatched: DueQueue | undefined;
}

export function partnersOf(side: Side, { lowerMs, upperMs }: Bounds): TimeRange {
  return side === 0 ? { fromMs: lowerMs, toMs: upperMs } : { fromMs: -upperMs, toMs: -lowerMs };
}

/** For each side, how long after its own time a record may still come out unmatched. Null for a side that is not outer. */
export function outerWaitsMs({
  join,
  lowerMs,
  upperMs,
}: Bounds & { readonly join: JoinKind }): [number | null, number | null] {
  return [
    join === 'left' || join === 'full' ? Math.max(0, upperMs) : null,
    join === 'right' || join === 'full' ? Math.max(0, -lowerMs) : null,
  ];
}

export type TimeFrom = 'left' | 'right' | undefined;

/** The time of a result. A record without a partner keeps its own. */
export function resultTime(left: Row | null, right: Row | null, from: TimeFrom): number {
  if (left === null || right === null) return (left ?? right ?? broken('a result has a side')).time;
  return from === undefined ? Math.max(left.time, right.time) : from === 'left' ? left.time : right.time;
}

/** How far a result's time may lie behind the join's watermark. */
export function resultLagMs(settings: Bounds & { readonly join: JoinKind; readonly timestampFrom?: TimeFrom }): number {
  const { timestampFrom: from, lowerMs, upperMs } = settings;
  const pairLagMs = from === undefined ? 0 : from === 'left' ? upperMs : -lowerMs;
  return Math.max(0, pairLagMs, ...outerWaitsMs(settings).map((waitMs) => waitMs ?? 0));
}
