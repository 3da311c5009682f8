import { outOfRange } from '@sangam/base';
import { ScalarReader } from './json-scalars.ts';

const MAX_SKIPPED_DEPTH = 16;
const MAX_SKIPPED_DIGITS = 40;
const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const OPEN_ARRAY = 0x5b;
const OPEN_OBJECT = 0x7b;
/** From an opening bracket to its closing one. */
const TO_CLOSING = 2;

/** Moves over the parts of JSON that are not wanted. Each method takes a position and gives the next, or -1. */
export class JsonCursor extends ScalarReader {
  /** Never fails. */
  afterSpace(start: number, end: number): number {
    let at = start;
    while (at < end && isSpace(this.bytes[at] ?? outOfRange())) at++;
    return at;
  }

  /** Takes only a name without escapes that has its colon right after it, so that equal names have equal bytes. */
  afterMember(start: number, end: number, depth = 0): number {
    const { bytes } = this;
    if (bytes[start] !== QUOTE) return -1;
    const colon = this.afterString(start, end);
    if (colon === -1 || colon === end || bytes[colon] !== COLON) return -1;
    for (let at = start; at < colon; at++) if (bytes[at] === BACKSLASH) return -1;
    return this.afterValue(this.afterSpace(colon + 1, end), end, depth);
  }

  private afterValue(start: number, end: number, depth: number): number {
    if (start >= end) return -1;
    const first = this.bytes[start];
    if (first === QUOTE) return this.afterString(start, end);
    if (first === OPEN_ARRAY || first === OPEN_OBJECT) return this.afterContainer(first, start, end, depth + 1);
    return this.number(start, end) === undefined ? this.afterBigInteger(start, end) : this.at;
  }

  private afterString(start: number, end: number): number {
    for (let at = start + 1; at < end; at++) {
      const code = this.bytes[at] ?? outOfRange();
      if (code === QUOTE) return at + 1;
      if (code === BACKSLASH || code < 0x20 || code > 0x7f) break;
    }
    return this.text(start, end) === undefined ? -1 : this.at;
  }

  private afterBigInteger(start: number, end: number): number {
    let at = start;
    while (at < end && ((this.bytes[at] ?? outOfRange()) - 0x30) >>> 0 <= 9) at++;
    return at === start || at - start > MAX_SKIPPED_DIGITS || this.bytes[start] === 0x30 ? -1 : at;
  }

  private afterContainer(opening: number, start: number, end: number, depth: number): number {
    if (depth > MAX_SKIPPED_DEPTH) return -1;
    const { bytes } = this;
    let at = this.afterSpace(start + 1, end);
    if (at < end && bytes[at] === opening + TO_CLOSING) return at + 1;
    while (at < end) {
      at = opening === OPEN_OBJECT ? this.afterMember(at, end, depth) : this.afterValue(at, end, depth);
      if (at === -1) break;
      at = this.afterSpace(at, end);
      if (at < end && bytes[at] === opening + TO_CLOSING) return at + 1;
      if (bytes[at] !== COMMA) break;
      at = this.afterSpace(at + 1, end);
    }
    return -1;
  }
}

function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;
}
