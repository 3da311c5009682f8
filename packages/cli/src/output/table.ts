import { formatCount, outOfRange } from '@sangam/base';
import { safeLine } from './text.ts';

/** Numbers are grouped in thousands and set to the right. Null leaves the cell blank. */
export type Cell = string | number | null;

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;
const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;

/** How many columns of a terminal the text takes. */
function widthOf(text: string): number {
  return [...text.replace(NO_WIDTH, '').replace(WIDE, '  ')].length;
}

/** Lays out rows in columns. With no headings it is a list of labelled values. */
export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const lines = (headings.length > 0 ? [headings, ...rows] : rows).map((row) =>
    row.map((cell) => (typeof cell === 'number' ? formatCount(cell) : safeLine(cell ?? ''))),
  );
  const columns = (lines[0] ?? []).map((_, column) => ({
    width: lines.reduce((widest, line) => Math.max(widest, widthOf(line[column] ?? outOfRange())), 0),
    numeric: rows.every((row) => typeof row[column] !== 'string'),
  }));
  const layOut = (line: string[]): string =>
    columns
      .map(({ width, numeric }, column) => {
        const text = line[column] ?? outOfRange();
        const padding = ' '.repeat(width - widthOf(text));
        return numeric ? padding + text : text + padding;
      })
      .join('  ')
      .trimEnd();
  return lines.map(layOut).join('\n');
}
