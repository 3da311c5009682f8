import { broken } from '@sangam/base';
import type { Batch, Entry } from '@sangam/records';
import { Cursor } from '@sangam/records';
import { type Cell, KeyedTable, type LogId, type StateSpace, SubKeys, type TableHooks } from '@sangam/state';
import type { WindowGrid } from '../window/window-grid.ts';
import { type Block, blockFormatOf } from './block.ts';
import { type Layout, Summary } from './summary.ts';

export type BlockCell = Cell<Block>;

/** One key's part in one window: the tail of one block and the head of the next, or only a head. */
export class WindowParts {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly earlier: Block | undefined,
    readonly later: Block | undefined,
  ) {}

  /** For a window that has a record. It is not to be changed. */
  get summary(): Summary {
    const tail = this.earlier?.from(this.start);
    const head = this.later?.before(this.end);
    if (tail === undefined || head === undefined) return tail ?? head ?? broken('a window that fires has a record');
    return new Summary(tail.layout).merge(tail).merge(head);
  }
}

/** The blocks of all keys. Each is a cell of its own, so a record costs the same however many windows its key has open. */
export class Blocks {
  readonly table: KeyedTable<Block>;
  private readonly subKeys: SubKeys;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly grid: WindowGrid,
    layout: Layout,
    hooks: TableHooks<Block>,
  ) {
    this.table = new KeyedTable(space, log, blockFormatOf(layout), hooks);
    this.subKeys = new SubKeys(space);
  }

  /** Visits each record of a batch with the block of its key and time. */
  forEach(
    batch: Batch,
    timeOf: (record: Entry) => number,
    visit: (cell: BlockCell, record: Entry) => void | Promise<void>,
  ): Promise<void> {
    const keys = this.subKeys.ofBatch(batch, (record) => this.blockOf(this.grid.paneOf(timeOf(record))));
    const record = new Cursor(batch);
    return this.table.forEach(keys, (cell) => (record.next() ? visit(cell, record) : broken('each key has a record')));
  }

  /** The parts of a window that meets a cell's block, or undefined if the other block has to be loaded first. */
  partsOf(cell: BlockCell, block: Block, window: number): WindowParts | undefined {
    const { grid } = this;
    const start = grid.startOf(window);
    const end = grid.endOf(window);
    if (window % grid.panesPerWindow === 0) return new WindowParts(start, end, undefined, block);
    const own = this.numberOf(block);
    const startsHere = this.blockOf(window) === own;
    const other = this.table.find(this.subKeys.sibling(cell, startsHere ? own + 1 : own - 1));
    if (other === undefined) return undefined;
    return startsHere
      ? new WindowParts(start, end, block, other.value)
      : new WindowParts(start, end, other.value, block);
  }

  /** Visits some windows that meet a block. The block is only read, so it stays right if its cell is evicted meanwhile. */
  async forEachWindow(
    cell: BlockCell,
    block: Block,
    windows: Iterable<number>,
    visit: (parts: WindowParts) => void,
  ): Promise<void> {
    const { backpressure } = this.space;
    for (const window of windows) {
      let parts = this.partsOf(cell, block, window);
      if (parts === undefined) {
        await this.loadAround(cell, block);
        parts = this.partsOf(cell, block, window) ?? broken('a block that was loaded is in memory');
      }
      visit(parts);
      if (backpressure.mustPause()) await backpressure.pause();
    }
  }

  /** Loads the blocks on both sides of one. Making room may evict its cell, so this gives the cell to go on with. */
  async loadAround(cell: BlockCell, block: Block): Promise<BlockCell> {
    const own = this.numberOf(block);
    await this.table.load([own - 1, own, own + 1].map((number) => this.subKeys.keptSibling(cell, number)));
    return this.table.find(this.subKeys.sibling(cell, own)) ?? broken('a cell that was loaded is in memory');
  }

  private numberOf({ first }: Block): number {
    return this.blockOf(this.grid.paneOf(first.start));
  }

  private blockOf(pane: number): number {
    return Math.floor(pane / this.grid.panesPerWindow);
  }
}
