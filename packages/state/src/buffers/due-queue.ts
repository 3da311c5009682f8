import type { EntryRef } from '@sangam/records';
import { type Batch, ByteWriter, Chunk, Entry, lengthAt, sideAt, timeAt } from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { LogId } from '../checkpoint/saved-state.ts';
import type { Spillable, StateSpace } from '../state-space.ts';
import { ColdQueue } from './cold-queue.ts';
import { HotQueue } from './hot-queue.ts';

const BATCH_BYTES = 64 * 1024;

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
  private readonly cold: ColdQueue;
  private readonly taken = new ByteWriter();

  constructor(
    private readonly space: StateSpace,
    private readonly options: DueQueueOptions = {},
  ) {
    const { saved, rankOf } = options;
    const entry = new Entry();
    this.rankOf = rankOf === undefined ? timeAt : (chunk, at) => rankOf(entry.moveTo(chunk, at));
    this.hot = new HotQueue(this.rankOf);
    this.cold = new ColdQueue(space.backend, this.rankOf);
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
    return this.cold.memoryBytes;
  }

  get diskBytes(): number {
    return this.cold.diskBytes;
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
      if (!this.cold.isEmpty && this.cold.earliest <= this.hot.earliest) {
        const waiting = this.cold.step(this.takeEntry);
        if (waiting !== undefined) await waiting;
      } else {
        const { chunk, at } = this.hot.pop();
        this.takeEntry(chunk, at);
      }
    }
    const bytes = this.taken.take();
    return { chunk: new Chunk(bytes), start: 0, end: bytes.length };
  }

  async spill(): Promise<void> {
    await this.save();
    await this.cold.add(this.popAll());
  }

  private *popAll(): Generator<EntryRef> {
    while (this.hot.size > 0) {
      this.hot.settle(Number.MAX_VALUE);
      yield this.hot.pop();
    }
  }

  private async save(): Promise<void> {
    const horizon = this.options.saved?.horizonAt(this.space.time.value);
    if (this.log === undefined || horizon === undefined) return;
    for (const list of this.hot.lists()) await this.log.appendNew(list, horizon);
  }

  private readonly takeEntry = (chunk: Chunk, at: number): void => {
    this.taken.copy(chunk, at, lengthAt(chunk, at));
    this.size--;
  };
}
