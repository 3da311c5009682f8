import { broken } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import { type Chunk, lengthAt, restampEntry, timeAt } from '@sangam/records';
import { EntryList } from '../layout/entry-list.ts';
import { TimeHeap } from '../layout/time-heap.ts';

const PAGE_COUNT = 2048;
/** A page that has no more than this left is worth shrinking. */
const SPARSE_COUNT = PAGE_COUNT / 16;

/** Entries that arrived together. It is let go when the last of them has left. */
class Page {
  list = new EntryList();
  waiting = 0;
  /** Whether its entries are in the heap. */
  isRanked = false;
  earliest = Number.POSITIVE_INFINITY;
  /** Marks the entries that were cancelled or taken. */
  gone: Uint8Array | undefined = undefined;
  /** Once it has shrunk, the index that each entry of its list first had. */
  private kept: number[] | undefined = undefined;

  constructor(readonly number: number) {}

  get isSparse(): boolean {
    return this.isRanked && this.kept === undefined && this.waiting <= SPARSE_COUNT;
  }

  markGone(index: number): void {
    if (this.kept !== undefined) return;
    this.gone ??= new Uint8Array(PAGE_COUNT);
    this.gone[index] = 1;
  }

  entryAt(firstIndex: number): EntryRef {
    const index = this.kept === undefined ? firstIndex : this.kept.indexOf(firstIndex);
    return { chunk: this.list.chunkOf(index), at: this.list.offsetOf(index) };
  }

  /** Keeps only the entries that still wait, so that a stray far in the future does not keep all the others. */
  shrink(): void {
    const { list, gone } = this;
    this.list = new EntryList();
    this.kept = [];
    this.gone = undefined;
    for (let index = 0; index < list.count; index++) {
      if (gone?.[index] === 1) continue;
      this.kept.push(index);
      this.list.append(list.chunkOf(index), list.offsetOf(index));
      if (index < list.savedCount) this.list.savedCount++;
    }
  }
}

/**
 * The part of a due queue that is in memory. Only the pages whose time has come have their entries in the heap, which
 * keeps it small enough for the processor's cache, and spares it the entries that are cancelled in time.
 */
export class HotQueue {
  size = 0;
  private readonly pages = new Map<number, Page>();
  private readonly entries = new TimeHeap();
  /** The full pages that are not ranked, by their earliest entry. */
  private readonly unranked = new TimeHeap();
  private open: Page | undefined = undefined;
  private pageCount = 0;
  private pagesBytes = 0;

  constructor(private readonly rankOf: (chunk: Chunk, at: number) => number) {}

  get memoryBytes(): number {
    return this.size === 0 ? 0 : this.pagesBytes + this.entries.memoryBytes;
  }

  /** No entry is due before this, and Infinity when there is none. `settle` makes it exact. */
  get earliest(): number {
    return this.size === 0 ? Number.POSITIVE_INFINITY : Math.min(this.entries.earliest, this.earliestUnranked);
  }

  private get earliestUnranked(): number {
    const { open } = this;
    return open === undefined || open.isRanked
      ? this.unranked.earliest
      : Math.min(this.unranked.earliest, open.earliest);
  }

  *lists(): Generator<EntryList> {
    for (const { list } of this.pages.values()) yield list;
  }

  /** Returns a ticket for `cancel`. */
  push(chunk: Chunk, at: number, side: number): number {
    const page = this.open ?? this.openPage();
    const { list } = page;
    this.pagesBytes -= list.memoryBytes;
    const index = list.append(chunk, at);
    this.pagesBytes += list.memoryBytes;
    restampEntry(list.chunkOf(index), list.offsetOf(index), lengthAt(chunk, at), timeAt(chunk, at), side);
    const rank = this.rankOf(list.chunkOf(index), list.offsetOf(index));
    const ticket = page.number * PAGE_COUNT + index;
    if (page.isRanked) this.entries.push(rank, ticket);
    else if (rank < page.earliest) page.earliest = rank;
    page.waiting++;
    this.size++;
    if (list.count === PAGE_COUNT) {
      if (!page.isRanked) this.unranked.push(page.earliest, page.number);
      this.open = undefined;
    }
    return ticket;
  }

  listOf(ticket: number): EntryList {
    return (this.pageOf(ticket) ?? broken('a queued entry has its page')).list;
  }

  /** Removes an entry if it is still here and not about to be due, and tells whether it did. Once for each ticket. */
  cancel(ticket: number): boolean {
    const page = this.pageOf(ticket);
    if (page === undefined || page.isRanked) return false;
    this.leave(page, ticket);
    return true;
  }

  /** Ranks the pages that could hold the next entry, if that is due by `until`. */
  settle(until: number): void {
    while (this.size > 0 && this.earliestUnranked <= Math.min(until, this.entries.earliest)) {
      const isFull = this.unranked.size > 0 && this.unranked.earliest === this.earliestUnranked;
      const page = isFull ? this.pages.get(this.unranked.pop()) : this.open;
      if (page === undefined) continue;
      const { list, gone } = page;
      page.isRanked = true;
      for (let index = 0; index < list.count; index++) {
        if (gone?.[index] === 1) continue;
        this.entries.push(this.rankOf(list.chunkOf(index), list.offsetOf(index)), page.number * PAGE_COUNT + index);
      }
    }
  }

  /** Removes the earliest entry, which `settle` must have reached. */
  pop(): EntryRef {
    const ticket = this.entries.pop();
    const page = this.pageOf(ticket) ?? broken('a queued entry has its page');
    this.leave(page, ticket);
    return page.entryAt(ticket % PAGE_COUNT);
  }

  private pageOf(ticket: number): Page | undefined {
    return this.pages.get(Math.floor(ticket / PAGE_COUNT));
  }

  private openPage(): Page {
    if (this.pageCount % 8 === 7) this.shrinkSparsePages();
    const page = new Page(this.pageCount++);
    this.open = page;
    this.pages.set(page.number, page);
    this.pagesBytes += page.list.memoryBytes;
    return page;
  }

  private shrinkSparsePages(): void {
    for (const page of this.pages.values()) {
      if (!page.isSparse) continue;
      this.pagesBytes -= page.list.memoryBytes;
      page.shrink();
      this.pagesBytes += page.list.memoryBytes;
    }
  }

  private leave(page: Page, ticket: number): void {
    page.markGone(ticket % PAGE_COUNT);
    this.size--;
    if (--page.waiting > 0) return;
    this.pages.delete(page.number);
    this.pagesBytes -= page.list.memoryBytes;
    if (page === this.open) this.open = undefined;
  }
}
