import { type Chunk, EMPTY_CHUNK } from './chunk.ts';
import { type Batch, hashAt, hasNullKeyAt, keyAt, lengthAt, packedValueAt, sideAt, timeAt, valueAt } from './entry.ts';
import type { Packed } from './packed.ts';

/** The left input, or the only one, is 0. */
export type Side = 0 | 1;

/** Where an entry is. */
export interface EntryRef {
  readonly chunk: Chunk;
  readonly at: number;
}

/** A view of one entry, which decodes only what is asked for. Its owner moves it on, so it is good for one call. */
export class Entry implements EntryRef {
  chunk = EMPTY_CHUNK;
  at = 0;
  private decoded: unknown = undefined;

  moveTo(chunk: Chunk, at: number): this {
    this.chunk = chunk;
    this.at = at;
    this.decoded = undefined;
    return this;
  }

  get hash(): number {
    return hashAt(this.chunk, this.at);
  }

  get time(): number {
    return timeAt(this.chunk, this.at);
  }

  /** Known only for an entry that a collection has stored with its side. */
  get side(): Side {
    return sideAt(this.chunk, this.at) === 0 ? 0 : 1;
  }

  get key(): unknown {
    return keyAt(this.chunk, this.at);
  }

  get hasNullKey(): boolean {
    return hasNullKeyAt(this.chunk, this.at);
  }

  /** Decoded once, however many partners the record meets. */
  get value(): unknown {
    this.decoded ??= valueAt(this.chunk, this.at);
    return this.decoded;
  }

  get packedValue(): Packed {
    return packedValueAt(this.chunk, this.at);
  }
}

/** Walks the entries of a batch. It stands before the first until `next` is called. */
export class Cursor extends Entry {
  private nextAt: number;

  constructor(private readonly batch: Batch) {
    super();
    this.nextAt = batch.start;
  }

  /** The current entry and those after it, for reading ahead. */
  get rest(): Batch {
    return { chunk: this.chunk, start: this.at, end: this.batch.end };
  }

  /** The time of the entry after the current one, or Infinity at the last. */
  get nextTime(): number {
    return this.nextAt < this.batch.end ? timeAt(this.batch.chunk, this.nextAt) : Number.POSITIVE_INFINITY;
  }

  next(): boolean {
    const { chunk, end } = this.batch;
    if (this.nextAt >= end) return false;
    this.moveTo(chunk, this.nextAt);
    this.nextAt += lengthAt(chunk, this.nextAt);
    return true;
  }
}
