import type { Expectation, Field, FileSource } from '@sangam/api';
import { describeValue, messageOf, outOfRange } from '@sangam/base';
import { bestFit } from '../../formats/best-fit.ts';
import { cellSplitter, csvColumns, recordBuilder } from '../../formats/csv-parse.ts';
import type { FieldReading } from '../../formats/field-values.ts';
import { type DecimalMark, provenMark } from '../../formats/number-text.ts';
import { utf8Of } from '../../formats/utf8.ts';
import { rowFramer } from '../../text/line-framer.ts';
import { unreadableFile } from '../file-errors.ts';
import { advisingOnComments, commentAdvice } from './comments.ts';
import { detectTable, expectedNames, extentOf, looksLikeData, looseName, type Row, type Table } from './csv-table.ts';
import type { Layout, Sample } from './layout.ts';
import type { Reading } from './reading.ts';
import { withoutRepeatedHeaders } from './repeated-headers.ts';
import { watchingQuotes } from './stray-quotes.ts';

const NAME_THE_HEADER = 'Set skipLines to the number of lines above the header or, if there is none, set columns';

type Names = readonly (string | null)[];

/** Gives null if the sample is too short to tell. */
export function csvLayout(sample: Sample, reading: Reading): Layout | null {
  const { source, context } = reading;
  const table = detectTable(sample, source);
  const { delimiter, quote, comment, rows } = table;
  if (rows.length < 2 && sample.mayGrow) return null;
  const header = rows[table.header];
  const body = rows.slice(table.header + 1);
  const names = header === undefined ? (source.options.columns ?? []) : headerNames(sample, header, body, source);
  if (header !== undefined && table.matches === 0) reviewGuess(sample, table, header, reading);
  reviewComments(sample, rows.slice(Math.max(0, table.header)), reading);

  const split = cellSplitter(delimiter, quote);
  const build = builderOf(names, source, readingsOf(names, body, delimiter, reading));
  const decode = (row: string): unknown => build(split(row));
  const watched = watchingQuotes(sample.name, table, names.length, reading);
  const framer = rowFramer(delimiter, quote, comment);
  const onRepeat = (line: number): void =>
    context.log.warn(
      { kind: 'repeated-header', file: sample.name },
      `${sample.name}, line ${line} repeats the header, as in files that were joined. Such rows are skipped. ` +
        'If they are records, set skipLines and columns.',
    );
  return {
    start: sample.pointAt(header?.end ?? rows[0]?.start ?? sample.top),
    framer: header === undefined ? framer : withoutRepeatedHeaders(framer, header.cells, table, onRepeat),
    decoderFor: (batch) => advisingOnComments(batch, source, watched(batch, decode)),
  };
}

function builderOf(
  names: Names,
  { fields, variants = [] }: FileSource,
  readingOf: (column: number) => FieldReading,
): (cells: readonly string[]) => unknown {
  const build = recordBuilder(csvColumns(names, fields, readingOf));
  if (variants.length === 0) return build;
  const attempts = variants.map((choice) => ({
    choice,
    read: recordBuilder(csvColumns(names, choice.fields ?? [], readingOf)),
  }));
  return (cells) => bestFit(attempts, cells, build(cells));
}

const takesNumbers = ({ type, choices = [] }: Expectation): boolean =>
  ['number', 'integer', 'bigint'].includes(type) || choices.some(takesNumbers);

/** Settles each column's decimal mark: by the option, by its own numbers, or by those of the other columns. */
function readingsOf(
  names: Names,
  body: readonly Row[],
  delimiter: string,
  { source, context }: Reading,
): (column: number) => FieldReading {
  const fields = [...source.fields, ...(source.variants ?? []).flatMap((variant) => variant.fields ?? [])];
  const numeric = new Set<string | null>(fields.filter(takesNumbers).map(({ name }) => name));
  const marks = names.map((name, index) => (numeric.has(name) ? marksIn(body, index) : []));
  const allMarks = [...new Set(marks.flat())];
  return (column) => {
    const own = marks[column] ?? outOfRange();
    const proven = own.length > 0 ? own : allMarks;
    // Semicolons are what spreadsheets write where the comma is the decimal mark.
    const presumed = proven.length > 1 || delimiter.startsWith(';') ? 'unknown' : 'point-presumed';
    const decimal = source.options.decimal ?? (proven.length === 1 ? proven[0] : undefined) ?? presumed;
    return { time: context.time, log: context.log, decimal };
  };
}

function marksIn(rows: readonly Row[], column: number): DecimalMark[] {
  return [...new Set(rows.flatMap(({ cells }) => provenMark(cells[column]?.trim() ?? '') ?? []))];
}

/** Gives each column the name of its field or, failing that, its own. */
function headerNames(sample: Sample, header: Row, body: readonly Row[], source: FileSource): (string | null)[] {
  const refuse = (problem: string): Error =>
    unreadableFile(sample.name, `in its header, on line ${sample.pointAt(header.start).line}, ${problem}`);
  try {
    utf8Of(sample.bytes, header.start, header.end, sample.notText);
  } catch (error) {
    throw refuse(messageOf(error));
  }
  if (header.cells.length === 0) throw refuse(`a quoted cell is not closed properly. ${NAME_THE_HEADER}`);

  const cells = header.cells.map((cell) => cell.trim());
  const expected = new Set(expectedNames(source));
  const exact = new Set(cells);
  const unmatched = [...expected].filter((name) => !exact.has(name)).reverse();
  const byLooseName = new Map(unmatched.map((name) => [looseName(name), name]));
  const names = cells.map((cell, index) => {
    if (cell === '') return body.some((row) => row.cells[index]?.trim()) ? `column${index + 1}` : null;
    return expected.has(cell) || byLooseName.size === 0 ? cell : (byLooseName.get(looseName(cell)) ?? cell);
  });

  const lastPlaces = new Map(names.map((name, index) => [name, index]));
  const matters = (name: string | null): boolean => name !== null && (expected.size === 0 || expected.has(name));
  const repeated = names.find((name, index) => matters(name) && lastPlaces.get(name) !== index);
  if (repeated !== undefined) {
    throw refuse(`two columns are named ${describeValue(repeated)}. Rename one, or set skipLines and columns`);
  }
  const isNeeded = ({ optional, type }: Field): boolean => !optional && type !== 'other';
  const missing = source.fields.filter((field) => isNeeded(field) && !lastPlaces.has(field.name));
  if (missing.length === 0) return names;
  throw refuse(
    `there is no column for ${missing.map(({ name }) => `'${name}'`).join(', ')}, which the schema needs. ` +
      `The columns are ${cells.slice(0, 40).map(describeValue).join(', ')}. ` +
      (commentAdvice(sample.view.slice(sample.top), source) ??
        'If that is not the header, set delimiter or skipLines or, for a file without one, columns'),
  );
}

/** A header that no schema confirms is a guess, so whatever it leaves out or leaves in doubt is said. */
function reviewGuess(sample: Sample, table: Table, header: Row, { source, context: { log } }: Reading): void {
  if (source.options.skipLines !== undefined) return;
  const { name } = sample;
  const { line } = sample.pointAt(header.start);
  const onComments = commentAdvice(sample.view.slice(table.rows[0]?.start), source);
  const below = table.rows.slice(table.header + 1);
  const widerRows = below.filter(({ cells }) => extentOf(cells) > 1).length;
  if (extentOf(header.cells) === 1 && widerRows > below.length / 2) {
    throw unreadableFile(
      name,
      `line ${line} may be a title or a header. ${onComments ?? NAME_THE_HEADER}. For a file of one column, set delimiter to a character that it lacks`,
    );
  }
  if (table.header > 0) {
    log.warn(
      { kind: 'title', file: name },
      `${name}: took line ${line} as the header, and the text above it as a title. ${onComments ?? 'Set skipLines to settle it'}.`,
    );
  } else if (header.cells.some(looksLikeData)) {
    log.warn(
      { kind: 'header', file: name },
      `${name}: took line ${line} as the header, though it holds numbers. ` +
        'If it is a record, set columns; if it is the header, set skipLines: 0.',
    );
  }
}

/** A comment that happens to have the right number of cells would pass for a header or a record. */
function reviewComments(sample: Sample, rows: readonly Row[], { source, context }: Reading): void {
  const row = rows.find(({ start }) => /^#[ #]/.test(sample.view.slice(start, start + 2)));
  const advice = row && commentAdvice('#', source);
  if (row === undefined || advice === undefined) return;
  const place = `${sample.name}, line ${sample.pointAt(row.start).line}`;
  context.log.warn({ kind: 'comment', file: sample.name }, `${place} is read as a row. ${advice}.`);
}
