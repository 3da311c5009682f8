import { outOfRange } from '@sangam/base';
import { keyGroupOf } from '@sangam/records';
import { fromSpans, type Span, toSpans } from './checkpoint/saved-state.ts';
import type { StateBackend } from './state-backend.ts';

/**
 * A checkpointed number that never falls for any key, such as a watermark. After a rescale, a subtask's key groups may
 * have come with different values: `value` starts at the lowest, and each keeps its own until `value` has passed it.
 */
export class Progress {
  value: number;
  private readonly highestRestored: number;
  private readonly restored: Float64Array;

  constructor(
    private readonly backend: StateBackend,
    saved: readonly Span[],
  ) {
    this.restored = fromSpans(backend.groups, saved, Number.NEGATIVE_INFINITY);
    this.value = this.restored.reduce((a, b) => Math.min(a, b));
    this.highestRestored = this.restored.reduce((a, b) => Math.max(a, b));
  }

  get highest(): number {
    return Math.max(this.value, this.highestRestored);
  }

  /** The value for a key. */
  of(hash: number): number {
    return this.value >= this.highestRestored ? this.value : Math.max(this.value, this.restoredOf(hash));
  }

  /** Whether a key had reached a value before this attempt began. */
  hadReached(hash: number, value: number): boolean {
    return value <= this.highestRestored && value <= this.restoredOf(hash);
  }

  advance(to: number): void {
    if (to > this.value) this.value = to;
  }

  spans(): Span[] {
    const { groups } = this.backend;
    return toSpans(groups, (group) => Math.max(this.value, this.restored[group - groups.first] ?? outOfRange()));
  }

  private restoredOf(hash: number): number {
    return this.restored[keyGroupOf(hash, this.backend.keyGroups) - this.backend.groups.first] ?? outOfRange();
  }
}
