import type { WindowOperation } from '@sangam/api';
import { type Batch, type Chunk, timeAt } from '@sangam/records';
import type { Operator, OperatorSetup } from '../operator.ts';
import type { Side } from '../side.ts';

/**
 * Gives windows one notion of time. In processing time, a record is stamped with the clock and the millisecond before
 * stands in for the watermark, so the same rules hold and nothing is ever late.
 */
export abstract class WindowOperator implements Operator {
  protected readonly latenessMs: number;
  private readonly usesClock: boolean;

  constructor(protected readonly setup: OperatorSetup<WindowOperation>) {
    const { windows, latenessMs } = setup.node.operation;
    this.usesClock = windows.time === 'processing';
    this.latenessMs = this.usesClock ? 0 : latenessMs;
  }

  abstract readonly hasPendingOutput: boolean;
  abstract bufferedRows(side: Side): number;
  /** The earliest time at which something may fire. */
  protected abstract readonly nextDueTime: number;
  protected abstract add(side: Side, batch: Batch): Promise<void>;
  /** Fires and closes what is due by the operator's time. */
  protected abstract fireDue(time: number): Promise<void>;

  get watermark(): number {
    const time = this.setup.space.time.value;
    return this.usesClock && time !== Number.POSITIVE_INFINITY ? Number.NEGATIVE_INFINITY : time;
  }

  get nextClockTime(): number {
    return this.usesClock ? this.nextDueTime + 1 : Number.POSITIVE_INFINITY;
  }

  async onBatch(side: Side, batch: Batch): Promise<void> {
    if (this.usesClock) await this.onClock();
    await this.add(side, batch);
  }

  async onWatermark(watermark: number): Promise<void> {
    if (!this.usesClock || watermark === Number.POSITIVE_INFINITY) await this.advance(watermark);
  }

  onClock(): Promise<void> {
    return this.advance(this.setup.clock.now() - 1);
  }

  /** A record's time, given the operator's time for its key. */
  protected timeOf(chunk: Chunk, at: number, watermark: number): number {
    return this.usesClock ? watermark + 1 : timeAt(chunk, at);
  }

  /** A record that no window took is late only if it is behind by more than the allowed lateness. */
  protected reject(side: Side, chunk: Chunk, at: number, watermark: number, latestWindowEnd: number): void {
    const time = this.timeOf(chunk, at, watermark);
    if (time + this.latenessMs > watermark) return;
    this.setup.evidence.late(side, chunk, at, watermark - this.latenessMs - Math.max(time, latestWindowEnd - 1) + 1);
  }

  private advance(time: number): Promise<void> {
    this.setup.space.time.advance(time);
    return this.fireDue(this.setup.space.time.value);
  }
}
