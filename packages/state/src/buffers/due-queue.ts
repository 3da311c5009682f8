import { type Batch, ByteWriter, Chunk, lengthAt, restampEntry, sideAt, timeAt } from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import { type ColdRun, ColdRunWriter, readBlocks } from '../layout/cold-run.ts';
import { EntryList } from '../layout/entry-list.ts';
import { TimeHeap } from '../layout/time-heap.ts';
import type { Spillable, StateSpace } from '../state-space.ts';

const PAGE_COUNT = 2048;
const BLOCK_BYTES = 16 * 1024;
const BATCH_BYTES = 64 * 1024;

/** Entries that arrived together. It is let go when the last of them has been taken. */
interface Page {
  readonly number: number;
  readonly list: EntryList;
  waiting: number;
}

/** How far a run has been taken. Its block is read only when its first entry is due. */
interface Cursor {
  readonly run: ColdRun;
  block: number;
  chunk: Chunk | undefined;
  at: number;
}

export interface DueQueueOptions {
  /** Without it, the queue is left out of checkpoints. */
  readonly saved?: { readonly name: string; horizonAt(time: number): number };
  /** When an entry is due, if that is not its own time. */
  rankOf?(chunk: Chunk, at: number): number;
}

/** Entries that wait for their time to come. They leave in time order, and by arrival among equals. */
export class DueQueue implements Spillable {
  size = 0;
  private readonly log: ChangeLog | undefined;
  private readonly hot = new TimeHeap();
  private readonly pages = new Map<number, Page>();
  private open: Page | undefined;
  private pageCount = 0;
  private pagesBytes = 0;
  private readonly cold = new TimeHeap();
  private readonly cursors = new Map<number, Cursor>();
  private readonly taken = new ByteWriter();

  constructor(
    private readonly space: StateSpace,
    private readonly options: DueQueueOptions = {},
  ) {
    const { saved } = options;
    this.log =
      saved &&
      space.openLog(saved.name, {
        horizonAt: saved.horizonAt,
        save: () => this.save(),
        restore: (chunk, at) => {
          const { list } = this.append(chunk, at, sideAt(chunk, at));
          list.savedCount = list.count;
        },
      });
    space.manage(this);
  }

  get hotBytes(): number {
    return this.hot.size === 0 ? 0 : this.pagesBytes + this.hot.memoryBytes;
  }

  get fixedBytes(): number {
    let bytes = 0;
    for (const { run, chunk } of this.cursors.values()) bytes += run.memoryBytes + (chunk?.bytes.length ?? 0);
    return bytes;
  }

  get diskBytes(): number {
    let bytes = 0;
    for (const { run } of this.cursors.values()) bytes += run.diskBytes;
    return bytes;
  }

  /** Infinity when the queue is empty. */
  get earliest(): number {
    return Math.min(this.hot.earliest, this.cold.earliest);
  }

  hasDue(until: number): boolean {
    return this.size > 0 && this.earliest <= until;
  }

  /** The entry comes out marked with `side`. */
  push(chunk: Chunk, at: number, side: number): void {
    this.append(chunk, at, side);
  }

  /** Removes the next of the entries that are due by `until`, up to a batch's worth. */
  async take(until: number): Promise<Batch> {
    while (this.hasDue(until) && this.taken.length < BATCH_BYTES) {
      // Among equal times, what is on disk arrived first.
      const cursor = this.cold.earliest <= this.hot.earliest ? this.cursors.get(this.cold.firstId) : undefined;
      if (cursor === undefined) {
        const id = this.hot.pop();
        const { list } = this.leave(id);
        this.takeEntry(list.chunkOf(id % PAGE_COUNT), list.offsetOf(id % PAGE_COUNT));
      } else if (cursor.chunk === undefined) {
        [cursor.chunk] = await readBlocks(this.space.slot.store, [cursor.run.keyOf(cursor.block)]);
      } else if (!this.takeCold(cursor, cursor.chunk)) await cursor.run.drop();
    }
    const bytes = this.taken.take();
    return { chunk: new Chunk(bytes), start: 0, end: bytes.length };
  }

  async spill(): Promise<void> {
    await this.save();
    const id = this.space.slot.newStoreId();
    const writer = new ColdRunWriter(this.space.slot.store, id, BLOCK_BYTES);
    while (this.hot.size > 0) {
      const time = this.hot.earliest;
      const entry = this.hot.pop();
      const { list } = this.leave(entry);
      if (!writer.add(list.chunkOf(entry % PAGE_COUNT), list.offsetOf(entry % PAGE_COUNT), time, 0))
        await writer.flush();
    }
    const run = await writer.finish();
    this.cursors.set(id, { run, block: 0, chunk: undefined, at: 0 });
    this.cold.push(run.firstMajorOf(0), id);
  }

  private async save(): Promise<void> {
    const horizon = this.options.saved?.horizonAt(this.space.time.value);
    if (this.log === undefined || horizon === undefined) return;
    for (const { list } of this.pages.values()) await this.log.appendNew(list, horizon);
  }

  private dueTime(chunk: Chunk, at: number): number {
    return this.options.rankOf === undefined ? timeAt(chunk, at) : this.options.rankOf(chunk, at);
  }

  private append(chunk: Chunk, at: number, side: number): Page {
    let page = this.open;
    if (page === undefined || page.list.count === PAGE_COUNT) {
      page = { number: this.pageCount++, list: new EntryList(), waiting: 0 };
      this.open = page;
      this.pages.set(page.number, page);
    } else this.pagesBytes -= page.list.memoryBytes;
    const { list } = page;
    const index = list.append(chunk, at);
    restampEntry(list.chunkOf(index), list.offsetOf(index), lengthAt(chunk, at), timeAt(chunk, at), side);
    this.hot.push(this.dueTime(list.chunkOf(index), list.offsetOf(index)), page.number * PAGE_COUNT + index);
    this.pagesBytes += page.list.memoryBytes;
    page.waiting++;
    this.size++;
    return page;
  }

  /** Notes that an entry has left the heap, and returns its page. */
  private leave(id: number): Page {
    const page = this.pages.get(Math.floor(id / PAGE_COUNT));
    if (page === undefined) throw new Error('A queued entry has lost its page.');
    if (--page.waiting > 0) return page;
    this.pages.delete(page.number);
    this.pagesBytes -= page.list.memoryBytes;
    if (page === this.open) this.open = undefined;
    return page;
  }

  private takeEntry(chunk: Chunk, at: number): void {
    this.taken.copy(chunk, at, lengthAt(chunk, at));
    this.size--;
  }

  /** Takes the entry under the first cursor. Returns false if it was the last of its run. */
  private takeCold(cursor: Cursor, chunk: Chunk): boolean {
    const id = this.cold.pop();
    this.takeEntry(chunk, cursor.at);
    cursor.at += lengthAt(chunk, cursor.at);
    if (cursor.at < chunk.bytes.length) {
      this.cold.push(this.dueTime(chunk, cursor.at), id);
      return true;
    }
    cursor.chunk = undefined;
    cursor.at = 0;
    if (++cursor.block === cursor.run.blockCount) return !this.cursors.delete(id);
    this.cold.push(cursor.run.firstMajorOf(cursor.block), id);
    return true;
  }
}
