import { outOfRange } from '@sangam/base';
import { Chunk, readUtf16 } from '@sangam/records';

/** For a longer string, `JSON.parse` is as fast. */
const MAX_UNITS = 2048;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const LETTER_U = 0x75;
const INVALID = -1;

const units = Chunk.allocate(2 * (MAX_UNITS + 1));
const ESCAPED = new Map(
  Array.from('"\\/bfnrt', (letter) => [letter.charCodeAt(0), JSON.parse(`"\\${letter}"`).charCodeAt(0)]),
);
/** By the number of bytes that follow the first. A smaller code point has a shorter form, and so is invalid. */
const LEAST_CODE_POINTS = [0, 0x80, 0x800, 0x10000];

/**
 * Reads a JSON string with escapes or UTF-8 in it, from after its opening quote, and puts `place.at` after its end. Gives
 * undefined if it is invalid, long or not closed before `end`.
 */
export function readRichText(bytes: Buffer, start: number, end: number, place: { at: number }): string | undefined {
  const { view } = units;
  for (let at = start, length = 0; at < end && length < MAX_UNITS; length++) {
    let code = bytes[at++] ?? outOfRange();
    if (code === QUOTE) {
      place.at = at;
      return readUtf16(units, 0, length);
    }
    if (code === BACKSLASH) {
      const size = bytes[at] === LETTER_U ? 5 : 1;
      if (at + size > end) return undefined;
      code = size === 1 ? (ESCAPED.get(bytes[at] ?? outOfRange()) ?? INVALID) : hexadecimalAt(bytes, at + 1);
      at += size;
    } else if (code > 0x7f) {
      const following = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;
      if (code < 0xc0 || code > 0xf4 || at + following > end) return undefined;
      code = codePointAt(bytes, at, code & (0x3f >> following), following);
      at += following;
    } else if (code < 0x20) return undefined;
    if (code === INVALID) return undefined;
    if (code > 0xffff) {
      view.setUint16(2 * length++, 0xd7c0 + (code >> 10), true);
      code = 0xdc00 + (code & 0x3ff);
    }
    view.setUint16(2 * length, code, true);
  }
  return undefined;
}

function hexadecimalAt(bytes: Buffer, start: number): number {
  let value = 0;
  for (let at = start; at < start + 4; at++) {
    const code = bytes[at] ?? outOfRange();
    const letter = code | 0x20;
    if (code >= 0x30 && code <= 0x39) value = value * 16 + code - 0x30;
    else if (letter >= 0x61 && letter <= 0x66) value = value * 16 + letter - 0x57;
    else return INVALID;
  }
  return value;
}

function codePointAt(bytes: Buffer, start: number, firstBits: number, following: number): number {
  let point = firstBits;
  for (let at = start; at < start + following; at++) {
    const code = bytes[at] ?? outOfRange();
    if ((code & 0xc0) !== 0x80) return INVALID;
    point = (point << 6) | (code & 0x3f);
  }
  const isSurrogate = point >= 0xd800 && point <= 0xdfff;
  return point < (LEAST_CODE_POINTS[following] ?? outOfRange()) || point > 0x10ffff || isSurrogate ? INVALID : point;
}
