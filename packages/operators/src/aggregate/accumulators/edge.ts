import { type ByteReader, type ByteWriter, type Packed, pack, unpack } from '@sangam/records';
import { type Accumulator, mismatch } from './accumulator.ts';

/** For `first` and `last`. Records of equal times are always in one accumulator, so their arrival decides. */
export class Edge implements Accumulator {
  private time = Number.NaN;
  /** A number is by far the commonest value, and the only one that is not worth packing. */
  private value: Packed | number = '';

  constructor(private readonly gives: 'first' | 'last') {}

  get memoryBytes(): number {
    return 88 + (typeof this.value === 'string' ? this.value.length : 0);
  }

  add(value: unknown, time: number): void {
    if (this.takes(time)) this.keep(typeof value === 'number' ? value : pack(value), time);
  }

  merge(later: Accumulator): void {
    const { value, time } = later instanceof Edge ? later : mismatch();
    if (this.takes(time)) this.keep(value, time);
  }

  result(): unknown {
    return typeof this.value === 'number' ? this.value : unpack(this.value);
  }

  write(writer: ByteWriter): void {
    writer.float64(this.time);
    writer.sizedLatin1(typeof this.value === 'number' ? pack(this.value) : this.value);
  }

  read(reader: ByteReader): void {
    this.time = reader.float64();
    this.value = reader.sizedLatin1();
  }

  private takes(time: number): boolean {
    return Number.isNaN(this.time) || (this.gives === 'first' ? time < this.time : time >= this.time);
  }

  private keep(value: Packed | number, time: number): void {
    this.value = value;
    this.time = time;
  }
}
