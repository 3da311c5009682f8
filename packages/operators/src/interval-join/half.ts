import type { JoinKind } from '@sangam/api';
import type { Side } from '@sangam/records';
import type { DueQueue, KeyTimeBuffer, TimeRange } from '@sangam/state';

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
