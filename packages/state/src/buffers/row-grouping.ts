import { outOfRange } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import { haveSameKey, lengthAt } from '@sangam/records';
import type { EntryList } from '../layout/entry-list.ts';
import { KeyRows } from './key-rows.ts';

/** Which entries to group. */
export interface Selection {
  /** Entries from this time on are left out. */
  readonly endTime: number;
  readonly firstHash: number;
  readonly endHash: number;
  /** A key that lacks a needed side may be skipped. */
  readonly needsLeft: boolean;
  readonly needsRight: boolean;
}

/** The lists that hold each side's entries. */
export type SideLists = readonly [EntryList[], EntryList[]];

/** A pane's entries end with their number in the order of arrival. */
export const ARRIVAL_BYTES = 8;

/** A hash join that works on the lists' index arrays, and touches an entry's bytes only to hand it out. */
export class RowGrouping {
  /** For each group: its hash, and the newest link of each side. A link's number is 1 more than its index. */
  private readonly groups: Int32Array;
  /** For each link: its list, the index of its entry, and the link before it. */
  private readonly links: Int32Array;
  private readonly slots: Int32Array;
  private groupCount = 0;
  private linkCount = 0;
  private nextGroup = 0;
  /** Entries whose key differs from that of the first with their hash. */
  private collisions: KeyRows | undefined = undefined;

  constructor(
    private readonly lists: SideLists,
    private readonly selection: Selection,
  ) {
    const { needsLeft, needsRight } = selection;
    const leftCount = countOf(lists[0]);
    const rightCount = countOf(lists[1]);
    const rightFirst = needsRight && (!needsLeft || rightCount < leftCount);
    const firstIsNeeded = needsLeft || needsRight;
    const mostGroups = firstIsNeeded ? (rightFirst ? rightCount : leftCount) : leftCount + rightCount;
    this.groups = new Int32Array(mostGroups * 3);
    this.links = new Int32Array((leftCount + rightCount) * 3);
    this.slots = new Int32Array(2 ** (33 - Math.clz32(mostGroups)));
    this.addSide(rightFirst ? 1 : 0, true);
    this.addSide(rightFirst ? 0 : 1, !firstIsNeeded);
  }

  next(): KeyRows | undefined {
    const { groups, selection } = this;
    if (this.collisions !== undefined) return this.settle(this.collisions);
    while (this.nextGroup < this.groupCount) {
      const at = this.nextGroup++ * 3;
      const left = groups[at + 1] ?? outOfRange();
      const right = groups[at + 2] ?? outOfRange();
      if ((left === 0 && selection.needsLeft) || (right === 0 && selection.needsRight)) continue;
      return this.settle(new KeyRows(this.follow(this.lists[0], left), this.follow(this.lists[1], right)));
    }
    return undefined;
  }

  private addSide(side: 0 | 1, mayStartGroup: boolean): void {
    this.lists[side].forEach((list, listIndex) => {
      this.addList(list, listIndex, side, mayStartGroup);
    });
  }

  private addList({ count, hashes, times }: EntryList, listIndex: number, side: number, mayStartGroup: boolean): void {
    const { groups, links, slots } = this;
    const { endTime, firstHash, endHash } = this.selection;
    const mask = slots.length - 1;
    for (let index = 0; index < count; index++) {
      const hash = hashes[index] ?? outOfRange();
      if (hash < firstHash || hash >= endHash || (times[index] ?? outOfRange()) >= endTime) continue;
      let slot = hash & mask;
      let group = slots[slot] ?? outOfRange();
      while (group !== 0 && groups[(group - 1) * 3] !== hash) {
        slot = (slot + 1) & mask;
        group = slots[slot] ?? outOfRange();
      }
      if (group === 0) {
        if (!mayStartGroup) continue;
        group = ++this.groupCount;
        slots[slot] = group;
        groups[(group - 1) * 3] = hash;
      }
      const head = (group - 1) * 3 + 1 + side;
      const link = this.linkCount++ * 3;
      links[link] = listIndex;
      links[link + 1] = index;
      links[link + 2] = groups[head] ?? outOfRange();
      groups[head] = this.linkCount;
    }
  }

  private follow(lists: EntryList[], newest: number): EntryRef[] {
    const { links } = this;
    let count = 0;
    for (let link = newest; link !== 0; link = links[link * 3 - 1] ?? outOfRange()) count++;
    const entries = new Array<EntryRef>(count);
    for (let link = newest; link !== 0; link = links[link * 3 - 1] ?? outOfRange()) {
      const list = lists[links[link * 3 - 3] ?? outOfRange()] ?? outOfRange();
      const index = links[link * 3 - 2] ?? outOfRange();
      entries[--count] = { chunk: list.chunkOf(index), at: list.offsetOf(index) };
    }
    return inArrivalOrder(entries);
  }

  /** Keeps the entries that share the first one's key, and sets the others aside for the next call. */
  private settle(group: KeyRows): KeyRows {
    const { lefts, rights, first } = group;
    this.collisions = undefined;
    if (allShareKey(lefts, first) && allShareKey(rights, first)) return group;
    const belongs = (entry: EntryRef): boolean => allShareKey([entry], first);
    const collides = (entry: EntryRef): boolean => !belongs(entry);
    this.collisions = new KeyRows(lefts.filter(collides), rights.filter(collides));
    return new KeyRows(lefts.filter(belongs), rights.filter(belongs));
  }
}

function countOf(lists: readonly EntryList[]): number {
  return lists.reduce((sum, list) => sum + list.count, 0);
}

function allShareKey(entries: readonly EntryRef[], first: EntryRef): boolean {
  for (const entry of entries) {
    if (entry !== first && !haveSameKey(entry.chunk, entry.at, first.chunk, first.at)) return false;
  }
  return true;
}

function arrivalOf({ chunk, at }: EntryRef): number {
  return chunk.view.getFloat64(at + lengthAt(chunk, at) - ARRIVAL_BYTES, true);
}

export function inArrivalOrder(entries: EntryRef[]): EntryRef[] {
  if (entries.length < 2) return entries;
  let last = Number.NEGATIVE_INFINITY;
  for (const entry of entries) {
    const arrival = arrivalOf(entry);
    if (arrival < last) return entries.sort((a, b) => arrivalOf(a) - arrivalOf(b));
    last = arrival;
  }
  return entries;
}
