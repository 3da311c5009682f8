import type { Entry, Side } from '@sangam/records';
import type { Collector } from './collector.ts';

class Lateness {
  count = 0;
  maxMs = 0;
}

/** What only the operator can tell of its records, for metrics and for telling why nothing comes out. */
export class Evidence {
  readonly lateness: readonly [Lateness, Lateness] = [new Lateness(), new Lateness()];
  matches = 0;
  /** How many windows were skipped for their size, and the key of the last. */
  oversized: { readonly count: number; readonly key: unknown } | undefined;

  constructor(private readonly out: Collector) {}

  skipOversized(key: unknown): void {
    this.oversized = { count: (this.oversized?.count ?? 0) + 1, key };
  }

  /** Counts a late record and offers it on the late stream. A watermark lower by `byMs` would have let it in. */
  late(side: Side, record: Entry, byMs: number): void {
    const lateness = this.lateness[side];
    lateness.count++;
    if (Number.isFinite(byMs)) lateness.maxMs = Math.max(lateness.maxMs, byMs);
    const output = side === 0 ? 'late-left' : 'late-right';
    if (this.out.isConsumed(output)) this.out.emitTo(output, record.value, record.time);
  }
}
