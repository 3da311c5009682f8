import { type ByteReader, ByteWriter, copyValue, readValue, writeValue } from '@sangam/records';
import { type Accumulator, mismatch } from './accumulator.ts';

/** Decoded data takes about this many times the room of its bytes. */
const EXPANSION = 3;

/** A user's functions over an accumulator. Undefined is the one of no records, and none of them gives it. */
export interface FoldRule {
  add(state: unknown, record: unknown): unknown;
  merge(state: unknown, later: unknown): unknown;
  result(state: unknown): unknown;
}

const scratch = new ByteWriter();

/** For `defineAggregator` and `reduce`. The functions may change what they are given, so they get copies of what stays. */
export class Fold implements Accumulator {
  memoryBytes = 80;
  private state: unknown = undefined;
  private changes = 0;
  private measureAt = 1;

  constructor(private readonly rule: FoldRule) {}

  add(record: unknown): void {
    this.state = this.rule.add(this.state, record);
    // Measuring takes a time in proportion to the size, so it is done ever more rarely.
    if (++this.changes < this.measureAt) return;
    scratch.clear();
    this.write(scratch);
    this.noteSize(scratch.length);
  }

  merge(later: Accumulator): void {
    const { state, memoryBytes } = later instanceof Fold ? later : mismatch();
    if (state === undefined) return;
    this.state = this.state === undefined ? copyValue(state) : this.rule.merge(this.state, copyValue(state));
    this.memoryBytes = Math.max(this.memoryBytes, memoryBytes);
    this.measureAt = this.changes;
  }

  result(): unknown {
    return this.rule.result(copyValue(this.state));
  }

  write(writer: ByteWriter): void {
    writeValue(writer, this.state);
  }

  read(reader: ByteReader): void {
    const start = reader.at;
    this.state = readValue(reader);
    this.changes = (reader.at - start) >> 6;
    this.noteSize(reader.at - start);
  }

  private noteSize(bytes: number): void {
    this.memoryBytes = 80 + EXPANSION * bytes;
    this.measureAt = 1.25 * this.changes;
  }
}
