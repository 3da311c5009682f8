import type { Clock } from '@sangam/base';
import type { FlowControl } from '../core/flow-control.ts';
import type { SplitWatermarks } from './split-watermarks.ts';

const MIN_TICK_MS = 10;
const MAX_TICK_MS = 250;

/** Measures for a task how long its splits have been quiet. */
export class IdleTicker {
  private readonly tickMs: number;
  private cancel: (() => void) | undefined;
  private isDue = false;
  private freeAtStartMs = 0;

  constructor(
    private readonly all: readonly SplitWatermarks[],
    private readonly clock: Clock,
    private readonly flow: FlowControl,
  ) {
    const shortestMs = Math.min(...all.map(({ rule }) => rule.idleAfterMs ?? Number.POSITIVE_INFINITY));
    this.tickMs = Math.min(Math.max(shortestMs / 4, MIN_TICK_MS), MAX_TICK_MS);
  }

  /** To be called from the task's loop between records. */
  step(): void {
    if (this.isDue) {
      // A tick that comes late means that the process was busy or stopped, and may not have seen what has arrived.
      const elapsedMs = Math.min(this.freeMs() - this.freeAtStartMs, this.tickMs * 1.5);
      for (const watermarks of this.all) watermarks.tick(elapsedMs);
      this.isDue = false;
      this.cancel = undefined;
    }
    if (this.cancel !== undefined || !this.all.some(({ needsTicks }) => needsTicks)) return;
    this.freeAtStartMs = this.freeMs();
    this.cancel = this.clock.after(this.tickMs, () => {
      this.isDue = true;
      this.flow.wake();
    });
  }

  stop(): void {
    this.cancel?.();
  }

  /** A clock that stands still under backpressure. */
  private freeMs(): number {
    const { blockedMs, sinkBlockedMs } = this.flow.waitedMs();
    return this.clock.elapsedMs() - blockedMs - sinkBlockedMs;
  }
}
