import { type Batch, type Chunk, hashAt, lengthAt } from '@sangam/records';
import type { Cell } from './cell.ts';

const MIN_BUCKETS = 16;

/** A hash table of cells whose buckets are in hash order, so that a range of hashes can be walked. */
export class CellCache<Value> {
  count = 0;
  private buckets: (Cell<Value> | undefined)[] = [];
  private bucketsPerHash = 0;

  constructor(
    private readonly firstHash: number,
    private readonly endHash: number,
  ) {
    this.resize(MIN_BUCKETS);
  }

  get(chunk: Chunk, at: number): Cell<Value> | undefined {
    const hash = hashAt(chunk, at);
    let cell = this.buckets[this.bucketOf(hash)];
    while (cell !== undefined && (cell.hash !== hash || !cell.hasKeyOf(chunk, at))) cell = cell.next;
    return cell;
  }

  /** The cells in the buckets of a batch's keys. Each loop makes one hop in memory, so that its cache misses overlap. */
  cellsNear({ chunk, start, end }: Batch): Cell<Value>[] {
    const heads: (Cell<Value> | undefined)[] = [];
    for (let at = start; at < end; at += lengthAt(chunk, at))
      heads.push(this.buckets[this.bucketOf(hashAt(chunk, at))]);
    const cells: Cell<Value>[] = [];
    for (const head of heads) if (head !== undefined) cells.push(head);
    for (let index = 0; index < cells.length; index++) {
      const next = cells[index]?.next;
      if (next !== undefined) cells.push(next);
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

  private bucketOf(hash: number): number {
    return ((hash - this.firstHash) * this.bucketsPerHash) | 0;
  }

  private link(cell: Cell<Value>): void {
    const bucket = this.bucketOf(cell.hash);
    cell.next = this.buckets[bucket];
    this.buckets[bucket] = cell;
  }

  private resize(length: number): void {
    const old = this.buckets;
    this.buckets = new Array<Cell<Value> | undefined>(length).fill(undefined);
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
