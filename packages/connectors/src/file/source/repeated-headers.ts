import { outOfRange } from '@sangam/base';
import type { CsvDialect } from '../../formats/csv-dialect.ts';
import { cellSplitter } from '../../formats/csv-parse.ts';
import { countLineEnds, type Framer, viewOf } from '../../text/frames.ts';
import { extentOf, looseName } from './csv-table.ts';

/** A header whose columns were reordered is noticed if it starts with one of the first so many. */
const WATCHED_NAMES = 200;

const escaped = (text: string): string => text.replace(/[^\w\x80-\xff]/g, '\\$&');

/** A quick test, for every row, of whether its first cell is the name of a column. */
function openingOf(names: readonly string[], { delimiter, quote }: CsvDialect): RegExp {
  const spellings = names.slice(0, WATCHED_NAMES).flatMap((name, index) => {
    const words = name.split(/[\s_-]+/).map((word) => escaped(viewOf(word)));
    return name === '' && index > 0 ? [] : [words.join('[ _-]{0,2}')];
  });
  const quoted = quote === null ? '' : `${escaped(quote)}?`;
  const cellEnd = `(?:[${escaped(delimiter.charAt(0))}\\r\\n]|$)`;
  return new RegExp(`(?:\\xef\\xbb\\xbf)? ?${quoted} ?(?:${spellings.join('|')}) ?${quoted} ?${cellEnd}`, 'iy');
}

/**
 * Leaves out the rows that repeat the header, as in files that were joined, and calls `onRepeat` with the line of the
 * first. It stops at a header with other columns or another order, below which every cell would get the wrong name.
 */
export function withoutRepeatedHeaders(
  framer: Framer,
  header: readonly string[],
  dialect: CsvDialect,
  onRepeat: (line: number) => void,
): Framer {
  const namesOf = (cells: readonly string[]): string[] => cells.slice(0, extentOf(cells)).map(looseName);
  const names = namesOf(header);
  const known = new Set(names);
  const opening = openingOf(
    header.map((cell) => cell.trim()),
    dialect,
  );
  const split = cellSplitter(dialect.delimiter, dialect.quote);
  const kindOf = (row: string): 'record' | 'repeat' | 'other-header' => {
    let cells: string[];
    try {
      cells = namesOf(split(Buffer.from(row.replace(/^\xef\xbb\xbf/, ''), 'latin1').toString()));
    } catch {
      return 'record';
    }
    if (cells.length === names.length && cells.every((cell, index) => cell === names[index])) return 'repeat';
    const shared = new Set(cells.filter((cell) => cell !== '' && known.has(cell))).size;
    // A record may name a column or two, but hardly most of them.
    return shared > 1 && shared > known.size / 2 ? 'other-header' : 'record';
  };

  let hasWarned = false;
  return (text, isLast, firstLine = 1) => {
    const frames = framer(text, isLast, firstLine);
    const { starts, ends } = frames;
    let kept = 0;
    let { consumed, lineEnds, fault } = frames;
    for (let index = 0; index < starts.length; index++) {
      const start = starts[index] ?? outOfRange();
      const end = ends[index] ?? outOfRange();
      opening.lastIndex = start;
      const kind = opening.test(text) ? kindOf(text.slice(start, end)) : 'record';
      if (kind === 'record') {
        starts[kept] = start;
        ends[kept++] = end;
      } else if (kind === 'other-header') {
        [consumed, lineEnds] = [start, countLineEnds(text, 0, start)];
        fault =
          'it is a second header, with other columns or another order. Keep the files apart, and name them by a glob. ' +
          'If it is a record, set skipLines and columns';
        break;
      } else if (!hasWarned) {
        hasWarned = true;
        onRepeat(firstLine + countLineEnds(text, 0, start));
      }
    }
    starts.length = kept;
    ends.length = kept;
    return { starts, ends, consumed, lineEnds, fault };
  };
}
