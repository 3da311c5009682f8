import { outOfRange } from '@sangam/base';
import { type Chunk, type EntryRef, hashAt, haveSameKey, lengthAt } from '@sangam/records';
import { doubledInts, EntryList } from '../layout/entry-list.ts';
import { sortByHashAndTime } from '../layout/sort-entries.ts';
import { isDeletion, isPatch } from './chain.ts';

const MIN_BUCKETS = 16;
/** The link of an entry that a later one has replaced. */
const REPLACED = -1;

/** A table's entries in memory, undecoded, found by key. Its buckets are in hash order, so that a range can be walked. */
export class EntrySet {
  readonly list = new EntryList();
  count = 0;
  deletions = 0;
  liveBytes = 0;
  replacedBytes = 0;
  /** The newest entry of each bucket, and for each entry the one before it. Each is an index plus 1, or 0 for none. */
  private heads = new Int32Array(MIN_BUCKETS);
  private links = new Int32Array(MIN_BUCKETS);
  private bucketsPerHash: number;

  constructor(
    private readonly firstHash: number,
    private readonly endHash: number,
  ) {
    this.bucketsPerHash = MIN_BUCKETS / (endHash - firstHash);
  }

  get memoryBytes(): number {
    return this.list.count === 0 ? 0 : this.list.memoryBytes + 4 * (this.heads.length + this.links.length);
  }

  /** `hasOlder` tells whether the key may have entries elsewhere. If not, a deletion need not be kept. */
  add(chunk: Chunk, at: number, hasOlder: boolean): void {
    if (!isPatch(chunk, at)) this.removeKeyOf(chunk, at);
    if (isDeletion(chunk, at)) {
      if (!hasOlder) return;
      this.deletions++;
    }
    const index = this.list.append(chunk, at);
    if (index === this.links.length) this.links = doubledInts(this.links);
    this.liveBytes += lengthAt(chunk, at);
    this.link(index);
    if (++this.count > this.heads.length) this.grow();
  }

  /** The entries of a key that still count, oldest first. */
  find(chunk: Chunk, at: number): EntryRef[] {
    const found: EntryRef[] = [];
    const hash = hashAt(chunk, at);
    for (let link = this.headOf(hash); link !== 0; link = this.links[link - 1] ?? outOfRange()) {
      if (this.hasKey(link - 1, hash, chunk, at)) found.push(this.entryAt(link - 1));
    }
    return found.length > 1 ? found.reverse() : found;
  }

  /** The entries that still count within a range of hashes. Those of one key are oldest first. */
  select(firstHash: number, endHash: number): EntryRef[] {
    const found: EntryRef[] = [];
    const lastBucket = this.bucketOf(endHash - 1);
    for (let bucket = this.bucketOf(firstHash); bucket <= lastBucket; bucket++) {
      for (let link = this.heads[bucket] ?? outOfRange(); link !== 0; link = this.links[link - 1] ?? outOfRange()) {
        const hash = this.list.hashOf(link - 1);
        if (hash >= firstHash && hash < endHash) found.push(this.entryAt(link - 1));
      }
    }
    return found.reverse();
  }

  /** The indexes in `list` of the entries that still count, by hash and then by arrival. */
  sorted(): Int32Array {
    const order = sortByHashAndTime(this.list);
    return this.count === order.length ? order : order.filter((index) => this.links[index] !== REPLACED);
  }

  /** A copy without the entries that were replaced. */
  compacted(): EntrySet {
    const { list } = this;
    const copy = new EntrySet(this.firstHash, this.endHash);
    for (let index = 0; index < list.count; index++) {
      if (this.links[index] !== REPLACED) copy.add(list.chunkOf(index), list.offsetOf(index), true);
    }
    return copy;
  }

  private removeKeyOf(chunk: Chunk, at: number): void {
    const hash = hashAt(chunk, at);
    let previous = 0;
    for (let link = this.headOf(hash); link !== 0; ) {
      const next = this.links[link - 1] ?? outOfRange();
      if (!this.hasKey(link - 1, hash, chunk, at)) previous = link;
      else {
        if (previous === 0) this.heads[this.bucketOf(hash)] = next;
        else this.links[previous - 1] = next;
        this.markReplaced(link - 1);
      }
      link = next;
    }
  }

  private markReplaced(index: number): void {
    const { chunk, at } = this.entryAt(index);
    this.links[index] = REPLACED;
    this.count--;
    if (isDeletion(chunk, at)) this.deletions--;
    this.liveBytes -= lengthAt(chunk, at);
    this.replacedBytes += lengthAt(chunk, at);
  }

  private hasKey(index: number, hash: number, chunk: Chunk, at: number): boolean {
    const { list } = this;
    return list.hashOf(index) === hash && haveSameKey(list.chunkOf(index), list.offsetOf(index), chunk, at);
  }

  private entryAt(index: number): EntryRef {
    return { chunk: this.list.chunkOf(index), at: this.list.offsetOf(index) };
  }

  private headOf(hash: number): number {
    return this.heads[this.bucketOf(hash)] ?? outOfRange();
  }

  private bucketOf(hash: number): number {
    return ((hash - this.firstHash) * this.bucketsPerHash) | 0;
  }

  private link(index: number): void {
    const bucket = this.bucketOf(this.list.hashOf(index));
    this.links[index] = this.heads[bucket] ?? outOfRange();
    this.heads[bucket] = index + 1;
  }

  private grow(): void {
    this.heads = new Int32Array(this.heads.length * 4);
    this.bucketsPerHash *= 4;
    for (let index = 0; index < this.list.count; index++) if (this.links[index] !== REPLACED) this.link(index);
  }
}
