import { type Chunk, EMPTY_CHUNK } from './chunk.ts';
import { readLatin1 } from './latin1.ts';
import { readUtf16 } from './utf16.ts';

/** Reads what a ByteWriter wrote. */
export class ByteReader {
  constructor(
    public chunk: Chunk = EMPTY_CHUNK,
    public at = 0,
  ) {}

  moveTo(chunk: Chunk, at: number): this {
    this.chunk = chunk;
    this.at = at;
    return this;
  }

  uint8(): number {
    return this.chunk.view.getUint8(this.at++);
  }

  int32(): number {
    this.at += 4;
    return this.chunk.view.getInt32(this.at - 4, true);
  }

  float64(): number {
    this.at += 8;
    return this.chunk.view.getFloat64(this.at - 8, true);
  }

  latin1(length: number): string {
    this.at += length;
    return readLatin1(this.chunk.bytes, this.at - length, length);
  }

  sizedLatin1(): string {
    return this.latin1(this.int32());
  }

  /** After its length in bytes. */
  sizedUtf16(): string {
    const bytes = this.int32();
    this.at += bytes;
    return readUtf16(this.chunk, this.at - bytes, bytes / 2);
  }

  /** A view of the next bytes, not a copy. */
  slice(length: number): Buffer {
    this.at += length;
    return this.chunk.bytes.subarray(this.at - length, this.at);
  }
}
