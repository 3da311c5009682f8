import { broken } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import {
  type Batch,
  ByteReader,
  ByteWriter,
  type Chunk,
  type Cursor,
  type Entry,
  endEntry,
  hashAt,
  keyBytesAt,
  lengthAt,
  preview,
  spellingAt,
  valueStartAt,
} from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { LogId } from '../checkpoint/saved-state.ts';
import type { Durable, Spillable, StateSpace } from '../state-space.ts';
import { Cell } from './cell.ts';
import { CellCache } from './cell-cache.ts';
import { CellStore } from './cell-store.ts';
import { RewriteSchedule } from './rewrite-schedule.ts';

const CELL_BYTES = 150;
/** How much is read, written or walked between two awaits. */
const STEP_BYTES = 2 ** 20;
const MIN_REWRITE_BYTES = 4 * 2 ** 20;

/** How a table's values are stored. */
export interface CellFormat<Value> {
  write(writer: ByteWriter, value: Value): void;
  read(reader: ByteReader): Value;
  memoryBytesOf(value: Value): number;
}

/** Works on the cell of an entry's key, which is good for that call. */
export type CellVisitor<Value> = (cell: Cell<Value>, entry: Entry) => void;

export interface TableHooks<Value> {
  /** Called for each version of a value that a restore reads. */
  onRestore?(cell: Cell<Value>, value: Value): void;
  /** For values that expire: the time to judge by, and a function that removes what has expired and says if any had. */
  readonly expiry?: { now(): number; prune(cell: Cell<Value>, value: Value): boolean };
}

/** A value for each key: a write-back cache in front of the store, checkpointed as a log of the keys that changed. */
export class KeyedTable<Value> implements Spillable, Durable {
  hotBytes = 0;
  readonly fixedBytes = 0;
  /** Kept only so that the compiler does not drop the reads that add up to it. */
  prefetchedBytes = 0;
  readonly rewrites: RewriteSchedule;
  private readonly log: ChangeLog;
  private readonly cache: CellCache<Value>;
  private readonly stored: CellStore;
  private readonly writer = new ByteWriter();
  private evictionHash: number;
  private rewrite: { hash: number; bytes: number } | undefined;
  /** About how much has changed since the last checkpoint. */
  private changedBytes = 0;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly format: CellFormat<Value>,
    private readonly hooks: TableHooks<Value>,
  ) {
    const { backend } = space;
    this.log = space.openLog(log, this);
    this.rewrites = new RewriteSchedule(space, log.name, this.log);
    this.cache = new CellCache(backend.firstHash, backend.endHash);
    this.stored = new CellStore(backend.store, backend.newStoreId());
    this.evictionHash = backend.firstHash;
    space.manage(this);
  }

  get diskBytes(): number {
    return this.stored.bytes;
  }

  horizonAt(): number {
    return Number.NEGATIVE_INFINITY;
  }

  /** Visits each entry of a batch with the cell of its key. */
  forEach(batch: Batch, visit: CellVisitor<Value>): Promise<void> {
    this.prefetch(batch);
    return this.space.forEach(batch, (entry) => this.withCell(entry, visit));
  }

  /** Visits one entry with the cell of its key. Returns a promise only if it has to wait for the disk. */
  withCell(entry: Cursor, visit: CellVisitor<Value>): void | Promise<void> {
    const cell = this.find(entry);
    return cell === undefined ? this.visitStored(entry, visit) : visit(cell, entry);
  }

  private async visitStored(entry: Cursor, visit: CellVisitor<Value>): Promise<void> {
    visit(await this.load(entry.rest), entry);
  }

  /** Undefined if the store has to be asked. */
  private find({ chunk, at }: EntryRef): Cell<Value> | undefined {
    const cell = this.cache.get(chunk, at);
    if (cell === undefined) return this.stored.bytes > 0 ? undefined : newCell(chunk, at);
    cell.wasUsed = true;
    return cell;
  }

  /**
   * Brings the cells of a batch's keys into the processor's cache. In a tight loop the misses overlap, where one by one
   * between calls of a user's function each would be waited for. It changes nothing.
   */
  prefetch(batch: Batch): void {
    let bytes = 0;
    for (const cell of this.cache.cellsNear(batch)) {
      if (cell.value !== undefined) bytes += cell.keyBytes.length + this.format.memoryBytesOf(cell.value);
    }
    this.prefetchedBytes = bytes;
  }

  /** Reads in one go the cell for a batch's first entry, and those for as many of the later ones as fit. */
  private async load({ chunk, start, end }: Batch): Promise<Cell<Value>> {
    await this.space.spillToBudget();
    const cells: Cell<Value>[] = [];
    let bytes = 0;
    for (let at = start; at < end && bytes < this.space.backend.keyLimitBytes; at += lengthAt(chunk, at)) {
      if (this.cache.get(chunk, at) !== undefined) continue;
      const cell = newCell<Value>(chunk, at);
      this.account(cell);
      cells.push(cell);
      bytes += this.stored.bytesAtMost(cell.hash);
    }
    const entries = await this.stored.read(cells);
    cells.forEach((cell, index) => {
      const entry = entries[index];
      if (entry !== undefined) this.fill(cell, entry);
    });
    return this.cache.get(chunk, start) ?? broken('a loaded cell is in the cache');
  }

  /** To be called after a cell's value was changed, set or removed. */
  changed(cell: Cell<Value>): void {
    if (cell.value === undefined && !cell.isInLog && this.stored.bytes === 0) this.forget(cell);
    else this.account(cell);
    if (!cell.differsFromLog) this.changedBytes += cell.memoryBytes;
    cell.differsFromLog = true;
    cell.differsFromStore = true;
    if (cell.memoryBytes <= this.space.backend.keyLimitBytes) return;
    this.prune(cell);
    if (cell.memoryBytes > this.space.backend.keyLimitBytes)
      throw this.space.tooLarge(`the state of the key ${preview(cell.key)}`);
  }

  restore(chunk: Chunk, at: number): void {
    let cell = this.cache.get(chunk, at);
    if (cell === undefined) {
      cell = newCell<Value>(chunk, at);
      if (this.stored.bytes > 0) this.stored.assumeStored(cell);
    }
    const value = readCellValue(this.format, { chunk, at });
    cell.value = value;
    cell.isInLog = value !== undefined;
    cell.differsFromStore = true;
    if (value === undefined && cell.storedBytes === 0) this.forget(cell);
    else this.account(cell);
    if (value !== undefined) this.hooks.onRestore?.(cell, value);
  }

  /** Evicts a quarter of the cache, sparing cells that were used since it last came by. */
  async spill(): Promise<void> {
    const { firstHash, endHash } = this.space.backend;
    const targetBytes = this.hotBytes * 0.75;
    while (this.hotBytes > targetBytes) {
      const until = this.stepFrom(this.evictionHash, Math.min(STEP_BYTES, this.hotBytes / 8));
      const cells = this.cache.select(this.evictionHash, until, (cell) => {
        const { wasUsed } = cell;
        cell.wasUsed = false;
        return !wasUsed;
      });
      this.evictionHash = until === endHash ? firstHash : until;
      for (const cell of cells) if (!this.evict(cell)) await this.log.flush();
      await this.stored.flush();
    }
  }

  async save(): Promise<void> {
    const { firstHash, endHash } = this.space.backend;
    if (this.rewrite === undefined && this.rewrites.isDue(this.hooks.expiry?.now() ?? 0)) {
      this.rewrites.begin();
      this.rewrite = { hash: firstHash, bytes: 0 };
    }
    // A rewrite is spread over checkpoints, at twice the pace of the changes so that it catches up with them.
    await this.rewriteSome(Math.max(MIN_REWRITE_BYTES, 2 * this.changedBytes));

    for (const cell of this.cache.select(firstHash, endHash, (cell) => cell.differsFromLog)) {
      if (!this.appendToLog(cell)) await this.log.flush();
      if (cell.value === undefined && cell.storedBytes === 0) this.forget(cell);
    }
    this.changedBytes = 0;
  }

  private async rewriteSome(quotaBytes: number): Promise<void> {
    const { rewrite } = this;
    if (rewrite === undefined) return;
    for (const stopBytes = rewrite.bytes + quotaBytes; rewrite.bytes < stopBytes; ) {
      const until = await this.loadRange(rewrite.hash, this.stepFrom(rewrite.hash, STEP_BYTES));
      const before = this.log.appendedBytes;
      for (const cell of this.cache.select(rewrite.hash, until, () => true)) {
        this.prune(cell);
        if (cell.value !== undefined && !this.appendToLog(cell)) await this.log.flush();
      }
      rewrite.bytes += this.log.appendedBytes - before;
      rewrite.hash = until;
      await this.space.spillToBudget();
      if (until < this.space.backend.endHash) continue;
      this.rewrites.finish(rewrite.bytes);
      this.rewrite = undefined;
      return;
    }
  }

  /** Brings the start of a range of hashes into the cache, and returns where that ends. */
  private async loadRange(firstHash: number, endHash: number): Promise<number> {
    if (this.stored.bytes === 0) return endHash;
    const scanned = await this.stored.scan(firstHash, endHash, STEP_BYTES / 4);
    for (const entry of scanned.entries) {
      if (this.cache.get(entry, 0) !== undefined) continue;
      const cell = newCell<Value>(entry, 0);
      cell.wasUsed = false;
      this.fill(cell, entry);
    }
    return scanned.endHash;
  }

  /** The end of a range of hashes that holds about so many bytes of the cache. */
  private stepFrom(hash: number, bytes: number): number {
    const { firstHash, endHash } = this.space.backend;
    return Math.min(endHash, hash + Math.ceil(((endHash - firstHash) * bytes) / Math.max(bytes, this.hotBytes)));
  }

  private prune(cell: Cell<Value>): void {
    if (cell.value !== undefined && this.hooks.expiry?.prune(cell, cell.value)) this.changed(cell);
  }

  /** Returns false when the log should be flushed. */
  private evict(cell: Cell<Value>): boolean {
    const hasRoom = !cell.differsFromLog || this.appendToLog(cell);
    if (cell.differsFromStore && cell.value !== undefined) this.stored.put(cell, this.encode(cell).take());
    else if (cell.differsFromStore && cell.storedBytes > 0) this.stored.put(cell, undefined);
    this.forget(cell);
    return hasRoom;
  }

  /** Returns false when the log should be flushed. An entry without a value deletes its key. */
  private appendToLog(cell: Cell<Value>): boolean {
    const isNews = cell.value !== undefined || cell.isInLog;
    cell.differsFromLog = false;
    cell.isInLog = cell.value !== undefined;
    return !isNews || this.log.append(this.encode(cell).chunk, 0);
  }

  private encode(cell: Cell<Value>): ByteWriter {
    this.writer.clear();
    cell.beginEntry(this.writer, 0);
    if (cell.value !== undefined) this.format.write(this.writer, cell.value);
    endEntry(this.writer, 0);
    return this.writer;
  }

  private fill(cell: Cell<Value>, entry: Chunk): void {
    cell.value = readCellValue(this.format, { chunk: entry, at: 0 });
    cell.storedBytes = entry.bytes.length;
    cell.isInLog = true;
    this.account(cell);
  }

  private account(cell: Cell<Value>): void {
    if (cell.memoryBytes === 0) this.cache.add(cell);
    const { value } = cell;
    const bytes = CELL_BYTES + cell.keyBytes.length + (value === undefined ? 0 : this.format.memoryBytesOf(value));
    this.hotBytes += bytes - cell.memoryBytes;
    cell.memoryBytes = bytes;
  }

  private forget(cell: Cell<Value>): void {
    if (cell.memoryBytes === 0) return;
    this.cache.remove(cell);
    this.hotBytes -= cell.memoryBytes;
    cell.memoryBytes = 0;
  }
}

function newCell<Value>(chunk: Chunk, at: number): Cell<Value> {
  return new Cell(hashAt(chunk, at), keyBytesAt(chunk, at), spellingAt(chunk, at));
}

/** The value in an entry of a table's log, or undefined if the entry deletes its key. */
export function readCellValue<Value>(format: CellFormat<Value>, { chunk, at }: EntryRef): Value | undefined {
  const start = valueStartAt(chunk, at);
  return start === at + lengthAt(chunk, at) ? undefined : format.read(new ByteReader(chunk, start));
}
