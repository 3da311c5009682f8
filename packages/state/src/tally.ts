import { keyGroupOf } from '@sangam/records';
import { fromSpans, type Span, toSpans } from './checkpoint/saved-state.ts';
import type { SlotState } from './slot-state.ts';

/** A checkpointed count. It is kept for each key group, so that it stays right through a rescale. */
export class Tally {
  total: number;
  private readonly counts: Float64Array;

  constructor(
    private readonly slot: SlotState,
    saved: readonly Span[],
  ) {
    this.counts = fromSpans(slot.groups, saved, 0);
    this.total = this.counts.reduce((sum, count) => sum + count, 0);
  }

  add(hash: number, amount: number): void {
    const index = keyGroupOf(hash, this.slot.keyGroups) - this.slot.groups.first;
    this.counts[index] = (this.counts[index] ?? 0) + amount;
    this.total += amount;
  }

  spans(): Span[] {
    const { groups } = this.slot;
    return toSpans(groups, (group) => this.counts[group - groups.first] ?? 0);
  }
}
