import { countLineEnds, type Framer, viewOf } from './frames.ts';
import { endOfContainer, skipGap, UNFINISHED } from './json-scan.ts';

const LINE_END = /[\r\n]/g;

function endOfLine(text: string, from: number, isLast: boolean): number {
  LINE_END.lastIndex = from;
  return LINE_END.exec(text)?.index ?? (isLast ? text.length : UNFINISHED);
}

/**
 * Frames JSON values that follow one another, on any number of lines each, as `jq` prints them. Whatever is not an
 * object or an array reaches to the end of its line.
 */
export function jsonSequenceFramer(comment?: string): Framer {
  const commentMark = comment === undefined ? undefined : viewOf(comment);
  return (text, isLast) => {
    const starts: number[] = [];
    const ends: number[] = [];
    let consumed = 0;
    let fault: string | undefined;
    for (let start = skipGap(text, 0); start < text.length; start = skipGap(text, consumed)) {
      const isComma = text[start] === ',';
      const isContainer = text[start] === '{' || text[start] === '[';
      const end = isComma ? start + 1 : isContainer ? endOfContainer(text, start) : endOfLine(text, start, isLast);
      if (end === UNFINISHED) {
        if (isLast) fault = 'a JSON value is not closed: the file is truncated, or a quote or bracket is missing';
        break;
      }
      consumed = end;
      if (isComma || (commentMark !== undefined && text.startsWith(commentMark, start))) continue;
      starts.push(start);
      ends.push(end);
    }
    return { starts, ends, consumed, lineEnds: countLineEnds(text, 0, consumed), fault };
  };
}
