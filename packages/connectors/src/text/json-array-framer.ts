import { endOfJsonString } from '../formats/json-parse.ts';
import { countLineEnds, type Frames } from './frames.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

const isSpace = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;

function skipSpace(text: string, from: number): number {
  let index = from;
  while (index < text.length && isSpace(text.charCodeAt(index))) index++;
  return index;
}

/** Finds the comma or bracket that ends the element at `from`, or -1. The parser judges what lies between. */
function endOfElement(text: string, from: number): number {
  let depth = 0;
  for (let index = from; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      index = endOfJsonString(text, index) - 1;
      if (index < 0) return -1;
    } else if (code === OPEN_BRACKET || code === OPEN_BRACE) depth++;
    else if (depth > 0 && (code === CLOSE_BRACKET || code === CLOSE_BRACE)) depth--;
    else if (depth === 0 && (code === COMMA || code === CLOSE_BRACKET)) return index;
  }
  return -1;
}

/** Frames the elements of one JSON array. A piece starts before its opening bracket, a comma or its closing bracket. */
export function jsonArrayFramer(text: string, isLast: boolean): Frames {
  const starts: number[] = [];
  const ends: number[] = [];
  const upTo = (consumed: number, fault?: string): Frames => ({
    starts,
    ends,
    consumed,
    lineEnds: countLineEnds(text, 0, consumed),
    fault,
  });
  let mark = skipSpace(text, 0);
  while (text.charCodeAt(mark) !== CLOSE_BRACKET) {
    const start = skipSpace(text, mark + 1);
    const next = endOfElement(text, start);
    if (next === -1) {
      const fault = 'the JSON array is not closed: the file is truncated, or a quote or bracket is missing';
      // Stopping short of white space keeps a CRLF in one piece.
      return upTo(mark < text.length ? mark : 0, isLast ? fault : undefined);
    }
    let end = next;
    while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
    if (end > start) {
      starts.push(start);
      ends.push(end);
    }
    mark = next;
  }
  // The closing bracket is never consumed: it is how a later piece knows that the array was whole.
  if (skipSpace(text, mark + 1) === text.length) return upTo(mark);
  return upTo(mark, "there is more text after the JSON array. For one JSON value on each line, set format: 'jsonl'");
}
