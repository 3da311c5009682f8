import { Chunk, copyBytes } from './chunk.ts';
import { writeLatin1 } from './latin1.ts';

/** A buffer that grows as it is written. Numbers are little-endian. */
export class ByteWriter {
  chunk: Chunk;
  length = 0;

  constructor(private readonly initialBytes = 256) {
    this.chunk = Chunk.allocate(initialBytes);
  }

  /** Makes room for more bytes, which may replace `chunk`. */
  reserve(bytes: number): void {
    if (this.length + bytes > this.chunk.bytes.length) this.grow(this.length + bytes);
  }

  /** Appends unwritten bytes and returns where they start. */
  skip(bytes: number): number {
    this.reserve(bytes);
    this.length += bytes;
    return this.length - bytes;
  }

  uint8(value: number): void {
    const at = this.skip(1);
    this.chunk.view.setUint8(at, value);
  }

  uint32(value: number): void {
    const at = this.skip(4);
    this.chunk.view.setUint32(at, value, true);
  }

  float64(value: number): void {
    const at = this.skip(8);
    this.chunk.view.setFloat64(at, value, true);
  }

  copy(from: Chunk, start: number, length: number): void {
    const at = this.skip(length);
    copyBytes(from, start, length, this.chunk, at);
  }

  latin1(text: string): void {
    const at = this.skip(text.length);
    writeLatin1(text, this.chunk, at);
  }

  utf8(text: string): void {
    this.reserve(text.length * 3);
    this.length += this.chunk.bytes.write(text, this.length);
  }

  /** A Latin-1 string after its length. */
  sizedLatin1(text: string): void {
    this.uint32(text.length);
    this.latin1(text);
  }

  /** Returns a copy of what was written, and starts again. */
  take(): Buffer {
    const taken = Buffer.allocUnsafe(this.length);
    this.chunk.bytes.copy(taken, 0, 0, this.length);
    this.clear();
    return taken;
  }

  /** Starts again, letting go of room that one large value called for. */
  clear(): void {
    this.length = 0;
    if (this.chunk.bytes.length > 2 ** 20) this.chunk = Chunk.allocate(this.initialBytes);
  }

  private grow(neededBytes: number): void {
    const grown = Chunk.allocate(Math.max(neededBytes, this.chunk.bytes.length * 2));
    this.chunk.bytes.copy(grown.bytes, 0, 0, this.length);
    this.chunk = grown;
  }
}
