// A string of char codes below 256 takes one byte each in V8's heap and holds no pointers, which makes it the
// cheapest way to keep a few bytes alive. These functions move such strings in and out of buffers.

import type { Chunk } from './chunk.ts';

declare global {
  /** What `toString` and `write` call after sorting out their arguments, which takes as long again for a short text. */
  interface Buffer {
    latin1Slice(start: number, end: number): string;
    latin1Write(text: string, at: number, mostBytes: number): number;
    utf8Write(text: string, at: number, mostBytes: number): number;
  }
}

/** Up to this length, a loop beats the cost of calling into Node. It is also part of the format of a value. */
export const SHORT_STRING = 32;

type ShortReader = (bytes: Buffer, at: number) => string;

/** One call to `fromCharCode` builds a flat string, where appending would build a rope. */
const shortReaders: ShortReader[] = Array.from({ length: SHORT_STRING + 1 }, (_, length) => {
  const codes = Array.from({ length }, (_, index) => `bytes[at + ${index}]`);
  return new Function(`return (bytes, at) => String.fromCharCode(${codes.join(', ')})`)();
});

export function readLatin1(bytes: Buffer, at: number, length: number): string {
  const read = length <= SHORT_STRING ? shortReaders[length] : undefined;
  return read === undefined ? bytes.latin1Slice(at, at + length) : read(bytes, at);
}

export function writeLatin1(text: string, { bytes, view }: Chunk, at: number): void {
  if (text.length > SHORT_STRING) bytes.latin1Write(text, at, text.length);
  else writeCodes(text, view, at);
}

/** Returns how many bytes it wrote. It stops before a character that would pass `mostBytes`. */
export function writeUtf8(text: string, bytes: Buffer, at: number, mostBytes: number): number {
  return bytes.utf8Write(text, at, mostBytes);
}

/** Writes a byte for each char code, and returns the bits of all codes together. From 256 on, the bytes mean nothing. */
export function writeCodes(text: string, view: DataView, at: number): number {
  const { length } = text;
  let seen = 0;
  let index = 0;
  for (; index + 2 <= length; index += 2) {
    const first = text.charCodeAt(index);
    const second = text.charCodeAt(index + 1);
    seen |= first | second;
    view.setUint16(at + index, first | (second << 8), true);
  }
  if (index === length) return seen;
  const last = text.charCodeAt(index);
  view.setUint8(at + index, last);
  return seen | last;
}
