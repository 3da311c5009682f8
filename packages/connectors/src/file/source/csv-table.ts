import type { FileSource } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import { cellSplitter } from '../../formats/csv-parse.ts';
import { rowFramer } from '../../text/line-framer.ts';
import { unreadableFile } from '../file-errors.ts';
import type { Sample } from './layout.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLED_ROWS = 250;
/** How far down a header is looked for. */
const TITLE_ROWS = 50;

export interface Row {
  /** None if its quotes are wrong. */
  readonly cells: readonly string[];
  readonly start: number;
  readonly end: number;
}

/** The top of a CSV file, as one delimiter would cut it. */
export interface Table {
  /** It ends in a space for a file that has one after each delimiter. */
  readonly delimiter: string;
  readonly rows: readonly Row[];
  /** The header's index among the rows, or -1. */
  readonly header: number;
  /** How many of the expected names the header has. */
  readonly matches: number;
  readonly width: number;
  /** The share of the rows that have this width. */
  readonly evenness: number;
}

/** Headers match fields whatever their letter case, spaces, underscores and hyphens. */
export const looseName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-\u200b]/g, '');

export const looksLikeData = (cell: string): boolean => /^\s*[-+]?\d[\d\s.,:/TZ+-]*$/.test(cell);

/** Up to the last cell that holds something. */
export const extentOf = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell.trim() !== '') + 1;

function rowsOf(sample: Sample, top: number, delimiter: string): Row[] {
  const { starts, ends } = rowFramer(delimiter)(sample.view.slice(top), sample.isWhole);
  const split = cellSplitter(delimiter);
  return starts.slice(0, SAMPLED_ROWS).map((from, index) => {
    const [start, end] = [top + from, top + (ends[index] ?? outOfRange())];
    try {
      return { cells: split(sample.bytes.toString('utf8', start, end)), start, end };
    } catch {
      // It is reported as a bad record when its turn comes.
      return { cells: [], start, end };
    }
  });
}

function usualExtent(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const extent of rows.map(({ cells }) => extentOf(cells))) counts.set(extent, (counts.get(extent) ?? 0) + 1);
  return [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || b - a)[0]?.[0] ?? 0;
}

/** With no names to go by, a title is what stops short of the usual row, above a row that holds no numbers. */
function headerByShape(rows: readonly Row[]): number {
  const usual = usualExtent(rows);
  const index = rows.slice(0, TITLE_ROWS).findIndex(({ cells }) => extentOf(cells) >= usual);
  return index === -1 || rows[index]?.cells.some(looksLikeData) ? 0 : index;
}

function tableOf(rows: readonly Row[], delimiter: string, { options, fields }: FileSource): Table {
  const names = (options.columns ?? fields.map(({ name }) => name)).map(looseName);
  const candidates = rows.slice(0, options.skipLines === undefined ? TITLE_ROWS : 1);
  const counts = candidates.map(({ cells }) => {
    const found = new Set(cells.map(looseName));
    return names.filter((name) => found.has(name)).length;
  });
  let matches = Math.max(0, ...counts);
  let header = counts.indexOf(matches);
  if (options.columns !== undefined && matches < names.length) [header, matches] = [-1, 0];
  else if (matches === 0 && options.skipLines === undefined) header = headerByShape(rows);

  const width = rows[header]?.cells.length ?? names.length;
  const fitting = rows.filter(({ cells }) => cells.length >= width && extentOf(cells) <= width).length;
  return { delimiter, rows, header, matches, width, evenness: fitting / Math.max(1, rows.length) };
}

/** Whether every delimiter has a space after it, as in a file that was typed by hand. */
function isSpaced(sample: Sample, rows: readonly Row[], delimiter: string): boolean {
  const tailsOf = ({ start, end }: Row): string[] =>
    sample.view
      .slice(start, end)
      .replace(/"[^"]*"/g, '"')
      .trimEnd()
      .split(delimiter)
      .slice(1);
  // A space before a quote would confuse other readers, so some writers leave that one out.
  const isPadded = (row: Row): boolean => tailsOf(row).every((tail) => tail === '' || /^[ "]/.test(tail));
  const hasPadding = (row: Row): boolean => tailsOf(row).some((tail) => tail.startsWith(' '));
  return delimiter !== ' ' && rows.length > 1 && rows.slice(0, 1).every(hasPadding) && rows.every(isPadded);
}

/** A delimiter that leaves the rows whole fits any file, so one that cuts most of them evenly outranks it. */
const cutsEvenly = ({ width, evenness }: Table): number => Number(width > 1 && evenness >= 0.5);
const cuts = ({ width, matches, rows }: Table): number =>
  Number(matches === 0 && Math.max(width, usualExtent(rows)) > 1);

function compareTables(a: Table, b: Table): number {
  return b.matches - a.matches || cutsEvenly(b) - cutsEvenly(a) || cuts(b) - cuts(a) || b.evenness - a.evenness;
}

/** Finds the delimiter and the header. */
export function detectTable(sample: Sample, source: FileSource): Table {
  // Excel's way to name the delimiter, on a line of its own.
  const [hint = '', hinted] = /^"?sep=([\t -~])"?(?=[\r\n])/i.exec(sample.view.slice(sample.top)) ?? [];
  const given = source.options.delimiter ?? hinted;
  const top = sample.top + hint.length;
  const usual = /\.tsv(\.gz)?$/i.test(sample.name) ? '\t' : ',';
  const tableFor = (delimiter: string): Table => {
    const table = tableOf(rowsOf(sample, top, delimiter), delimiter, source);
    if (!isSpaced(sample, table.rows.slice(Math.max(0, table.header)), delimiter)) return table;
    return tableOf(rowsOf(sample, top, `${delimiter} `), `${delimiter} `, source);
  };
  if (given !== undefined) return tableFor(given);

  const others = DELIMITERS.filter((delimiter) => delimiter !== usual);
  const [best = tableFor(usual), second] = [usual, ...others].map(tableFor).sort(compareTables);
  const isTie = second !== undefined && compareTables(best, second) === 0 && cutsEvenly(best) === 1;
  if (!isTie || best.delimiter === '\t') return best;
  const both = [best, second].map(({ delimiter }) => JSON.stringify(delimiter[0])).join(' and ');
  throw unreadableFile(sample.name, `${both} both cut its rows evenly. Set the option delimiter to the right one`);
}
