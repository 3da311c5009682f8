import { messageOf } from '@sangam/base';
import { MAX_NESTING, readBigInteger } from './limits.ts';

/** 2^53, the first integer that a double cannot tell from its neighbour, has this many digits and starts with a 9. */
const UNSAFE_DIGITS = 16;
const NINE = 0x39;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;

const isDigit = (code: number): boolean => code >= 0x30 && code <= NINE;

/** Whether a JSON value can start after this: white space, a byte-order mark, a comma, a colon or a bracket. */
const precedesValue = (code: number): boolean =>
  code <= 0x20 || code > 0x7f || code === 0x2c || code === 0x3a || code === 0x5b;

/** Whether a number goes on with this character: a point or an exponent. */
const continuesNumber = (code: number): boolean => code === 0x2e || (code | 0x20) === 0x65;

interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * Finds the next integer that may be unsafe, without regard to strings. Such a run of digits must cover one of
 * every sixteen characters, so most of the text is never looked at.
 */
function findBigInteger(text: string, from: number): Span | null {
  let probe = from + UNSAFE_DIGITS - 1;
  while (probe < text.length) {
    const earliest = probe - UNSAFE_DIGITS + 1;
    let before = probe;
    while (before >= earliest && isDigit(text.charCodeAt(before))) before--;
    if (before >= earliest) {
      probe = before + UNSAFE_DIGITS;
      continue;
    }
    let end = probe + 1;
    while (end < text.length && isDigit(text.charCodeAt(end))) end++;
    const start = earliest > 0 && text.charCodeAt(earliest - 1) === MINUS ? earliest - 1 : earliest;
    const isLarge = end - earliest > UNSAFE_DIGITS || text.charCodeAt(earliest) === NINE;
    const startsValue = start === 0 || precedesValue(text.charCodeAt(start - 1));
    if (isLarge && startsValue && (end === text.length || !continuesNumber(text.charCodeAt(end)))) {
      return { start, end };
    }
    probe = end + UNSAFE_DIGITS;
  }
  return null;
}

/** Rounds big integers, as `JSON.parse` does. */
function parseRounding(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
  // Each level takes two brackets.
  if (text.length > 2 * MAX_NESTING && isDeeperThan(value, MAX_NESTING)) {
    throw new Error(`it is nested deeper than the limit of ${MAX_NESTING} levels`);
  }
  return value;
}

/** Like `JSON.parse`, but an integer beyond 2^53 becomes a bigint. Throws the reason why the text is bad. */
export function parseJson(text: string): unknown {
  const value = parseRounding(text);
  const quoted = quoteBigIntegers(text);
  return quoted === null ? value : restoreBigIntegers(value, JSON.parse(quoted));
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (!isContainer(value)) return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) return value.some((item) => isDeeperThan(item, levels - 1));
  for (const key in value) if (isDeeperThan(value[key], levels - 1)) return true;
  return false;
}

/** Gives the index after the string whose opening quote is at `open`, or -1 if it does not close. */
export function endOfJsonString(text: string, open: number): number {
  for (let close = text.indexOf('"', open + 1); close !== -1; close = text.indexOf('"', close + 1)) {
    let before = close - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((close - before) % 2 === 1) return close + 1;
  }
  return -1;
}

/** Takes valid JSON. Gives null if it holds no big integer. */
function quoteBigIntegers(text: string): string | null {
  let quoted = '';
  let copied = 0;
  let scanned = 0;
  for (let found = findBigInteger(text, 0); found !== null; found = findBigInteger(text, found.end)) {
    while (scanned < found.start) {
      scanned = text.charCodeAt(scanned) === QUOTE ? endOfJsonString(text, scanned) : scanned + 1;
    }
    if (scanned > found.start) continue;
    quoted += `${text.slice(copied, found.start)}"${text.slice(found.start, found.end)}"`;
    copied = found.end;
  }
  return copied === 0 ? null : quoted + text.slice(copied);
}

/** Where one parse has a number and the other a string, the string has its digits. No input can forge that. */
function restoreBigIntegers(rounded: unknown, quoted: unknown): unknown {
  if (typeof rounded === 'number' && typeof quoted === 'string') {
    return Number.isSafeInteger(rounded) ? rounded : readBigInteger(quoted);
  }
  if (isContainer(rounded) && isContainer(quoted)) {
    for (const key in rounded) rounded[key] = restoreBigIntegers(rounded[key], quoted[key]);
  }
  return rounded;
}
