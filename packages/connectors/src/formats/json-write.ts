import { outOfRange } from '@sangam/base';
import type { ByteWriter } from '@sangam/records';
import { isPlainObject } from '@sangam/records';
import { stringifyJson } from './json-stringify.ts';

const MAX_SIMPLE_DEPTH = 8;
/** Past this, JSON.stringify copies faster than a loop does. */
const MAX_SIMPLE_TEXT = 128;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
/** Within `for … in`, V8 compiles this to nothing, which it does not do with `Object.hasOwn`. */
const isOwn = Object.prototype.hasOwnProperty;
/** By character code, up to the backslash. */
const ESCAPES = Array.from({ length: BACKSLASH + 1 }, (_, code) =>
  JSON.stringify(String.fromCharCode(code)).slice(1, -1),
);

/** Appends what `stringifyJson` gives, as UTF-8. A simple record is written without ever being a string. */
export function writeJson(out: ByteWriter, value: unknown): void {
  const start = out.length;
  let isWritten = false;
  try {
    isWritten = writeSimple(out, value, 0);
  } finally {
    if (!isWritten) out.length = start;
  }
  if (isWritten) return;
  out.utf8(stringifyJson(value));
}

/** Returns false, with part of the value written, if the value is not simple. */
function writeSimple(out: ByteWriter, value: unknown, depth: number): boolean {
  if (typeof value === 'string') return writeText(out, value);
  if (typeof value === 'number' && Number.isSafeInteger(value)) writeInteger(out, value);
  else if (typeof value === 'boolean' || value === null || Number.isFinite(value)) out.latin1(String(value));
  else if (typeof value !== 'object' || depth === MAX_SIMPLE_DEPTH) return false;
  else if (isPlainObject(value)) return writeObject(out, value, depth + 1);
  else return Array.isArray(value) && !('toJSON' in value) && writeArray(out, value, depth + 1);
  return true;
}

function writeObject(out: ByteWriter, object: Record<string, unknown>, depth: number): boolean {
  const start = out.length;
  for (const name in object) {
    if (!isOwn.call(object, name)) return false;
    const value = object[name];
    if (value === undefined) continue;
    out.uint8(out.length === start ? 0x7b : COMMA);
    if (!writeText(out, name)) return false;
    out.uint8(0x3a);
    if (!writeSimple(out, value, depth)) return false;
  }
  if (out.length === start) out.uint8(0x7b);
  out.uint8(0x7d);
  return true;
}

function writeArray(out: ByteWriter, array: unknown[], depth: number): boolean {
  out.uint8(0x5b);
  for (let index = 0; index < array.length; index++) {
    if (index > 0) out.uint8(COMMA);
    if (!writeSimple(out, array[index], depth)) return false;
  }
  out.uint8(0x5d);
  return true;
}

function writeText(out: ByteWriter, text: string): boolean {
  const { length } = text;
  if (length > MAX_SIMPLE_TEXT) return false;
  const start = out.skip(length + 2);
  const { bytes } = out.chunk;
  bytes[start] = QUOTE;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code > 0x7f || code === QUOTE || code === BACKSLASH) {
      out.length = start + 1 + index;
      return writeRichText(out, text, index);
    }
    bytes[start + 1 + index] = code;
  }
  bytes[start + 1 + length] = QUOTE;
  return true;
}

/** Writes the rest of a string, with escapes and as UTF-8, and its closing quote. A lone surrogate is not simple. */
function writeRichText(out: ByteWriter, text: string, from: number): boolean {
  for (let index = from; index < text.length; index++) {
    const point = text.codePointAt(index) ?? outOfRange();
    if (point < 0x20 || point === QUOTE || point === BACKSLASH) out.latin1(ESCAPES[point] ?? outOfRange());
    else if (point < 0x80) out.uint8(point);
    else if (point >= 0xd800 && point <= 0xdfff) return false;
    else {
      const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      out.uint8(((0xf80 >> following) & 0xff) | (point >> (6 * following)));
      for (let shift = 6 * (following - 1); shift >= 0; shift -= 6) out.uint8(0x80 | ((point >> shift) & 0x3f));
      if (following === 3) index++;
    }
  }
  out.uint8(QUOTE);
  return true;
}

function writeInteger(out: ByteWriter, value: number): void {
  if (value < 0) out.uint8(0x2d);
  const size = Math.abs(value);
  // In two parts, each small enough for integer arithmetic.
  const high = Math.floor(size / 1e8);
  if (high > 0) writeDigits(out, high | 0, 1);
  writeDigits(out, (size - high * 1e8) | 0, high > 0 ? 8 : 1);
}

function writeDigits(out: ByteWriter, value: number, leastDigits: number): void {
  let digits = 1;
  for (let limit = 10; limit <= value; limit *= 10) digits++;
  const start = out.skip(Math.max(digits, leastDigits));
  const { bytes } = out.chunk;
  for (let at = out.length - 1, rest = value; at >= start; at--) {
    const next = (rest / 10) | 0;
    bytes[at] = 0x30 + rest - next * 10;
    rest = next;
  }
}
