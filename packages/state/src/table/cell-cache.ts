import { outOfRange } from '@sangam/base';
import { type Batch, type Chunk, hashAt, lengthAt } from '@sangam/records';
import type { Cell } from './cell.ts';

const MIN_BUCKETS = 16;

/** A hash table of cells whose buckets are in hash order, so that a range of hashes can be walked. */
export class CellCache<Value> {
  count = 0;
  private buckets: (Cell<Value> | undefined)[] = [];
  /** For each bucket, a bit for each hash that it may have. A new key then seldom has to look at other keys' cells. */
  private tags = new Uint16Array(0);
  private bucketsPerHash = 0;

  constructor(
    private readonly firstHash: number,
    private readonly endHash: number,
  ) {
    this.resize(MIN_BUCKETS);
  }

  get(chunk: Chunk, at: number): Cell<Value> | undefined {
    const hash = hashAt(chunk, at);
    let cell = this.firstFor(hash);
    while (cell !== undefined && (cell.hash !== hash || !cell.hasKeyOf(chunk, at))) cell = cell.next;
    return cell;
  }

  /** The cells with the hashes of a batch. Each round makes one hop in memory, so that its cache misses overlap. */
  cellsNear({ chunk, start, end }: Batch): Cell<Value>[] {
    const hashes: number[] = [];
    const tried: Cell<Value>[] = [];
    for (let at = start; at < end; at += lengthAt(chunk, at)) {
      const first = this.firstFor(hashAt(chunk, at));
      if (first === undefined) continue;
      tried.push(first);
      hashes.push(hashAt(chunk, at));
    }
    const cells: Cell<Value>[] = [];
    for (let index = 0; index < tried.length; index++) {
      const cell = tried[index] ?? outOfRange();
      const hash = hashes[index] ?? outOfRange();
      if (cell.hash === hash) cells.push(cell);
      else if (cell.next !== undefined) {
        tried.push(cell.next);
        hashes.push(hash);
      }
    }
    return cells;
  }

  add(cell: Cell<Value>): void {
    if (++this.count > this.buckets.length) this.resize(this.buckets.length * 4);
    this.link(cell);
  }

  remove(cell: Cell<Value>): void {
    const bucket = this.bucketOf(cell.hash);
    let before = this.buckets[bucket];
    if (before === cell) this.buckets[bucket] = cell.next;
    else {
      while (before !== undefined && before.next !== cell) before = before.next;
      if (before !== undefined) before.next = cell.next;
    }
    if (this.buckets[bucket] === undefined) this.tags[bucket] = 0;
    cell.next = undefined;
    this.count--;
  }

  /** The cells with hashes from `firstHash` up to but not including `endHash` that pass a test. */
  select(firstHash: number, endHash: number, passes: (cell: Cell<Value>) => boolean): Cell<Value>[] {
    if (this.buckets.length > MIN_BUCKETS && this.count * 16 < this.buckets.length)
      this.resize(this.buckets.length / 4);
    const cells: Cell<Value>[] = [];
    const lastBucket = this.bucketOf(endHash - 1);
    for (let bucket = this.bucketOf(firstHash); bucket <= lastBucket; bucket++) {
      for (let cell = this.buckets[bucket]; cell !== undefined; cell = cell.next) {
        if (cell.hash >= firstHash && cell.hash < endHash && passes(cell)) cells.push(cell);
      }
    }
    return cells;
  }

  private firstFor(hash: number): Cell<Value> | undefined {
    const bucket = this.bucketOf(hash);
    const first = this.buckets[bucket];
    return first === undefined || ((this.tags[bucket] ?? outOfRange()) & tagOf(hash)) === 0 ? undefined : first;
  }

  private bucketOf(hash: number): number {
    return ((hash - this.firstHash) * this.bucketsPerHash) | 0;
  }

  private link(cell: Cell<Value>): void {
    const bucket = this.bucketOf(cell.hash);
    cell.next = this.buckets[bucket];
    this.buckets[bucket] = cell;
    this.tags[bucket] = (this.tags[bucket] ?? outOfRange()) | tagOf(cell.hash);
  }

  private resize(length: number): void {
    const old = this.buckets;
    this.buckets = new Array<Cell<Value> | undefined>(length).fill(undefined);
    this.tags = new Uint16Array(length);
    this.bucketsPerHash = length / (this.endHash - this.firstHash);
    for (let cell of old) {
      while (cell !== undefined) {
        const { next } = cell;
        this.link(cell);
        cell = next;
      }
    }
  }
}

function tagOf(hash: number): number {
  return 1 << (hash & 15);
}
