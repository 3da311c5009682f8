import type { WindowOperation } from '@sangam/api';
import type { Batch, Entry, Side } from '@sangam/records';
import { type KeyRows, PaneBuffer, type PaneSpan, TimeHeap } from '@sangam/state';
import type { Held, OperatorSetup } from '../core/operator.ts';
import { openWindowsOf } from './open-windows.ts';
import { oversizedWindow } from './oversized.ts';
import { type Window, WindowFunction } from './window-function.ts';
import type { WindowGrid } from './window-grid.ts';
import { WindowOperator } from './window-operator.ts';

/** Tumbling, sliding and calendar windows. Records are only stored when they come; they are grouped by key when a window fires. */
export class FixedWindowOperator extends WindowOperator<WindowOperation> {
  private readonly panes: PaneBuffer;
  private readonly fn: WindowFunction;
  /** The next window to fire for each pane, by its last millisecond. Firing one queues the one after it. */
  private readonly due = new TimeHeap();
  private firing: KeyRows | undefined = undefined;

  constructor(
    setup: OperatorSetup<WindowOperation, 'panes'>,
    private readonly grid: WindowGrid,
  ) {
    super(setup);
    this.fn = new WindowFunction(setup, () => this.firing?.key);
    this.panes = new PaneBuffer(setup.space, setup.log('panes'), {
      panesPerWindow: grid.panesPerWindow,
      onOversized(key) {
        const { skipsOversized, shape } = setup.node.operation;
        if (!skipsOversized) throw oversizedWindow(setup.space, shape, key);
        setup.evidence.skipOversized(key);
      },
      paneOf: (time) => grid.paneOf(time),
      horizonAt: (time) => grid.startOf(grid.firstAfter(this.closedAt(time))),
      onNewPane: (pane) => {
        const window = Math.max(pane - grid.panesPerWindow + 1, grid.firstAfter(setup.space.time.value));
        if (window <= pane) this.queue(window);
      },
    });
  }

  get hasPendingOutput(): boolean {
    return this.due.size > 0;
  }

  protected get nextDueTime(): number {
    return this.due.earliest;
  }

  held(): Held {
    const [left, right] = this.panes.counts;
    return { left, right, windows: openWindowsOf(this.grid, this.panes.numbers(), this.setup.space.time.value) };
  }

  protected add(side: Side, batch: Batch): Promise<void> {
    const { space } = this.setup;
    const { grid } = this;
    return space.forEach(batch, (record) => {
      const watermark = space.time.of(record.hash);
      const time = this.timeOf(record, watermark);
      const lastEnd = grid.endOf(grid.paneOf(time));
      if (time >= lastEnd || lastEnd - 1 <= this.closedAt(watermark))
        return this.reject(side, record, watermark, lastEnd);
      this.panes.add(record, time, side);
      if (time <= watermark && this.latenessMs > 0) return this.fireAgain(record, time, watermark);
    });
  }

  protected async fireDue(time: number): Promise<void> {
    while (this.due.size > 0 && this.due.earliest <= time) {
      const window = this.due.pop();
      while (this.due.size > 0 && this.due.firstId === window) this.due.pop();
      await this.fire(window);
      const next = this.grid.after(window);
      if (this.panes.hasAny(this.spanOf(next))) this.queue(next);
    }
    await this.panes.release();
  }

  private queue(window: number): void {
    this.due.push(this.grid.endOf(window) - 1, window);
  }

  private fire(number: number): Promise<void> {
    const { time } = this.setup.space;
    const window = this.windowOf(number);
    return this.panes.forEachKey(this.spanOf(number), this.fn, (rows) => {
      if (!time.hadReached(rows.hash, window.end - 1)) this.fireKey(window, rows, false);
    });
  }

  /** Fires for one key those windows of a new record that the watermark has passed but not closed. */
  private async fireAgain(record: Entry, time: number, watermark: number): Promise<void> {
    for (const number of this.passedWindowsOf(this.grid, time, watermark)) {
      await this.panes.withKey(this.spanOf(number), record, (rows) =>
        this.fireKey(this.windowOf(number), rows, rows.lefts.length + rows.rights.length > 1),
      );
    }
  }

  private fireKey(window: Window, rows: KeyRows, isRefire: boolean): void {
    if (!this.fn.hasResults(rows.lefts.length, rows.rights.length) || !this.panes.fits(rows)) return;
    this.firing = rows;
    this.fn.fire(window, isRefire, rows.values(0), rows.values(1));
  }

  private spanOf(window: number): PaneSpan {
    return { firstPane: window, lastPane: window + this.grid.panesPerWindow - 1, endTime: this.grid.endOf(window) };
  }

  private windowOf(number: number): Window {
    return Object.freeze({ start: this.grid.startOf(number), end: this.grid.endOf(number) });
  }
}
