import { outOfRange } from '@sangam/base';
import { keyGroupOf } from '@sangam/records';
import { fromSpans, type Span, toSpans } from './checkpoint/saved-state.ts';
import type { StateBackend } from './state-backend.ts';

/** A checkpointed count. It is kept for each key group, so that it stays right through a rescale. */
export class Tally {
  total: number;
  private readonly counts: Float64Array;

  constructor(
    private readonly backend: StateBackend,
    saved: readonly Span[],
  ) {
    this.counts = fromSpans(backend.groups, saved, 0);
    this.total = this.counts.reduce((sum, count) => sum + count, 0);
  }

  add(hash: number, amount: number): void {
    const index = keyGroupOf(hash, this.backend.keyGroups) - this.backend.groups.first;
    this.counts[index] = (this.counts[index] ?? outOfRange()) + amount;
    this.total += amount;
  }

  spans(): Span[] {
    const { groups } = this.backend;
    return toSpans(groups, (group) => this.counts[group - groups.first] ?? outOfRange());
  }
}
