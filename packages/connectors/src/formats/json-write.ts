import { outOfRange } from '@sangam/base';
import { type ByteWriter, Forms, inheritsNothing, isPlainObject } from '@sangam/records';
import { stringifyJson } from './json-stringify.ts';

const MAX_SIMPLE_DEPTH = 8;
/** Past this, JSON.stringify copies faster than a loop does. */
const MAX_SIMPLE_TEXT = 128;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
/** Objects of the first few forms get code of their own. Those used as dictionaries would make forms without end. */
const MAX_FORMS = 32;
const MAX_FORM_LENGTH = 1024;
const MINUS = 0x2d;
const MOST_INTEGER_BYTES = 20;
/** The text of each number below 10,000, with leading zeros, as a little-endian word. */
const FOUR_DIGITS = Int32Array.from({ length: 10_000 }, (_, value) => {
  const digitAt = (unit: number): number => Math.floor(value / unit) % 10;
  return 0x30303030 | digitAt(1000) | (digitAt(100) << 8) | (digitAt(10) << 16) | (digitAt(1) << 24);
});
/** By character code, up to the backslash. */
const ESCAPES = Array.from({ length: BACKSLASH + 1 }, (_, code) =>
  JSON.stringify(String.fromCharCode(code)).slice(1, -1),
);

/** Returns false, with part of the object written, if it is not simple. */
type ObjectWriter = (out: ByteWriter, object: Record<string, unknown>, depth: number) => boolean;

const forms = new Forms<ObjectWriter>();
let formsLeft = MAX_FORMS;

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
  else if (isPlainObject(value)) return (forms.of(value) ?? learnForm(value))(out, value, depth + 1);
  else return Array.isArray(value) && !('toJSON' in value) && writeArray(out, value, depth + 1);
  return true;
}

function learnForm(object: object): ObjectWriter {
  if (formsLeft === 0) return writeObject;
  formsLeft--;
  const names = Object.keys(object);
  const isWorthIt = names.length > 0 && names.join().length <= MAX_FORM_LENGTH && inheritsNothing(object);
  return isWorthIt ? forms.learn(names, () => compileForm(names)) : writeObject;
}

/** Each name is written as a few ready words, the last of which may run over into the room of its value. */
function compileForm(names: readonly string[]): ObjectWriter {
  const members = names.map((name) => {
    const label = Buffer.from(`,${JSON.stringify(name)}:`);
    const padded = Buffer.concat([label], Math.ceil(label.length / 4) * 4);
    const words = Array.from(
      { length: padded.length / 4 },
      (_, word) => `view.setInt32(at + ${4 * word}, ${padded.readInt32LE(4 * word)}, true);`,
    );
    return `value = object[${JSON.stringify(name)}];
      if (value !== undefined) {
        out.reserve(${padded.length});
        const at = out.length, { view } = out.chunk;
        ${words.join(' ')} out.length = at + ${label.length};
        if (typeof value === 'string') { if (!writeText(out, value)) return false; }
        else if (Number.isSafeInteger(value)) writeInteger(out, value);
        else if (!writeSimple(out, value, depth)) return false;
      }`;
  });
  const body = `const start = out.length; let value; ${members.join('\n')}
    if (out.length === start) out.skip(1);
    out.chunk.bytes[start] = ${OPEN_OBJECT}; out.uint8(${CLOSE_OBJECT}); return true;`;
  const compile = new Function(
    'writeText',
    'writeInteger',
    'writeSimple',
    `return (out, object, depth) => { ${body} }`,
  );
  return compile(writeText, writeInteger, writeSimple);
}

function writeObject(out: ByteWriter, object: Record<string, unknown>, depth: number): boolean {
  const start = out.length;
  for (const name in object) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: within `for … in`, V8 compiles only this form to nothing
    if (!Object.prototype.hasOwnProperty.call(object, name)) return false;
    const value = object[name];
    if (value === undefined) continue;
    out.uint8(out.length === start ? OPEN_OBJECT : COMMA);
    if (!writeText(out, name)) return false;
    out.uint8(0x3a);
    if (!writeSimple(out, value, depth)) return false;
  }
  if (out.length === start) out.uint8(OPEN_OBJECT);
  out.uint8(CLOSE_OBJECT);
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

/** Four digits at a time. The leading group runs over into room that is reserved for it. */
function writeInteger(out: ByteWriter, value: number): void {
  out.reserve(MOST_INTEGER_BYTES);
  const { view } = out.chunk;
  let at = out.length;
  if (value < 0) view.setUint8(at++, MINUS);
  const size = Math.abs(value);
  // In two parts, each small enough for integer arithmetic.
  const high = size < 1e8 ? 0 : Math.floor(size / 1e8) | 0;
  const low = (size - high * 1e8) | 0;
  at = writeLeadingDigits(view, at, high === 0 ? low : high);
  if (high > 0) {
    const upper = (low / 10_000) | 0;
    view.setInt32(at, FOUR_DIGITS[upper] ?? outOfRange(), true);
    view.setInt32(at + 4, FOUR_DIGITS[low - upper * 10_000] ?? outOfRange(), true);
    at += 8;
  }
  out.length = at;
}

/** Writes up to eight digits without leading zeros, and returns where they end. */
function writeLeadingDigits(view: DataView, at: number, value: number): number {
  const upper = (value / 10_000) | 0;
  const first = upper === 0 ? value : upper;
  const digits = first < 100 ? (first < 10 ? 1 : 2) : first < 1000 ? 3 : 4;
  view.setInt32(at, (FOUR_DIGITS[first] ?? outOfRange()) >> (32 - 8 * digits), true);
  if (upper === 0) return at + digits;
  view.setInt32(at + digits, FOUR_DIGITS[value - upper * 10_000] ?? outOfRange(), true);
  return at + digits + 4;
}
