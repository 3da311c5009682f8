import type { FileSource } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import type { CsvDialect } from '../../formats/csv-dialect.ts';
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
export interface Table extends CsvDialect {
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

function rowsOf(sample: Sample, top: number, { delimiter, quote, comment }: CsvDialect): Row[] {
  const { starts, ends } = rowFramer(delimiter, quote, comment)(sample.view.slice(top), sample.isWhole);
  const split = cellSplitter(delimiter, quote);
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

/** The names that a header should have. */
export function expectedNames({ options, fields, variants = [] }: FileSource): readonly string[] {
  const all = [...fields, ...variants.flatMap((variant) => variant.fields ?? [])];
  return options.columns ?? [...new Set(all.map(({ name }) => name))];
}

function tableOf(rows: readonly Row[], dialect: CsvDialect, source: FileSource): Table {
  const { options } = source;
  const names = expectedNames(source).map(looseName);
  // No row can outdo a first one that has every name.
  const first = new Set(names.length > 0 ? rows[0]?.cells.map(looseName) : []);
  const isFirst = options.skipLines !== undefined || names.every((name) => first.has(name));
  const candidates = rows.slice(0, isFirst ? 1 : TITLE_ROWS);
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
  return { ...dialect, rows, header, matches, width, evenness: fitting / Math.max(1, rows.length) };
}

/** Whether every delimiter has a space after it, as in a file that was typed by hand. */
function isSpaced(sample: Sample, rows: readonly Row[], { delimiter, quote }: CsvDialect): boolean {
  const mark = `\\${quote ?? '"'}`;
  const quoted = new RegExp(`${mark}[^${mark}]*${mark}`, 'g');
  const tailsOf = ({ start, end }: Row): string[] =>
    sample.view
      .slice(start, end)
      .replace(quoted, (cell) => (quote === null ? cell : '"'))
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
  const { quote = '"', comment } = source.options;
  const top = sample.top + hint.length;
  const usual = /\.tsv(\.gz)?$/i.test(sample.name) ? '\t' : ',';
  const tableFor = (delimiter: string): Table => {
    const dialect = { delimiter, quote: quote === false ? null : quote, comment };
    const table = tableOf(rowsOf(sample, top, dialect), dialect, source);
    if (!isSpaced(sample, table.rows.slice(Math.max(0, table.header)), dialect)) return table;
    const spaced = { ...dialect, delimiter: `${delimiter} ` };
    return tableOf(rowsOf(sample, top, spaced), spaced, source);
  };
  if (given !== undefined) return tableFor(given);

  // Those that the text lacks would all leave the rows whole, so one of them stands for the rest.
  const unusual = DELIMITERS.filter((delimiter) => delimiter !== usual && delimiter !== quote);
  const lacking = unusual.find((delimiter) => !sample.view.includes(delimiter, top));
  const others = unusual.filter((delimiter) => delimiter === lacking || sample.view.includes(delimiter, top));
  const [best = tableFor(usual), second] = [usual, ...others].map(tableFor).sort(compareTables);
  const isTie = second !== undefined && compareTables(best, second) === 0 && cutsEvenly(best) === 1;
  if (!isTie || best.delimiter === '\t') return best;
  const both = [best, second].map(({ delimiter }) => JSON.stringify(delimiter[0])).join(' and ');
  throw unreadableFile(sample.name, `${both} both cut its rows evenly. Set the option delimiter to the right one`);
}
