import { outOfRange } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import { type Chunk, hashAt, haveSameKey } from '@sangam/records';
import { doubledInts, type EntryList } from './entry-list.ts';
import { TimePages } from './time-pages.ts';

/** A key with more entries than this gets them sorted by time, so that a look-up costs only what it finds. */
export const LONGEST_CHAIN = 16;
const PAGED_BYTES_EACH = 12;

const chain = new Int32Array(LONGEST_CHAIN);

/** Finds a list's entries by key and time. */
export class KeyTimeIndex {
  /** Open addressing over pairs of hash and head. A head is 0 for none, an entry's index + 1, or -1 - a pages' index. */
  private slots = new Int32Array(32);
  private usedSlots = 0;
  /** For each entry, the head that it displaced, and the length of the chain that it starts. */
  private links = new Int32Array(16);
  private readonly paged: TimePages[] = [];
  private pagedCount = 0;
  private indexedCount = 0;

  constructor(private readonly list: EntryList) {}

  get memoryBytes(): number {
    return 4 * (this.slots.length + this.links.length) + this.pagedCount * PAGED_BYTES_EACH;
  }

  /** Indexes what the list has gained. */
  catchUp(): void {
    while (this.indexedCount < this.list.count) this.add(this.indexedCount++);
  }

  /**
   * Adds to `found` the entries that have the key of the given one and a time from `from` to `to` inclusive, until it
   * holds `limit`. The array is made only when there is something to put in it.
   */
  find(
    chunk: Chunk,
    at: number,
    from: number,
    to: number,
    limit: number,
    found: EntryRef[] | undefined,
  ): EntryRef[] | undefined {
    let head = this.slots[this.slotOf(hashAt(chunk, at)) + 1] ?? outOfRange();
    if (head === 0) return found;
    if (head < 0) return this.findInPages(this.pagesOf(head), chunk, at, from, to, limit, found);
    let count = 0;
    for (; head > 0; head = this.links[(head - 1) * 2] ?? outOfRange()) {
      const time = this.list.timeOf(head - 1);
      if (time >= from && time <= to) chain[count++] = head - 1;
    }
    let result = found;
    while (count > 0 && (result === undefined || result.length < limit)) {
      result = this.collect(chain[--count] ?? outOfRange(), chunk, at, result);
    }
    return result;
  }

  private findInPages(
    pages: TimePages,
    chunk: Chunk,
    at: number,
    from: number,
    to: number,
    limit: number,
    found: EntryRef[] | undefined,
  ): EntryRef[] | undefined {
    let result = found;
    pages.visit(from, to, (index) => {
      result = this.collect(index, chunk, at, result);
      return result === undefined || result.length < limit;
    });
    return result;
  }

  private collect(index: number, chunk: Chunk, at: number, found: EntryRef[] | undefined): EntryRef[] | undefined {
    const entry = { chunk: this.list.chunkOf(index), at: this.list.offsetOf(index) };
    if (!haveSameKey(entry.chunk, entry.at, chunk, at)) return found;
    if (found === undefined) return [entry];
    found.push(entry);
    return found;
  }

  private pagesOf(head: number): TimePages {
    return this.paged[-1 - head] ?? outOfRange();
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== hash) slot = (slot + 2) & mask;
    return slot;
  }

  private add(index: number): void {
    if (index * 2 === this.links.length) this.links = doubledInts(this.links);
    const hash = this.list.hashOf(index);
    const slot = this.slotOf(hash);
    const head = this.slots[slot + 1] ?? outOfRange();
    if (head < 0) {
      this.pagesOf(head).add(index);
      this.pagedCount++;
      return;
    }
    const length = head === 0 ? 1 : (this.links[(head - 1) * 2 + 1] ?? outOfRange()) + 1;
    this.links[index * 2] = head;
    this.links[index * 2 + 1] = length;
    this.slots[slot] = hash;
    this.slots[slot + 1] = length > LONGEST_CHAIN ? this.page(index) : index + 1;
    if (head === 0 && ++this.usedSlots * 4 > this.slots.length) this.growSlots();
  }

  /** Moves a chain into pages, and returns its new head. */
  private page(newest: number): number {
    const indexes: number[] = [];
    for (let head = newest + 1; head > 0; head = this.links[(head - 1) * 2] ?? outOfRange()) indexes.push(head - 1);
    const pages = new TimePages(this.list);
    for (const index of indexes.reverse()) pages.add(index);
    this.pagedCount += 2 * indexes.length;
    return -this.paged.push(pages);
  }

  private growSlots(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (let slot = 0; slot < old.length; slot += 2) {
      const head = old[slot + 1] ?? outOfRange();
      if (head === 0) continue;
      const hash = old[slot] ?? outOfRange();
      const target = this.slotOf(hash);
      this.slots[target] = hash;
      this.slots[target + 1] = head;
    }
  }
}
