import { writeVarint } from '../records/varint.ts';

const FIRST_BYTES = 1024;
const LONGEST_VARINT_BYTES = 10;

/** A growing buffer for Avro's binary encoding. Setting `at` back takes back what was written since. */
export class AvroOutput {
  at = 0;
  private bytes = Buffer.allocUnsafe(FIRST_BYTES);

  /** A view, which holds until the next write. */
  written(): Buffer {
    return this.bytes.subarray(0, this.at);
  }

  long(value: number | bigint): void {
    this.reserve(LONGEST_VARINT_BYTES);
    if (typeof value === 'number' && Math.abs(value) < 2 ** 52) {
      this.at = writeVarint(this.bytes, value, this.at);
      return;
    }
    let rest = (BigInt(value) << 1n) ^ (BigInt(value) >> 63n);
    for (; rest >= 0x80n; rest >>= 7n) this.bytes[this.at++] = Number(rest & 0x7fn) | 0x80;
    this.bytes[this.at++] = Number(rest);
  }

  boolean(value: boolean): void {
    this.reserve(1);
    this.bytes[this.at++] = Number(value);
  }

  float(value: number): void {
    this.reserve(4);
    this.at = this.bytes.writeFloatLE(value, this.at);
  }

  double(value: number): void {
    this.reserve(8);
    this.at = this.bytes.writeDoubleLE(value, this.at);
  }

  string(text: string): void {
    const length = Buffer.byteLength(text);
    this.long(length);
    this.reserve(length);
    this.at += this.bytes.write(text, this.at);
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  private reserve(length: number): void {
    if (this.at + length > this.bytes.length) this.bytes = Buffer.concat([this.written()], 2 * (this.at + length));
  }
}
