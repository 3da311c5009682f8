import { ByteWriter, type Chunk, readLatin1 } from '@sangam/records';

const SMALL_BYTES = 1024;
/** Node takes anything smaller from a shared pool, all of which it would keep alive. */
const FIRST_BUFFER_BYTES = 4096;
const BUFFER_OVERHEAD_BYTES = 300;

const scratch = new ByteWriter(2 * SMALL_BYTES);

/** Bytes that are changed in place. While they are few they rest in a string, which costs far less than a buffer. */
export class Slab {
  private small = '';
  private large: ByteWriter | undefined = undefined;
  /** The size of the large one's buffer, which is three hops away in memory. */
  private capacity = 0;

  get length(): number {
    return this.large === undefined ? this.small.length : this.large.length;
  }

  get memoryBytes(): number {
    return this.large === undefined ? this.small.length : BUFFER_OVERHEAD_BYTES + this.capacity;
  }

  /** The bytes, with room for more. They are good until any slab is opened again, and a change needs `commit`. */
  open(roomBytes = 0): ByteWriter {
    const { large } = this;
    const neededBytes = this.length + roomBytes;
    if (large !== undefined && neededBytes <= this.capacity) return large;
    if (large === undefined && neededBytes <= SMALL_BYTES) {
      scratch.length = 0;
      scratch.latin1(this.small);
      return scratch;
    }
    // Doubling would leave a quarter of the memory budget unused.
    const grown = new ByteWriter(Math.max(FIRST_BUFFER_BYTES, Math.ceil(Math.max(neededBytes, 1.25 * this.length))));
    if (large === undefined) grown.latin1(this.small);
    else grown.copy(large.chunk, 0, large.length);
    this.small = '';
    this.large = grown;
    this.capacity = grown.chunk.bytes.length;
    return grown;
  }

  commit(): void {
    if (this.large === undefined) this.small = readLatin1(scratch.chunk.bytes, 0, scratch.length);
  }

  /** `from` must not be an open slab's. */
  append(from: Chunk, start: number, length: number): void {
    this.open(length).copy(from, start, length);
    this.commit();
  }

  /** Keeps only the bytes from `start` on. */
  dropBefore(start: number): void {
    const { chunk, length } = this.open();
    const isSmall = length - start <= SMALL_BYTES;
    this.small = isSmall ? readLatin1(chunk.bytes, start, length - start) : '';
    this.large = undefined;
    if (!isSmall) this.append(chunk, start, length - start);
  }
}
