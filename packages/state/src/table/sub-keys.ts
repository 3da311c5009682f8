import { SangamError } from '@sangam/base';
import {
  avalanche,
  type Batch,
  ByteWriter,
  beginEntry,
  Chunk,
  Cursor,
  type Entry,
  type EntryRef,
  endEntry,
  firstHashOf,
  HEADER_BYTES,
  keyGroupOf,
  keyLengthAt,
  MAX_KEY_BYTES,
  preview,
  spellingAt,
} from '@sangam/records';
import type { StateSpace } from '../state-space.ts';
import type { Cell } from './cell.ts';

const NUMBER_BYTES = 8;

/**
 * Gives a key any number of cells in a keyed table, each under a whole number, so that touching one does not load the
 * others. A sub-key is the key's bytes and then the number, so its cell's `key` is still the owner's. It has a hash of
 * its own in the owner's key group, which is part of the checkpoint format.
 */
export class SubKeys {
  private readonly writer = new ByteWriter();
  private readonly keyGroups: number;

  constructor(private readonly space: StateSpace) {
    this.keyGroups = space.backend.keyGroups;
  }

  /** A sub-key for each entry of a batch, in the same order. */
  ofBatch(batch: Batch, numberOf: (entry: Entry) => number): Batch {
    const { writer } = this;
    writer.length = 0;
    for (const entry = new Cursor(batch); entry.next(); ) {
      const { chunk, at } = entry;
      const length = keyLengthAt(chunk, at);
      if (length + NUMBER_BYTES > MAX_KEY_BYTES) throw this.tooLong(entry.key);
      const number = numberOf(entry) + 0;
      const hash = this.moved(entry.hash, 0, number);
      const start = beginEntry(writer, hash, entry.time, length + NUMBER_BYTES, spellingAt(chunk, at));
      writer.copy(chunk, at + HEADER_BYTES, length);
      writer.float64(number);
      endEntry(writer, start);
    }
    const bytes = writer.take();
    return { chunk: new Chunk(bytes), start: 0, end: bytes.length };
  }

  /** The sub-key of the same owner under another number. It is good until the next call. */
  sibling(cell: Cell<unknown>, number: number): EntryRef {
    const { writer } = this;
    writer.length = 0;
    endEntry(writer, cell.beginEntry(writer, 0));
    const { view } = writer.chunk;
    const numberAt = writer.length - NUMBER_BYTES;
    view.setInt32(4, this.moved(cell.hash, view.getFloat64(numberAt, true), number), true);
    view.setFloat64(numberAt, number + 0, true);
    return { chunk: writer.chunk, at: 0 };
  }

  /** Like `sibling`, and good for as long as it is needed. */
  keptSibling(cell: Cell<unknown>, number: number): EntryRef {
    this.sibling(cell, number);
    return { chunk: new Chunk(this.writer.take()), at: 0 };
  }

  private moved(hash: number, from: number, to: number): number {
    const group = keyGroupOf(hash, this.keyGroups);
    const first = firstHashOf(group, this.keyGroups);
    const size = firstHashOf(group + 1, this.keyGroups) - first;
    return first + ((hash - first + size - (strideOf(from) % size) + strideOf(to)) % size);
  }

  private tooLong(key: unknown): SangamError {
    return new SangamError(
      'SANGAM_LIMIT',
      `In "${this.space.operatorId}", the key ${preview(key)} is longer than ${MAX_KEY_BYTES - NUMBER_BYTES} bytes. ` +
        'Use a shorter key, such as a hash of this one.',
    );
  }
}

/** 0 for 0, so that an owner's own hash is that of its number 0. */
function strideOf(number: number): number {
  return avalanche((number | 0) ^ avalanche((number / 2 ** 32) | 0)) >>> 1;
}
