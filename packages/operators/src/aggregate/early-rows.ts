import type { AggregateOperation } from '@sangam/api';
import type { EntryRef } from '@sangam/records';
import { Alarms, type Progress } from '@sangam/state';
import type { ClockTimer, OperatorSetup } from '../core/operator.ts';
import type { WindowGrid } from '../window/window-grid.ts';
import type { Block, Slice } from './block.ts';
import type { BlockCell, Blocks, WindowParts } from './blocks.ts';

interface Pace {
  readonly everyMs: number;
  /** The next tick. It never falls, even if the job goes on where the clock is behind. */
  readonly ticks: Progress;
}

/**
 * Gives, at each multiple of a pace on the clock, the open windows that have changed since the last. Of the two blocks
 * that a window may span, the later one that has a change in it gives it.
 */
export class EarlyRows {
  private readonly alarms: Alarms<Block>;

  constructor(
    private readonly setup: OperatorSetup<AggregateOperation>,
    private readonly blocks: Blocks,
    private readonly grid: WindowGrid,
    private readonly pace: Pace,
    private readonly emit: (cell: BlockCell, parts: WindowParts) => void,
  ) {
    this.alarms = new Alarms(setup.space, blocks.table);
  }

  /** A timer for early rows and for `own`, which goes first so that a window which ends at a tick gives no early row. */
  after(own: ClockTimer | undefined): ClockTimer {
    return {
      nextTime: () => Math.min(this.alarms.earliest, own?.nextTime() ?? Number.POSITIVE_INFINITY),
      fire: async () => {
        await own?.fire();
        const { everyMs, ticks } = this.pace;
        const now = this.setup.clock.now();
        ticks.advance(Math.max(ticks.highest, (Math.floor(now / everyMs) + 1) * everyMs));
        await this.alarms.ring(now, (cell, tick) => this.onTick(cell, tick));
      },
    };
  }

  restore(entry: EntryRef, tick: number): void {
    if (tick !== Number.POSITIVE_INFINITY) this.alarms.restore(entry, tick);
  }

  /** The timer fires before each batch, so the next tick is known. */
  noteChange(cell: BlockCell, block: Block, slice: Slice): void {
    slice.tick = this.pace.ticks.value;
    if (block.tick <= slice.tick) return;
    block.tick = slice.tick;
    this.alarms.set(cell, block.tick);
  }

  private onTick(cell: BlockCell, tick: number): void | Promise<void> {
    const block = cell.value;
    if (block?.tick !== tick) return;
    block.tick = Number.POSITIVE_INFINITY;
    this.blocks.table.changed(cell);
    const windows = this.changedWindowsOf(block, tick, this.setup.space.time.of(cell.hash));
    let laterChange: number | undefined;
    return this.blocks.forEachWindow(cell, block, windows, (parts) => {
      if (parts.later !== undefined && parts.later !== block) {
        laterChange ??= parts.later.slices.find((slice) => slice.tick >= tick)?.start ?? Number.POSITIVE_INFINITY;
        if (laterChange < parts.end) return;
      }
      this.emit(cell, parts);
    });
  }

  private *changedWindowsOf({ slices }: Block, tick: number, watermark: number): Generator<number> {
    const { grid } = this;
    let window = grid.firstAfter(watermark);
    for (const slice of slices) {
      if (slice.tick < tick) continue;
      const last = grid.paneOf(slice.start);
      for (window = Math.max(window, grid.firstAfter(slice.start - 1)); window <= last; window = grid.after(window)) {
        yield window;
      }
    }
  }
}
