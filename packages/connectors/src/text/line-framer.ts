import { CR, countLineEnds, type Framer, LF, viewOf } from './frames.ts';

const SPACE = 0x20;
const TAB = 0x09;
/** Old Windows programs end a file with it. */
const CONTROL_Z = 0x1a;

const UNCLOSED = -1;
const MALFORMED = -2;

/** Frames lines that end in LF, CRLF or CR. Blank ones are skipped, and those that start with `comment`. */
export function lineFramerOf(comment?: string): Framer {
  return rowFramer(null, null, comment);
}

export const lineFramer: Framer = lineFramerOf();

/**
 * With a delimiter, frames CSV rows: a quoted cell may hold line ends. A row whose quotes are wrong is cut at its first
 * line end, so that it is one bad record and does not swallow the rows after it.
 */
export function rowFramer(delimiter: string | null, quoteMark: string | null = '"', comment?: string): Framer {
  const commentMark = comment === undefined ? undefined : viewOf(comment);
  const quoteCode = quoteMark?.charCodeAt(0) ?? -1;
  const framer: Framer = (text, isLast) => {
    const { length } = text;
    const find = (mark: string, from: number): number => {
      const index = text.indexOf(mark, from);
      return index === -1 ? length : index;
    };
    const separator = delimiter?.charCodeAt(0) ?? -1;
    const starts: number[] = [];
    const ends: number[] = [];
    let start = 0;
    let lineEnds = 0;
    // Each mark is searched for again only once it has been passed, so an absent one costs one scan of the piece.
    let lf = -1;
    let cr = -1;
    let quote = quoteMark === null ? length : -1;
    while (start < length) {
      if (lf < start) lf = find('\n', start);
      if (cr < start) cr = find('\r', start);
      if (quote < start && quoteMark !== null) quote = find(quoteMark, start);
      const lineEnd = Math.min(lf, cr);
      let end = lineEnd;
      const isComment = commentMark !== undefined && opensComment(text, start, commentMark, separator);
      if (quote < lineEnd && delimiter !== null && quoteMark !== null && !isComment) {
        const rowEnd = endOfQuotedRow(text, start, delimiter, quoteMark);
        if (rowEnd === UNCLOSED && !isLast) break;
        if (rowEnd > end) end = rowEnd;
      }
      if (end === length && !isLast) break;
      if (end > lineEnd) lineEnds += countLineEnds(text, lineEnd, end);
      if (!isComment && !isBlank(text, start, end, separator, quoteCode)) {
        starts.push(start);
        ends.push(end);
      }
      start = end;
      if (end === length) break;
      if (text.charCodeAt(end) === CR) {
        // Its LF may be yet to come, and the two are one line end.
        if (end + 1 === length && !isLast) break;
        if (end + 1 < length && text.charCodeAt(end + 1) === LF) start++;
      }
      start++;
      lineEnds++;
    }
    return { starts, ends, consumed: start, lineEnds };
  };
  return Object.assign(framer, { cutsLines: quoteMark === null });
}

/** A comment may be indented, though not by empty cells. */
function opensComment(text: string, start: number, mark: string, separator: number): boolean {
  let index = start;
  for (let code = text.charCodeAt(index); (code === SPACE || code === TAB) && code !== separator; ) {
    code = text.charCodeAt(++index);
  }
  return text.startsWith(mark, index);
}

function isBlank(text: string, start: number, end: number, separator: number, quote: number): boolean {
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code === SPACE || code === TAB || code === CONTROL_Z || code === separator) continue;
    const isEmptyCell = code === quote && text.charCodeAt(index + 1) === quote && text.charCodeAt(index + 2) !== quote;
    if (!isEmptyCell) return false;
    index++;
  }
  return true;
}

/** A quote opens a cell only as its first character, padding aside, which is the CSV parser's rule too. */
function endOfQuotedRow(text: string, start: number, delimiter: string, quote: string): number {
  const quoteCode = quote.charCodeAt(0);
  const separator = delimiter.charCodeAt(0);
  const endsCell = (code: number): boolean => code === separator || code === LF || code === CR;
  let index = start;
  while (index < text.length) {
    while (delimiter.length > 1 && text[index] === ' ') index++;
    if (text.charCodeAt(index) === quoteCode) {
      do {
        index = text.indexOf(quote, index + 1) + 1;
        if (index === 0) return UNCLOSED;
      } while (index < text.length && text.charCodeAt(index) === quoteCode);
      while (separator !== SPACE && index < text.length && text.charCodeAt(index) === SPACE) index++;
      if (index < text.length && !endsCell(text.charCodeAt(index))) return MALFORMED;
    }
    while (index < text.length && !endsCell(text.charCodeAt(index))) index++;
    if (index === text.length || text.charCodeAt(index) !== separator) break;
    index++;
  }
  return index;
}
