import { ByteReader } from './byte-reader.ts';
import type { ByteWriter } from './byte-writer.ts';
import { type Chunk, haveSameBytes } from './chunk.ts';
import { NULL_KEY_TAG, readKey } from './key.ts';
import { readLatin1 } from './latin1.ts';
import type { Packed } from './packed.ts';
import { readValue } from './read-value.ts';

// An entry is a record with what is needed to route, index and expire it without decoding it. The same bytes are the
// frame on the wire, the block in the store and the section in a checkpoint. An entry is known by a chunk and an offset.
//
//   0 u32 length of the whole   4 u32 key hash   8 f64 timestamp   16 u16 key length   18 u8 side   19 u8 key spelling
//   20 the key, then the value

export const HEADER_BYTES = 20;
export const MAX_ENTRY_BYTES = 32 * 2 ** 20;

/** Entries end to end. */
export interface Batch {
  readonly chunk: Chunk;
  readonly start: number;
  readonly end: number;
}

export function lengthAt({ view }: Chunk, at: number): number {
  return view.getInt32(at, true);
}

export function hashAt({ view }: Chunk, at: number): number {
  return view.getInt32(at + 4, true);
}

export function timeAt({ view }: Chunk, at: number): number {
  return view.getFloat64(at + 8, true);
}

export function keyLengthAt({ view }: Chunk, at: number): number {
  return view.getUint16(at + 16, true);
}

export function sideAt({ view }: Chunk, at: number): number {
  return view.getUint8(at + 18);
}

export function spellingAt({ view }: Chunk, at: number): number {
  return view.getUint8(at + 19);
}

export function valueStartAt(chunk: Chunk, at: number): number {
  return at + HEADER_BYTES + keyLengthAt(chunk, at);
}

export function hasNullKeyAt(chunk: Chunk, at: number): boolean {
  return chunk.view.getUint8(at + HEADER_BYTES) === NULL_KEY_TAG;
}

/** Writes a header. The key's bytes and the value follow, and then `endEntry` with the offset returned here. */
export function beginEntry(
  writer: ByteWriter,
  hash: number,
  time: number,
  keyLength: number,
  spelling: number,
): number {
  const at = writer.skip(HEADER_BYTES);
  const { view } = writer.chunk;
  view.setInt32(at + 4, hash, true);
  view.setFloat64(at + 8, time, true);
  view.setInt32(at + 16, keyLength | (spelling << 24), true);
  return at;
}

export function endEntry(writer: ByteWriter, at: number): void {
  writer.chunk.view.setInt32(at, writer.length - at, true);
}

/** Changes the header of one's own copy of an entry. */
export function restampEntry({ view }: Chunk, at: number, length: number, time: number, side: number): void {
  view.setInt32(at, length, true);
  view.setFloat64(at + 8, time, true);
  view.setUint8(at + 18, side);
}

/** Makes a writer hold an entry with the key of another, a time, and no value. */
export function copyKey(
  writer: ByteWriter,
  { chunk, at }: { chunk: Chunk; at: number },
  time: number,
): { chunk: Chunk; at: 0 } {
  writer.length = 0;
  writer.copy(chunk, at, valueStartAt(chunk, at) - at);
  restampEntry(writer.chunk, 0, writer.length, time, 0);
  return { chunk: writer.chunk, at: 0 };
}

export function haveSameKey(first: Chunk, firstAt: number, second: Chunk, secondAt: number): boolean {
  const length = keyLengthAt(first, firstAt);
  return (
    length === keyLengthAt(second, secondAt) &&
    haveSameBytes(first, firstAt + HEADER_BYTES, second, secondAt + HEADER_BYTES, length)
  );
}

const reader = new ByteReader();

export function keyAt(chunk: Chunk, at: number): unknown {
  return readKey(reader.moveTo(chunk, at + HEADER_BYTES), spellingAt(chunk, at));
}

export function valueAt(chunk: Chunk, at: number): unknown {
  return readValue(reader.moveTo(chunk, valueStartAt(chunk, at)));
}

/** The key's bytes as a Latin-1 string. */
export function keyBytesAt(chunk: Chunk, at: number): string {
  return readLatin1(chunk.bytes, at + HEADER_BYTES, keyLengthAt(chunk, at));
}

export function packedValueAt(chunk: Chunk, at: number): Packed {
  const start = valueStartAt(chunk, at);
  return readLatin1(chunk.bytes, start, at + lengthAt(chunk, at) - start);
}
