import type { EntryRef } from '@sangam/records';
import { type Batch, ByteWriter, Chunk, Entry, lengthAt, sideAt, timeAt } from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { LogId } from '../checkpoint/saved-state.ts';
import { type ColdRun, ColdRunWriter, readBlocks } from '../layout/cold-run.ts';
import { TimeHeap } from '../layout/time-heap.ts';
import type { Spillable, StateSpace } from '../state-space.ts';
import { HotQueue } from './hot-queue.ts';

const BLOCK_BYTES = 16 * 1024;
const BATCH_BYTES = 64 * 1024;

/** How far a run has been taken. Its block is read only when its first entry is due. */
interface RunPosition {
  readonly run: ColdRun;
  block: number;
  chunk: Chunk | undefined;
  at: number;
}

export interface DueQueueOptions {
  /** Without it, the queue is left out of checkpoints. */
  readonly saved?: { readonly log: LogId; horizonAt(time: number): number };
  /** When an entry is due, if that is not its own time. */
  rankOf?(entry: Entry): number;
}

/** Entries that wait for their time to come. They leave in time order, and by arrival among equals. */
export class DueQueue implements Spillable {
  size = 0;
  private readonly log: ChangeLog | undefined;
  private readonly rankOf: (chunk: Chunk, at: number) => number;
  private readonly hot: HotQueue;
  private readonly cold = new TimeHeap();
  private readonly cursors = new Map<number, RunPosition>();
  private readonly taken = new ByteWriter();

  constructor(
    private readonly space: StateSpace,
    private readonly options: DueQueueOptions = {},
  ) {
    const { saved, rankOf } = options;
    const entry = new Entry();
    this.rankOf = rankOf === undefined ? timeAt : (chunk, at) => rankOf(entry.moveTo(chunk, at));
    this.hot = new HotQueue(this.rankOf);
    this.log =
      saved &&
      space.openLog(saved.log, {
        horizonAt: saved.horizonAt,
        save: () => this.save(),
        restore: (chunk, at) => {
          const list = this.hot.listOf(this.push({ chunk, at }, sideAt(chunk, at)));
          list.savedCount = list.count;
        },
      });
    space.manage(this);
  }

  get hotBytes(): number {
    return this.hot.memoryBytes;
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

  /** No entry is due before this. Infinity when the queue is empty. */
  get earliest(): number {
    return Math.min(this.hot.earliest, this.cold.earliest);
  }

  private hasDue(until: number): boolean {
    if (this.size === 0 || this.earliest > until) return false;
    this.hot.settle(until);
    return this.earliest <= until;
  }

  /** The entry comes out marked with `side`. Returns a ticket for `cancel`. */
  push({ chunk, at }: EntryRef, side: number): number {
    this.size++;
    return this.hot.push(chunk, at, side);
  }

  /** Withdraws an entry where that is cheap, so it may still come out. For a queue that is not saved, once a ticket. */
  cancel(ticket: number): void {
    if (this.hot.cancel(ticket)) this.size--;
  }

  /** Removes the entries that are due by `until`, those pushed meanwhile too, and hands them over in batches. */
  async drain(until: number, work: (batch: Batch) => Promise<void>): Promise<void> {
    while (this.hasDue(until)) {
      await work(await this.take(until));
      await this.space.spillToBudget();
    }
  }

  private async take(until: number): Promise<Batch> {
    while (this.hasDue(until) && this.taken.length < BATCH_BYTES) {
      // Among equal times, what is on disk arrived first.
      const cursor = this.cold.earliest <= this.hot.earliest ? this.cursors.get(this.cold.firstId) : undefined;
      if (cursor === undefined) {
        const { chunk, at } = this.hot.pop();
        this.takeEntry(chunk, at);
      } else if (cursor.chunk === undefined) {
        [cursor.chunk] = await readBlocks(this.space.backend.store, [cursor.run.keyOf(cursor.block)]);
        await cursor.run.dropBefore(cursor.block);
      } else if (!this.takeCold(cursor, cursor.chunk)) await cursor.run.drop();
    }
    const bytes = this.taken.take();
    return { chunk: new Chunk(bytes), start: 0, end: bytes.length };
  }

  async spill(): Promise<void> {
    await this.save();
    const id = this.space.backend.newStoreId();
    const writer = new ColdRunWriter(this.space.backend.store, id, BLOCK_BYTES);
    while (this.hot.size > 0) {
      this.hot.settle(Number.MAX_VALUE);
      const { chunk, at } = this.hot.pop();
      if (!writer.add(chunk, at, this.rankOf(chunk, at), 0)) await writer.flush();
    }
    const run = await writer.finish();
    this.cursors.set(id, { run, block: 0, chunk: undefined, at: 0 });
    this.cold.push(run.firstMajorOf(0), id);
  }

  private async save(): Promise<void> {
    const horizon = this.options.saved?.horizonAt(this.space.time.value);
    if (this.log === undefined || horizon === undefined) return;
    for (const list of this.hot.lists()) await this.log.appendNew(list, horizon);
  }

  private takeEntry(chunk: Chunk, at: number): void {
    this.taken.copy(chunk, at, lengthAt(chunk, at));
    this.size--;
  }

  /** Takes the entry under the first cursor. Returns false if it was the last of its run. */
  private takeCold(cursor: RunPosition, chunk: Chunk): boolean {
    const id = this.cold.pop();
    this.takeEntry(chunk, cursor.at);
    cursor.at += lengthAt(chunk, cursor.at);
    if (cursor.at < chunk.bytes.length) {
      this.cold.push(this.rankOf(chunk, cursor.at), id);
      return true;
    }
    cursor.chunk = undefined;
    cursor.at = 0;
    if (++cursor.block === cursor.run.blockCount) return !this.cursors.delete(id);
    this.cold.push(cursor.run.firstMajorOf(cursor.block), id);
    return true;
  }
}
