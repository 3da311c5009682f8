import type { Field, FileSource } from '@sangam/api';
import { describeValue, messageOf, outOfRange } from '@sangam/base';
import type { DriverContext } from '../../driver/source-driver.ts';
import { cellSplitter, csvColumn, recordBuilder } from '../../formats/csv-parse.ts';
import { MAX_RECORD_BYTES } from '../../formats/limits.ts';
import { type DecimalMark, provenMark } from '../../formats/number-text.ts';
import { utf8Of } from '../../formats/utf8.ts';
import { rowFramer } from '../../text/line-framer.ts';
import { unreadableFile } from '../file-errors.ts';
import { detectTable, extentOf, looksLikeData, looseName, type Row, type Table } from './csv-table.ts';
import type { Layout, Sample } from './layout.ts';

const NAME_THE_HEADER = 'Set skipLines to the number of lines above the header or, if there is none, set columns';

/** Gives null if the sample is too short to tell. */
export function csvLayout(sample: Sample, source: FileSource, context: DriverContext): Layout | null {
  const table = detectTable(sample, source);
  const { delimiter, rows } = table;
  if (rows.length < 2 && !sample.isWhole && sample.bytes.length < MAX_RECORD_BYTES) return null;
  const header = rows[table.header];
  const body = rows.slice(table.header + 1);
  const names = header === undefined ? (source.options.columns ?? []) : headerNames(sample, header, body, source);
  if (header !== undefined && table.matches === 0) reviewGuess(sample, table, header, source, context);

  const isNumber = (name: string | null): boolean =>
    source.fields.some((field) => field.name === name && ['number', 'integer', 'bigint'].includes(field.type));
  const marks = names.map((name, index) => (isNumber(name) ? marksIn(body, index) : []));
  const columns = names.map((name, index) => {
    const own = marks[index] ?? outOfRange();
    const proven = [...new Set(own.length > 0 ? own : marks.flat())];
    // Semicolons are what spreadsheets write where the comma is the decimal mark.
    const presumed = proven.length > 1 || delimiter.startsWith(';') ? 'unknown' : 'point-presumed';
    const decimal = source.options.decimal ?? (proven.length === 1 ? proven[0] : undefined) ?? presumed;
    return csvColumn(name, source.fields, { time: context.time, decimal });
  });

  const split = cellSplitter(delimiter);
  const build = recordBuilder(columns);
  const decode = (row: string): unknown => build(split(row));
  const start = sample.pointAt(header?.end ?? rows[0]?.start ?? sample.top);
  return { start, framer: rowFramer(delimiter), decoderFor: (batch) => (index) => decode(batch.text(index)) };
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
  const expected = source.options.columns ?? source.fields.map(({ name }) => name);
  const unmatched = expected.filter((name) => !cells.includes(name));
  const names = cells.map((cell, index) => {
    if (cell === '') return body.some((row) => row.cells[index]?.trim()) ? `column${index + 1}` : null;
    return expected.includes(cell) ? cell : (unmatched.find((name) => looseName(name) === looseName(cell)) ?? cell);
  });

  const matters = (name: string | null): boolean => name !== null && (expected.length === 0 || expected.includes(name));
  const repeated = names.find((name, index) => matters(name) && names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw refuse(`two columns are named ${describeValue(repeated)}. Rename one, or set skipLines and columns`);
  }
  const isNeeded = ({ optional, type }: Field): boolean => !optional && type !== 'other';
  const missing = source.fields.filter((field) => isNeeded(field) && !names.includes(field.name));
  if (missing.length === 0) return names;
  throw refuse(
    `there is no column for ${missing.map(({ name }) => `'${name}'`).join(', ')}, which the schema needs. ` +
      `The columns are ${cells.slice(0, 40).map(describeValue).join(', ')}. ` +
      `If that is not the header, set delimiter or skipLines or, for a file without one, columns`,
  );
}

/** A header that no schema confirms is a guess, so whatever it leaves out or leaves in doubt is said. */
function reviewGuess(sample: Sample, table: Table, header: Row, source: FileSource, { log }: DriverContext): void {
  if (source.options.skipLines !== undefined) return;
  const { name } = sample;
  const { line } = sample.pointAt(header.start);
  const below = table.rows.slice(table.header + 1);
  const widerRows = below.filter(({ cells }) => extentOf(cells) > 1).length;
  if (extentOf(header.cells) === 1 && widerRows > below.length / 2) {
    throw unreadableFile(
      name,
      `line ${line} may be a title or a header. ${NAME_THE_HEADER}. For a file of one column, set delimiter to a character that it lacks`,
    );
  }
  if (table.header > 0) {
    log.warn(
      { file: name },
      `${name}: took line ${line} as the header, and the text above it as a title. Set skipLines to settle it.`,
    );
  } else if (header.cells.some(looksLikeData)) {
    log.warn(
      { file: name },
      `${name}: took line ${line} as the header, though it holds numbers. ` +
        'If it is a record, set columns; if it is the header, set skipLines: 0.',
    );
  }
}
