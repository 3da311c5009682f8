import { outOfRange } from '@sangam/base';
import type { StoredBatch } from './batch.ts';
import { VarintReader } from './varint.ts';

const NO_BYTES = Buffer.alloc(0);

/** Where records lie in fetched bytes, in columns, so that a record costs no object until it is decoded. */
export class RecordIndex {
  count = 0;
  /** Records without a value that were skipped. */
  tombstones = 0;
  valueBytes = 0;
  private readonly bodies: Buffer[] = [];
  /** For each record: where its key field starts, and where its value starts and ends. */
  private readonly spans: number[] = [];
  /** For each record: its offset and its time. */
  private readonly stamps: number[] = [];

  constructor(private readonly listsTombstones = false) {}

  /** A tombstone's value starts at -1. */
  add(body: Buffer, keyAt: number, start: number, end: number, offset: number, time: number): void {
    if (start === -1 && !this.listsTombstones) {
      this.tombstones++;
      return;
    }
    this.bodies.push(body);
    this.spans.push(keyAt, start, end);
    this.stamps.push(offset, time);
    this.valueBytes += end - keyAt;
    this.count++;
  }

  body(record: number): Buffer {
    return this.bodies[record] ?? outOfRange();
  }

  valueStart(record: number): number {
    return this.spans[3 * record + 1] ?? outOfRange();
  }

  valueEnd(record: number): number {
    return this.spans[3 * record + 2] ?? outOfRange();
  }

  offset(record: number): number {
    return this.stamps[2 * record] ?? outOfRange();
  }

  time(record: number): number {
    return this.stamps[2 * record + 1] ?? outOfRange();
  }

  isTombstone(record: number): boolean {
    return this.valueStart(record) === -1;
  }

  /** Empty for a tombstone. */
  value(record: number): Buffer {
    if (this.isTombstone(record)) return NO_BYTES;
    return this.body(record).subarray(this.valueStart(record), this.valueEnd(record));
  }

  key(record: number): Buffer | null {
    return readField(new VarintReader(this.body(record), this.spans[3 * record] ?? outOfRange()));
  }

  /** A header without a value has an empty one. */
  headers(record: number): [name: string, value: Buffer][] {
    const reader = new VarintReader(this.body(record), this.valueEnd(record));
    const headers: [string, Buffer][] = [];
    for (let left = reader.varint(); left > 0; left--) {
      headers.push([readField(reader)?.toString() ?? '', readField(reader) ?? NO_BYTES]);
    }
    return headers;
  }
}

function readField(reader: VarintReader): Buffer | null {
  const start = reader.field();
  return start === -1 ? null : reader.bytes.subarray(start, reader.at);
}

/** Goes through the records of one verified batch, and can pause between two. Throws the reason where one is wrong. */
export class RecordScanner {
  /** The offset after the last record that was looked at. */
  position: number;
  private readonly reader: VarintReader;
  private left: number;

  constructor(private readonly batch: StoredBatch) {
    this.position = batch.baseOffset;
    this.left = batch.count;
    this.reader = new VarintReader(this.left > 0 ? batch.body() : NO_BYTES);
  }

  /** Lists records with offsets from `from` up to `end`, until the index holds `most`. Tells whether it is done. */
  scan(index: RecordIndex, from: number, end: number, most: number): boolean {
    const { reader } = this;
    const { baseOffset, lastOffset, baseTime, appendTime } = this.batch;
    for (; this.left > 0; this.left--) {
      if (index.count >= most) return false;
      const length = reader.varint();
      const recordEnd = reader.take(length) + length;
      // Back to its start, but past a byte of unused attributes.
      reader.at = recordEnd - length + 1;
      const time = baseTime + reader.varint();
      const offset = baseOffset + reader.varint();
      const keyAt = reader.at;
      reader.field();
      const valueStart = reader.field();
      if (reader.at >= recordEnd) throw new Error('a record is longer than it says');
      if (offset < this.position || offset > lastOffset) throw new Error('its offsets are out of order');
      if (offset >= from && offset < end)
        index.add(reader.bytes, keyAt, valueStart, reader.at, offset, appendTime ?? time);
      this.position = offset + 1;
      reader.at = recordEnd;
    }
    if (reader.at !== reader.bytes.length) throw new Error('it holds more than its count of records');
    return true;
  }
}
