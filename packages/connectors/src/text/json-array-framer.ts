import { countLineEnds, type Framer, type Frames } from './frames.ts';
import { ABSENT, endOfElement, findArray, isSpace, skipGap, skipSpace, UNFINISHED } from './json-scan.ts';

const ENDED = -3;

/** Looks beyond an array's closing bracket for the array of another document, as in files that were joined. */
function nextArray(text: string, close: number, path: string): number {
  let at = skipGap(text, close + 1);
  let isClosed = path === '';
  while (path !== '' && (text[at] === ',' || text[at] === '}')) {
    isClosed = text[at] === '}';
    at = isClosed ? skipGap(text, at + 1) : endOfElement(text, at + 1, '}');
    if (at === UNFINISHED) return at;
  }
  if (at === text.length) return isClosed ? ENDED : UNFINISHED;
  const open = findArray(text, at, path);
  if (open < 0 || path !== '') return open;
  // Arrays of anything but objects may as well be the records themselves.
  const first = text[skipSpace(text, open + 1)];
  return first === undefined ? UNFINISHED : first === '{' || first === ']' ? open : ABSENT;
}

/**
 * Frames the elements of the JSON array at `path` in each document, or of each array if `path` is empty. A piece
 * starts before an array's opening bracket, a comma or its closing bracket.
 */
export function jsonArrayFramerAt(path: string): Framer {
  const unclosed = 'is not closed: the file is truncated, or a quote or bracket is missing';
  const stray =
    path === ''
      ? "there is more text after the JSON array. If each JSON value is one record, set format: 'jsonl'"
      : `what follows is not a JSON document with an array at '${path}', as the option recordsAt expects`;
  return (text, isLast) => {
    const starts: number[] = [];
    const ends: number[] = [];
    const upTo = (consumed: number, fault?: string): Frames => ({
      starts,
      ends,
      consumed,
      lineEnds: countLineEnds(text, 0, consumed),
      fault,
    });
    for (let mark = skipSpace(text, 0); ; ) {
      if (text[mark] === ']') {
        const next = nextArray(text, mark, path);
        // The last closing bracket is never consumed: it is how a later piece knows that the array was whole.
        if (next === ABSENT) return upTo(mark, stray);
        if (next < 0) return upTo(mark, next === UNFINISHED && isLast ? `the JSON document ${unclosed}` : undefined);
        mark = next;
      }
      const start = skipSpace(text, mark + 1);
      const next = endOfElement(text, start, ']');
      // Stopping short of white space keeps a CRLF in one piece.
      if (next === UNFINISHED)
        return upTo(mark < text.length ? mark : 0, isLast ? `the JSON array ${unclosed}` : undefined);
      let end = next;
      while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
      if (end > start) {
        starts.push(start);
        ends.push(end);
      }
      mark = next;
    }
  };
}

export const jsonArrayFramer: Framer = jsonArrayFramerAt('');
