import type { FixedWindows, WindowOperation } from '@sangam/api';
import { type Batch, type Chunk, hashAt, keyAt, lengthAt, valueAt } from '@sangam/records';
import { type EntryRef, type KeyGroup, PaneBuffer, TimeHeap } from '@sangam/state';
import type { OperatorSetup } from '../operator.ts';
import type { Side } from '../side.ts';
import { type Window, WindowFunction } from './window-function.ts';
import { WindowGrid } from './window-grid.ts';
import { WindowOperator } from './window-operator.ts';

/** Tumbling and sliding windows. Records are only stored when they come; they are grouped by key when a window fires. */
export class FixedWindowOperator extends WindowOperator {
  private readonly grid: WindowGrid;
  private readonly panes: PaneBuffer;
  private readonly fn: WindowFunction;
  /** The next window to fire for each pane, by its last millisecond. Firing one queues the one after it. */
  private readonly due = new TimeHeap();
  private keyEntry: EntryRef | undefined;

  constructor(setup: OperatorSetup<WindowOperation>, windows: FixedWindows) {
    super(setup);
    const grid = new WindowGrid(windows);
    this.grid = grid;
    this.fn = new WindowFunction(setup, () => this.keyEntry && keyAt(this.keyEntry.chunk, this.keyEntry.at));
    this.panes = new PaneBuffer(setup.space, {
      paneOf: (time) => grid.paneOf(time),
      horizonAt: (time) => grid.startOf(grid.firstAfter(time - this.latenessMs)),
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

  bufferedRows(side: Side): number {
    return this.panes.counts[side];
  }

  protected async add(side: Side, { chunk, start, end }: Batch): Promise<void> {
    const { space, out } = this.setup;
    const { grid } = this;
    for (let at = start; at < end; at += lengthAt(chunk, at)) {
      const watermark = space.time.of(hashAt(chunk, at));
      const time = this.timeOf(chunk, at, watermark);
      const lastEnd = grid.endOf(grid.paneOf(time));
      if (time >= lastEnd || lastEnd - 1 + this.latenessMs <= watermark) {
        this.reject(side, chunk, at, watermark, lastEnd);
        if (out.mustPause()) await out.pause();
        continue;
      }
      this.panes.add(chunk, at, time, side);
      if (time <= watermark && this.latenessMs > 0) await this.fireAgain(chunk, at, time, watermark);
    }
  }

  protected async fireDue(time: number): Promise<void> {
    while (this.due.size > 0 && this.due.earliest <= time) {
      const window = this.due.pop();
      while (this.due.size > 0 && this.due.firstId === window) this.due.pop();
      await this.fire(window);
      if (this.panes.hasAny(this.grid.spanOf(window + 1))) this.queue(window + 1);
    }
    await this.panes.release();
  }

  private queue(window: number): void {
    this.due.push(this.grid.endOf(window) - 1, window);
  }

  private async fire(number: number): Promise<void> {
    const { time } = this.setup.space;
    const window = this.windowOf(number);
    const { needsLeft, needsRight } = this.fn;
    for await (const groups of this.panes.group(this.grid.spanOf(number), { needsLeft, needsRight })) {
      for (let group = groups.next(); group !== undefined; group = groups.next()) {
        const entry = group.lefts[0] ?? group.rights[0];
        if (entry === undefined || time.hadReached(hashAt(entry.chunk, entry.at), window.end - 1)) continue;
        const waiting = this.fireGroup(window, group, false);
        if (waiting !== undefined) await waiting;
      }
    }
  }

  /** Fires for one key those windows of a new record that the watermark has passed but not closed. */
  private async fireAgain(chunk: Chunk, at: number, time: number, watermark: number): Promise<void> {
    const { grid } = this;
    const last = Math.min(grid.paneOf(time), grid.firstAfter(watermark) - 1);
    for (let number = grid.firstAfter(Math.max(time - 1, watermark - this.latenessMs)); number <= last; number++) {
      const group = await this.panes.findKey(grid.spanOf(number), chunk, at);
      await this.fireGroup(this.windowOf(number), group, group.lefts.length + group.rights.length > 1);
    }
  }

  private fireGroup(window: Window, group: KeyGroup, isRefire: boolean): Promise<void> | undefined {
    const { lefts, rights } = group;
    if (!this.fn.hasResults(lefts.length, rights.length)) return undefined;
    this.panes.checkSize(group);
    this.keyEntry = lefts[0] ?? rights[0];
    return this.fn.fire(window, isRefire, lefts.map(decode), rights.map(decode));
  }

  private windowOf(number: number): Window {
    return Object.freeze({ start: this.grid.startOf(number), end: this.grid.endOf(number) });
  }
}

function decode({ chunk, at }: EntryRef): unknown {
  return valueAt(chunk, at);
}
