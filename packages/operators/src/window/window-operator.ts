import type { AggregateOperation, WindowOperation } from '@sangam/api';
import type { Batch, Entry, Side } from '@sangam/records';
import type { ClockTimer, Held, Operator, OperatorSetup } from '../core/operator.ts';
import { closingRule } from './lateness.ts';
import type { WindowGrid } from './window-grid.ts';

export type WindowedOperation = WindowOperation | AggregateOperation;

/**
 * Gives windows one notion of time. In processing time, a record is stamped with the clock and the millisecond before
 * stands in for the watermark, so the same rules hold and nothing is ever late.
 */
export abstract class WindowOperator<Op extends WindowedOperation> implements Operator {
  clockTimer: ClockTimer | undefined;
  protected readonly latenessMs: number;
  /** At a watermark, the windows whose last millisecond is at or before this take no more records. */
  protected readonly closedAt: (watermark: number) => number;
  private readonly usesClock: boolean;

  constructor(protected readonly setup: OperatorSetup<Op>) {
    const { windows, latenessMs } = setup.node.operation;
    this.usesClock = windows.time === 'processing';
    this.latenessMs = this.usesClock ? 0 : latenessMs;
    this.closedAt = closingRule(setup.space, this.latenessMs);
    if (this.usesClock) {
      this.clockTimer = { nextTime: () => this.nextDueTime + 1, fire: () => this.advance(setup.clock.now() - 1) };
    }
  }

  abstract readonly hasPendingOutput: boolean;
  abstract held(): Held;
  /** The earliest time at which something may fire. */
  protected abstract readonly nextDueTime: number;
  protected abstract add(side: Side, batch: Batch): Promise<void>;
  /** Fires and closes what is due by the operator's time. */
  protected abstract fireDue(time: number): Promise<void>;

  async onBatch(side: Side, batch: Batch): Promise<void> {
    if (this.clockTimer !== undefined) await this.clockTimer.fire();
    await this.add(side, batch);
  }

  async onWatermark(watermark: number): Promise<void> {
    if (!this.usesClock || watermark === Number.POSITIVE_INFINITY) await this.advance(watermark);
  }

  /** A record's time, given the operator's time for its key. */
  protected timeOf(record: Entry, watermark: number): number {
    return this.usesClock ? watermark + 1 : record.time;
  }

  /** A record that no window took is late only if it is behind by more than the allowed lateness. */
  protected reject(side: Side, record: Entry, watermark: number, latestWindowEnd: number): void {
    const time = this.timeOf(record, watermark);
    const closed = this.closedAt(watermark);
    if (time > closed) return;
    this.setup.evidence.late(side, record, closed - Math.max(time, latestWindowEnd - 1) + 1);
  }

  /** Those windows of a time that the watermark has passed but not closed. */
  protected *passedWindowsOf(grid: WindowGrid, time: number, watermark: number): Generator<number> {
    const last = Math.min(grid.paneOf(time), grid.firstAfter(watermark) - 1);
    const first = grid.firstAfter(Math.max(time - 1, this.closedAt(watermark)));
    for (let window = first; window <= last; window = grid.after(window)) yield window;
  }

  private advance(time: number): Promise<void> {
    this.setup.space.time.advance(time);
    return this.fireDue(this.setup.space.time.value);
  }
}
