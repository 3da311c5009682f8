import type { AggregateOperation } from '@sangam/api';
import type { Batch, Entry, Side } from '@sangam/records';
import { Alarms, type Tally } from '@sangam/state';
import type { Held, OperatorSetup } from '../core/operator.ts';
import { readAlarm } from '../window/sessions.ts';
import type { WindowGrid } from '../window/window-grid.ts';
import { WindowOperator } from '../window/window-operator.ts';
import { Aggregation } from './aggregation.ts';
import { Block, readTick, Slice } from './block.ts';
import { type BlockCell, Blocks, type WindowParts } from './blocks.ts';
import { EarlyRows } from './early-rows.ts';

/**
 * Aggregates over tumbling, sliding and calendar windows. A record is added to one slice, and a window merges its
 * slices when it fires. Of the two blocks that a window may span, the later one that has a record in it fires it.
 */
export class FixedAggregate extends WindowOperator<AggregateOperation> {
  private readonly aggregation: Aggregation;
  private readonly blocks: Blocks;
  private readonly alarms: Alarms<Block>;
  private readonly early: EarlyRows | undefined;
  private readonly sliceCount: Tally;
  private readonly dueBlocks: Tally;
  /** A block outlives its last window by this, since the next block may fire that window at the same time. */
  private readonly lingerMs: number;

  constructor(
    setup: OperatorSetup<AggregateOperation, 'blocks'>,
    private readonly grid: WindowGrid,
  ) {
    super(setup);
    const { space, log, node } = setup;
    this.aggregation = new Aggregation(setup);
    this.blocks = new Blocks(space, log('blocks'), grid, this.aggregation, {
      onRestore: (entry) => {
        this.alarms.restore(entry, readAlarm(entry));
        this.early?.restore(entry, readTick(entry));
      },
    });
    this.alarms = new Alarms(space, this.blocks.table);
    this.sliceCount = space.tally('left');
    this.dueBlocks = space.tally('due');
    this.lingerMs = grid.panesPerWindow > 1 ? 1 : 0;
    // Opened in any case, so that a changed job may take up or drop early rows.
    const ticks = space.progress('ticks');
    const { emitEveryMs } = node.operation;
    if (emitEveryMs === null) return;
    this.early = new EarlyRows(setup, this.blocks, grid, { everyMs: emitEveryMs, ticks }, (cell, parts) =>
      this.emit(cell, parts, true),
    );
    this.clockTimer = this.early.after(this.clockTimer);
  }

  get hasPendingOutput(): boolean {
    return this.dueBlocks.total > 0;
  }

  protected get nextDueTime(): number {
    return this.alarms.earliest;
  }

  held(): Held {
    const { grid } = this;
    // With lateness, the earliest alarm may only be for letting go of a block.
    const isKnown = this.hasPendingOutput && this.latenessMs === 0;
    const nextWindowEnd = isKnown ? grid.endOf(grid.firstAfter(this.nextDueTime - 1)) : undefined;
    return { left: this.sliceCount.total, right: 0, windows: { nextWindowEnd } };
  }

  protected add(_side: Side, batch: Batch): Promise<void> {
    const { time } = this.setup.space;
    const timeOf = (record: Entry): number => this.timeOf(record, time.of(record.hash));
    return this.blocks.forEach(batch, timeOf, (cell, record) => this.addRecord(cell, record));
  }

  protected fireDue(time: number): Promise<void> {
    return this.alarms.ring(time, (cell, alarm) => this.onAlarm(cell, alarm));
  }

  private addRecord(cell: BlockCell, record: Entry): void | Promise<void> {
    const { grid } = this;
    const watermark = this.setup.space.time.of(cell.hash);
    const time = this.timeOf(record, watermark);
    const lastEnd = grid.endOf(grid.paneOf(time));
    if (time >= lastEnd || lastEnd - 1 <= this.closedAt(watermark)) return this.reject(0, record, watermark, lastEnd);

    cell.value ??= new Block();
    const block = cell.value;
    const start = grid.sliceOf(time);
    const slice = block.edit(start) ?? this.addSlice(cell, block, start, watermark);
    block.sliceBytes += this.aggregation.add(slice, record, time);
    this.early?.noteChange(cell, block, slice);
    this.blocks.table.changed(cell);
    if (time > watermark || this.latenessMs === 0) return;
    const passed = this.passedWindowsOf(grid, time, watermark);
    return this.blocks.forEachWindow(cell, block, passed, (parts) => this.emit(cell, parts, false));
  }

  private addSlice(cell: BlockCell, block: Block, start: number, watermark: number): Slice {
    const slice = block.insert(new Slice(this.aggregation, start));
    this.sliceCount.add(cell.hash, 1);
    this.schedule(cell, block, this.nextWindowOf(block, watermark));
    return slice;
  }

  private onAlarm(cell: BlockCell, time: number): void | Promise<void> {
    const { blocks, grid } = this;
    const block = cell.value;
    if (block?.alarm !== time) return;
    let next = this.nextWindowOf(block, time - 1);
    if (next !== undefined && grid.endOf(next) - 1 === time) {
      const parts = blocks.partsOf(cell, block, next);
      if (parts === undefined) return blocks.loadAround(cell, block).then((loaded) => this.onAlarm(loaded, time));
      // Once the next block has a record in a window, it has one in all that are left to this block.
      const isTakenOver = parts.later !== undefined && parts.later !== block && parts.later.first.start < parts.end;
      if (!isTakenOver) this.emit(cell, parts, false);
      next = isTakenOver ? undefined : this.nextWindowOf(block, time);
    }
    block.alarm = Number.POSITIVE_INFINITY;
    if (this.lastTimeOf(block) > this.closedAt(time - this.lingerMs)) this.schedule(cell, block, next);
    else {
      this.setDue(cell, block, false);
      this.sliceCount.add(cell.hash, -block.slices.length);
      cell.value = undefined;
    }
    blocks.table.changed(cell);
  }

  /** The first window after a time in which a block has a record. */
  private nextWindowOf(block: Block, time: number): number | undefined {
    const { grid } = this;
    const window = grid.firstAfter(time);
    const slice = block.firstFrom(grid.startOf(window));
    return slice && Math.max(window, grid.firstAfter(slice.start - 1));
  }

  /** The last millisecond of a block's last window. */
  private lastTimeOf({ last }: Block): number {
    return this.grid.endOf(this.grid.paneOf(last.start)) - 1;
  }

  /** Sets an alarm for a block's next window or, without one, for letting go of it. */
  private schedule(cell: BlockCell, block: Block, window: number | undefined): void {
    this.setDue(cell, block, window !== undefined);
    const time =
      window === undefined ? this.lastTimeOf(block) + this.latenessMs + this.lingerMs : this.grid.endOf(window) - 1;
    if (time >= block.alarm) return;
    block.alarm = time;
    this.alarms.set(cell, time);
  }

  private setDue(cell: BlockCell, block: Block, isDue: boolean): void {
    if (block.isDue !== isDue) this.dueBlocks.add(cell.hash, isDue ? 1 : -1);
    block.isDue = isDue;
  }

  private emit(cell: BlockCell, { start, end, summary }: WindowParts, isEarly: boolean): void {
    this.aggregation.emit(cell.key, start, end, summary, isEarly);
  }
}
