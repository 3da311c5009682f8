import { broken, outOfRange } from '@sangam/base';
import {
  type Batch,
  ByteWriter,
  type Chunk,
  Cursor,
  Entry,
  type EntryRef,
  endEntry,
  hashAt,
  keyBytesAt,
  lengthAt,
  preview,
  spellingAt,
} from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { LogId } from '../checkpoint/saved-state.ts';
import type { Durable, Spillable, StateSpace } from '../state-space.ts';
import { Cell } from './cell.ts';
import { CellCache } from './cell-cache.ts';
import { type CellFormat, readChain } from './cell-format.ts';
import { type Chain, isDeletion, isPatch, markAsPatch } from './chain.ts';
import { ChangedRanges } from './changed-ranges.ts';
import { LogRewriter, type Rewritable, STEP_BYTES, stepFrom } from './log-rewriter.ts';
import type { RewriteSchedule } from './rewrite-schedule.ts';
import { TableStore } from './table-store.ts';

const CELL_BYTES = 160;
/** A smaller value is always written whole. */
const MIN_PATCHED_BYTES = 1024;
/** A value is written whole once its patches outweigh it. Applying one costs about as much as reading this much. */
const PATCH_WEIGHT_BYTES = 256;

/** Works on the cell of an entry's key, which is good for that call. Returns a promise only if it has to wait for the disk. */
export type CellVisitor<Value> = (cell: Cell<Value>, entry: Entry) => void | Promise<void>;

export interface TableHooks<Value> {
  /** Called for each value and patch that a restore reads, undecoded. Later ones may replace it. */
  onRestore?(entry: Entry, isPatch: boolean): void;
  /** Called before a changed value is written. */
  beforeWrite?(cell: Cell<Value>, value: Value): void;
  readonly expiry?: {
    /** The time to judge by. */
    now(): number;
    /** Whether any value can expire. If not, a rewrite need not decode them. */
    isActive(): boolean;
    /** Removes what has expired, and tells whether anything had. */
    prune(cell: Cell<Value>, value: Value): boolean;
  };
}

/** A value for each key: a write-back cache of decoded values in front of the store, checkpointed as a log of changes. */
export class KeyedTable<Value> implements Spillable, Durable, Rewritable {
  hotBytes = 0;
  readonly fixedBytes = 0;
  readonly diskBytes = 0;
  /** Kept only so that the compiler does not drop the reads that add up to it. */
  prefetched = 0;
  readonly rewrites: RewriteSchedule;
  private readonly log: ChangeLog;
  private readonly cache: CellCache<Value>;
  private readonly changedRanges: ChangedRanges;
  private readonly store: TableStore;
  private readonly rewriter: LogRewriter;
  private readonly writer = new ByteWriter();
  private readonly restored = new Entry();
  private evictionHash: number;
  private savedBytes = 0;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly format: CellFormat<Value>,
    private readonly hooks: TableHooks<Value>,
  ) {
    const { backend } = space;
    this.log = space.openLog(log, this);
    this.cache = new CellCache(backend.firstHash, backend.endHash);
    this.changedRanges = new ChangedRanges(backend.firstHash, backend.endHash);
    this.store = new TableStore(backend);
    this.rewriter = new LogRewriter(space, log.name, this.log, this.store, this);
    this.rewrites = this.rewriter.schedule;
    this.evictionHash = backend.firstHash;
    space.manage(this);
    space.manage(this.store);
  }

  /** Visits each entry of a batch with the cell of its key. */
  forEach(batch: Batch, visit: CellVisitor<Value>): Promise<void> {
    this.prefetch(batch);
    return this.space.forEach(batch, (entry) => this.withCell(entry, visit));
  }

  /** Visits one entry with the cell of its key. Returns a promise only if it has to wait for the disk. */
  withCell(entry: Cursor, visit: CellVisitor<Value>): void | Promise<void> {
    const cell = this.find(entry);
    return cell === undefined ? this.visitFromDisk(entry, visit) : visit(cell, entry);
  }

  /**
   * Brings the cells of a batch's keys into the processor's cache. In a tight loop the misses overlap, where one by one
   * between calls of a user's function each would be waited for. It changes nothing.
   */
  prefetch(batch: Batch): void {
    const { format } = this;
    const cells = this.cache.cellsNear(batch);
    let sum = 0;
    for (const { keyBytes, value } of cells)
      if (value !== undefined) sum += keyBytes.length + format.memoryBytesOf(value);
    if (format.touch !== undefined) for (const { value } of cells) if (value !== undefined) sum += format.touch(value);
    this.prefetched = sum;
  }

  /** The cell of a key, or undefined if the disk has to be asked with `load`. */
  find({ chunk, at }: EntryRef): Cell<Value> | undefined {
    const cell = this.cache.get(chunk, at);
    if (cell !== undefined) {
      cell.wasUsed = true;
      return cell;
    }
    if (this.store.isEmpty) return newCell(chunk, at);
    const chain = this.store.find(chunk, at);
    return chain && (chain.length === 0 ? newCell(chunk, at) : this.fill(newCell(chunk, at), chain));
  }

  /**
   * Brings the cells of some keys into memory, where `find` then has them. It first makes room, so a cell from before
   * the call is no longer good. After `least` keys, it stops once they add up to the limit of one key's state.
   */
  async load(wanted: Iterable<EntryRef>, least = Number.POSITIVE_INFINITY): Promise<void> {
    await this.space.spillToBudget();
    const keys: EntryRef[] = [];
    const cells: Cell<Value>[] = [];
    let bytes = 0;
    for (const { chunk, at } of wanted) {
      if (bytes >= this.space.backend.keyLimitBytes && keys.length >= least) break;
      if (this.cache.get(chunk, at) !== undefined || this.store.find(chunk, at) !== undefined) continue;
      const cell = newCell<Value>(chunk, at);
      this.account(cell);
      cells.push(cell);
      keys.push({ chunk, at });
      bytes += this.store.bytesToRead(cell.hash);
    }
    for (const [index, chain] of (await this.store.read(keys)).entries())
      this.fill(cells[index] ?? outOfRange(), chain);
  }

  /** To be called after a cell's value was changed, set or removed. */
  changed(cell: Cell<Value>): void {
    const wasLarge = cell.memoryBytes > this.space.largeKeys.fromBytes;
    cell.differsFromLog = true;
    this.changedRanges.mark(cell.hash);
    if (cell.value === undefined && cell.loggedBytes === 0) this.forget(cell);
    else this.account(cell);
    if (wasLarge || cell.memoryBytes > this.space.largeKeys.fromBytes) this.checkSize(cell);
  }

  horizonAt(): number {
    return Number.NEGATIVE_INFINITY;
  }

  /** Nothing is decoded until its key comes up again. */
  restore(chunk: Chunk, at: number): void {
    this.store.add(chunk, at);
    if (!isDeletion(chunk, at)) this.hooks.onRestore?.(this.restored.moveTo(chunk, at), isPatch(chunk, at));
  }

  /** Evicts a quarter of the cache, sparing cells that were used since it last came by. */
  async spill(): Promise<void> {
    const { backend } = this.space;
    const targetBytes = this.hotBytes * 0.75;
    while (this.hotBytes > targetBytes) {
      const until = stepFrom(backend, this.evictionHash, Math.min(STEP_BYTES / this.hotBytes, 1 / 8));
      const cells = this.cache.select(this.evictionHash, until, (cell) => {
        const { wasUsed } = cell;
        cell.wasUsed = false;
        return !wasUsed;
      });
      this.evictionHash = until === backend.endHash ? backend.firstHash : until;
      for (const cell of cells) if (!this.evict(cell)) await this.log.flush();
    }
  }

  async save(): Promise<void> {
    for (const [firstHash, endHash] of this.changedRanges.take()) {
      for (const cell of this.cache.select(firstHash, endHash, (cell) => cell.differsFromLog)) {
        if (!this.saveCell(cell, 'or patch')) await this.log.flush();
      }
    }
    await this.rewriter.step(this.hooks.expiry?.now() ?? 0, this.log.appendedBytes - this.savedBytes);
    this.savedBytes = this.log.appendedBytes;
    await this.store.reclaim();
  }

  async rewriteRange(firstHash: number, endHash: number, chains: Chain[]): Promise<number> {
    const mayExpire = this.hooks.expiry?.isActive() ?? false;
    const uncached: Chain[] = [];
    for (const chain of chains) {
      const { chunk, at } = chain[0] ?? outOfRange();
      if (this.cache.get(chunk, at) !== undefined) continue;
      if (mayExpire) this.fill(newCell<Value>(chunk, at), chain).wasUsed = false;
      else uncached.push(chain);
    }
    let liveBytes = await this.rewriter.copy(uncached);
    for (const cell of this.cache.select(firstHash, endHash, () => true)) {
      if (mayExpire) this.prune(cell);
      if (!this.saveCell(cell, 'whole')) await this.log.flush();
      liveBytes += cell.loggedBytes;
    }
    return liveBytes;
  }

  /** Reads in one go the cell of this entry, and those of as many of the batch's later ones as fit. */
  private async visitFromDisk(entry: Cursor, visit: CellVisitor<Value>): Promise<void> {
    await this.load(entriesOf(entry.rest), 1);
    await visit(this.find(entry) ?? broken('a cell that was read is in memory'), entry);
  }

  private fill(cell: Cell<Value>, chain: Chain): Cell<Value> {
    cell.value = readChain(this.format, chain);
    for (const { chunk, at } of chain) noteLogged(cell, chunk, at);
    this.track(cell);
    this.account(cell);
    return cell;
  }

  private checkSize(cell: Cell<Value>): void {
    const { largeKeys, backend } = this.space;
    if (cell.memoryBytes > backend.keyLimitBytes) this.prune(cell);
    largeKeys.note(cell.keyBytes, cell.memoryBytes, () => cell.key);
    if (cell.memoryBytes > backend.keyLimitBytes)
      throw this.space.tooLarge(`the state of the key ${preview(cell.key)}`);
  }

  private prune(cell: Cell<Value>): void {
    if (cell.value !== undefined && this.hooks.expiry?.prune(cell, cell.value)) this.changed(cell);
  }

  /** Logs a cell that stays in the cache, unless it is deleted. Returns false when the log should be flushed. */
  private saveCell(cell: Cell<Value>, form: 'whole' | 'or patch'): boolean {
    if (cell.value === undefined) return this.evict(cell);
    cell.isStoreBehind ||= cell.differsFromLog;
    const hasRoom = this.appendToLog(cell, form);
    this.track(cell);
    this.account(cell);
    return hasRoom;
  }

  /** Returns false when the log should be flushed. */
  private evict(cell: Cell<Value>): boolean {
    const isNews = cell.differsFromLog && (cell.value !== undefined || cell.loggedBytes > 0);
    const hasRoom = !isNews || this.appendToLog(cell, cell.isStoreBehind ? 'whole' : 'or patch');
    if (!isNews && cell.isStoreBehind) this.encode(cell);
    if (isNews || cell.isStoreBehind) this.store.add(this.writer.chunk, 0);
    this.forget(cell);
    return hasRoom;
  }

  /** Leaves the entry in `writer`. Returns false when the log should be flushed. */
  private appendToLog(cell: Cell<Value>, form: 'whole' | 'or patch'): boolean {
    const { loggedBytes } = cell;
    if (cell.value !== undefined && cell.differsFromLog) this.hooks.beforeWrite?.(cell, cell.value);
    if (form === 'whole' || !this.encodePatch(cell)) this.encode(cell);
    cell.differsFromLog = false;
    noteLogged(cell, this.writer.chunk, 0);
    this.rewrites.noteLive(cell.hash, cell.loggedBytes - loggedBytes);
    return this.log.append(this.writer.chunk, 0);
  }

  private encode(cell: Cell<Value>): void {
    const { writer } = this;
    writer.clear();
    cell.beginEntry(writer, 0);
    if (cell.value !== undefined) this.format.write(writer, cell.value);
    endEntry(writer, 0);
  }

  private encodePatch(cell: Cell<Value>): boolean {
    const { writer } = this;
    const { value, loggedBytes, patchBytes } = cell;
    if (value === undefined || loggedBytes < MIN_PATCHED_BYTES || patchBytes >= loggedBytes) return false;
    writer.clear();
    cell.beginEntry(writer, 0);
    if (!this.format.patches?.write(writer, value)) return false;
    endEntry(writer, 0);
    markAsPatch(writer.chunk, 0);
    return true;
  }

  private track({ value, loggedBytes }: Cell<Value>): void {
    if (value !== undefined && loggedBytes >= MIN_PATCHED_BYTES) this.format.patches?.track(value);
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

function* entriesOf(batch: Batch): Generator<EntryRef> {
  for (const cursor = new Cursor(batch); cursor.next(); ) yield cursor;
}

function newCell<Value>(chunk: Chunk, at: number): Cell<Value> {
  return new Cell(hashAt(chunk, at), keyBytesAt(chunk, at), spellingAt(chunk, at));
}

function noteLogged(cell: Cell<unknown>, chunk: Chunk, at: number): void {
  if (isPatch(chunk, at)) cell.patchBytes += lengthAt(chunk, at) + PATCH_WEIGHT_BYTES;
  else {
    cell.loggedBytes = isDeletion(chunk, at) ? 0 : lengthAt(chunk, at);
    cell.patchBytes = 0;
  }
}
