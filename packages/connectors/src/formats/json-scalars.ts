import { outOfRange } from '@sangam/base';
import { readLatin1 } from '@sangam/records';
import { readRichText } from './json-text.ts';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;
const PLUS = 0x2b;
const LETTER_E = 0x65;
const POINT = 0x2e;
const ZERO = 0x30;
/** Up to this many digits are exact in a double, and so is their quotient by a power of ten. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [TRUE, NULL, FALS] = ['true', 'null', 'fals'].map((letters) => Buffer.from(letters).readInt32LE());

/**
 * Reads strings, numbers and the three words of JSON straight from bytes. What is invalid or rare, such as an integer
 * beyond 2^53, gives undefined and is left to `parseJson`.
 */
export class ScalarReader {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  /** After the value that was last read. */
  at = 0;

  use(bytes: Buffer): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Tries a string first. */
  text(start: number, end: number): unknown {
    const { bytes, view } = this;
    if (bytes[start] !== QUOTE) return this.number(start, end);
    let at = start + 1;
    while (at + 4 <= end && isPlainWord(view.getInt32(at, true))) at += 4;
    for (; at < end; at++) {
      const code = bytes[at] ?? outOfRange();
      if (code === QUOTE) {
        this.at = at + 1;
        return readLatin1(bytes, start + 1, at - start - 1);
      }
      if (code === BACKSLASH || code < 0x20 || code > 0x7f) return readRichText(bytes, start + 1, end, this);
    }
    return undefined;
  }

  /** Tries a number first. What follows it is not checked here: the caller knows what must come next. */
  number(start: number, end: number): unknown {
    const { bytes } = this;
    if (start >= end) return undefined;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let point = -1;
    let digits = 0;
    for (; at < end; at++) {
      const digit = (bytes[at] ?? outOfRange()) - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === POINT - ZERO && point === -1) point = at;
      else break;
    }
    if (at === start) return bytes[start] === QUOTE ? this.text(start, end) : this.word(start, end);
    const wholeDigits = (point === -1 ? at : point) - first;
    const decimals = point === -1 ? 0 : at - point - 1;
    if (wholeDigits === 0 || point === at - 1) return undefined;
    if (wholeDigits > 1 && bytes[first] === ZERO) return undefined;
    this.at = at;
    if (at < end && ((bytes[at] ?? outOfRange()) | 0x20) === LETTER_E) return this.withExponent(start, at + 1, end);
    if (wholeDigits + decimals > EXACT_DIGITS) {
      const value = Number(readLatin1(bytes, start, at - start));
      return point !== -1 || Number.isSafeInteger(value) ? value : undefined;
    }
    const size = decimals === 0 ? digits : digits / (POWERS_OF_TEN[decimals] ?? outOfRange());
    return first === start ? size : -size;
  }

  private withExponent(start: number, exponent: number, end: number): number | undefined {
    const { bytes } = this;
    const first = bytes[exponent] === MINUS || bytes[exponent] === PLUS ? exponent + 1 : exponent;
    let at = first;
    while (at < end && ((bytes[at] ?? outOfRange()) - ZERO) >>> 0 <= 9) at++;
    this.at = at;
    return at === first ? undefined : Number(readLatin1(bytes, start, at - start));
  }

  private word(start: number, end: number): unknown {
    if (start + 4 > end) return undefined;
    const letters = this.view.getInt32(start, true);
    this.at = start + 4;
    if (letters === TRUE) return true;
    if (letters === NULL) return null;
    return letters === FALS && this.at < end && this.bytes[this.at++] === LETTER_E ? false : undefined;
  }
}

/** Whether none of four bytes is a quote, a backslash, a control character or outside ASCII. */
function isPlainWord(word: number): boolean {
  // With every byte below 0x80, subtracting sets a byte's top bit only if it, or one before it, is too small.
  const quotes = (word ^ 0x22222222) - 0x01010101;
  const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
  return ((word | (word - 0x20202020) | quotes | backslashes) & 0x80808080) === 0;
}

/** Source text that tests the bytes of `view` at `at` against a text, four at a time where it can. It starts with `||`. */
export function differences(text: string): string {
  const bytes = Buffer.from(text);
  if (bytes.length < 4) return [...bytes].map((byte, at) => ` || view.getUint8(at + ${at}) !== ${byte}`).join('');
  const offsets = Array.from({ length: Math.ceil(bytes.length / 4) }, (_, word) =>
    Math.min(word * 4, bytes.length - 4),
  );
  return offsets.map((at) => ` || view.getInt32(at + ${at}, true) !== ${bytes.readInt32LE(at)}`).join('');
}
