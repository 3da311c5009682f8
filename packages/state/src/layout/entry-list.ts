import { outOfRange } from '@sangam/base';
import { Chunk, copyBytes, EMPTY_CHUNK, hashAt, lengthAt, timeAt } from '@sangam/records';

const SMALLEST_CHUNK_BYTES = 512;
const LARGEST_CHUNK_BYTES = 256 * 1024;
const OWN_BYTES = 600;
const INDEX_BYTES_EACH = 20;

/** Copies of entries in order of arrival, as a few large buffers that the garbage collector need not look into. */
export class EntryList {
  count = 0;
  memoryBytes = OWN_BYTES;
  /** How many of the entries the change log has been offered. */
  savedCount = 0;
  earliest = Number.POSITIVE_INFINITY;
  latest = Number.NEGATIVE_INFINITY;
  hashes = new Int32Array(8);
  times = new Float64Array(8);
  /** For each entry, the index of its chunk and its offset. */
  private places = new Int32Array(16);
  private readonly chunks: Chunk[] = [];
  private tail = EMPTY_CHUNK;
  private tailUsed = 0;

  append(chunk: Chunk, at: number): number {
    return this.appendWithRoom(chunk, at, timeAt(chunk, at), 0);
  }

  /** Leaves room after the copy, for a caller that goes on to give it a trailer and the time named here. */
  appendWithRoom(chunk: Chunk, at: number, time: number, roomBytes: number): number {
    const length = lengthAt(chunk, at);
    if (this.tailUsed + length + roomBytes > this.tail.bytes.length) this.addChunk(length + roomBytes);
    if (this.count === this.hashes.length) this.growIndex();
    copyBytes(chunk, at, length, this.tail, this.tailUsed);
    const index = this.count++;
    this.places[index * 2] = this.chunks.length - 1;
    this.places[index * 2 + 1] = this.tailUsed;
    this.hashes[index] = hashAt(chunk, at);
    this.times[index] = time;
    this.tailUsed += length + roomBytes;
    if (time < this.earliest) this.earliest = time;
    if (time > this.latest) this.latest = time;
    return index;
  }

  chunkOf(index: number): Chunk {
    return this.chunks[this.places[index * 2] ?? outOfRange()] ?? outOfRange();
  }

  offsetOf(index: number): number {
    return this.places[index * 2 + 1] ?? outOfRange();
  }

  hashOf(index: number): number {
    return this.hashes[index] ?? outOfRange();
  }

  timeOf(index: number): number {
    return this.times[index] ?? outOfRange();
  }

  private addChunk(neededBytes: number): void {
    const usualBytes = Math.min(Math.max(this.memoryBytes >> 1, SMALLEST_CHUNK_BYTES), LARGEST_CHUNK_BYTES);
    this.tail = Chunk.allocate(Math.max(neededBytes, usualBytes));
    this.tailUsed = 0;
    this.chunks.push(this.tail);
    this.memoryBytes += this.tail.bytes.length;
  }

  private growIndex(): void {
    this.memoryBytes += this.count * INDEX_BYTES_EACH;
    this.hashes = doubledInts(this.hashes);
    this.places = doubledInts(this.places);
    this.times = doubledFloats(this.times);
  }
}

export function doubledInts(array: Int32Array): Int32Array<ArrayBuffer> {
  const doubled = new Int32Array(array.length * 2);
  doubled.set(array);
  return doubled;
}

export function doubledFloats(array: Float64Array): Float64Array<ArrayBuffer> {
  const doubled = new Float64Array(array.length * 2);
  doubled.set(array);
  return doubled;
}
