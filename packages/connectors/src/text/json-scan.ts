// Finds the bounds of JSON values in a framer's text, without parsing them. The parser judges what lies between.
import { endOfJsonString } from '../formats/json-parse.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** The text ends before there is an answer. */
export const UNFINISHED = -1;
export const ABSENT = -2;

export const isSpace = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;

export function skipSpace(text: string, from: number): number {
  let index = from;
  while (index < text.length && isSpace(text.charCodeAt(index))) index++;
  return index;
}

const GAP = /[ \t\r\n\xef\xbb\xbf]*/y;

/** Skips what may lie between documents: white space, and the byte-order marks of files that were joined. */
export function skipGap(text: string, from: number): number {
  GAP.lastIndex = from;
  return GAP.test(text) ? GAP.lastIndex : from;
}

/** Finds the comma or the `closer` that ends the element or member at `from`. */
export function endOfElement(text: string, from: number, closer: ']' | '}'): number {
  const closerCode = closer.charCodeAt(0);
  let depth = 0;
  for (let index = from; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      index = endOfJsonString(text, index) - 1;
      if (index < 0) return UNFINISHED;
    } else if (code === OPEN_BRACKET || code === OPEN_BRACE) depth++;
    else if (depth > 0 && (code === CLOSE_BRACKET || code === CLOSE_BRACE)) depth--;
    else if (depth === 0 && (code === COMMA || code === closerCode)) return index;
  }
  return UNFINISHED;
}

/** Gives the index after the object or array that opens at `open`. */
export function endOfContainer(text: string, open: number): number {
  const closer = text[open] === '[' ? ']' : '}';
  let mark = open;
  do mark = endOfElement(text, mark + 1, closer);
  while (text[mark] === ',');
  return mark === UNFINISHED ? mark : mark + 1;
}

function keyOf(quoted: string): string {
  const text = Buffer.from(quoted, 'latin1').toString();
  try {
    return String(JSON.parse(text));
  } catch {
    return text;
  }
}

/** The members of the object that opens at `open`. The last is null if the text ends before the object does. */
export function* membersOf(text: string, open: number): Generator<{ key: string; valueAt: number } | null> {
  for (let mark = open; text[mark] !== '}'; ) {
    const start = skipSpace(text, mark + 1);
    const keyEnd = text[start] === '"' ? endOfJsonString(text, start) : UNFINISHED;
    const valueAt = skipSpace(text, skipSpace(text, keyEnd) + 1);
    if (keyEnd !== UNFINISHED && valueAt < text.length) yield { key: keyOf(text.slice(start, keyEnd)), valueAt };
    mark = endOfElement(text, start, '}');
    if (mark === UNFINISHED) return yield null;
  }
}

/** Finds the opening bracket of the array that a path such as `data.items` names in the value at `at`. */
export function findArray(text: string, at: number, path: string): number {
  if (at >= text.length) return UNFINISHED;
  if (path === '') return text[at] === '[' ? at : ABSENT;
  if (text[at] !== '{') return ABSENT;
  for (const member of membersOf(text, at)) {
    if (member === null) return UNFINISHED;
    // A name may hold dots of its own.
    if (!`${path}.`.startsWith(`${member.key}.`)) continue;
    const found = findArray(text, member.valueAt, path.slice(member.key.length + 1));
    if (found !== ABSENT) return found;
  }
  return ABSENT;
}
