import type { Field, TimeRule } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import { cellReader } from '../formats/field-values.ts';
import { timestampReader } from '../time/timestamp-reader.ts';
import type { Row } from './connection.ts';

const MIB = 1024 * 1024;
/** A result is one record, which is held whole by every subtask that it is broadcast to. */
const MAX_RESULT_BYTES = 32 * MIB;
const BYTES_PER_CELL = 8;

export type Convert = (cell: unknown) => unknown;

export interface ResultColumn {
  readonly name: string;
  /** Reads a cell that is not null by the column's own type. */
  readonly read: Convert;
  /** Gives a cell of text to a field that is declared as a string. */
  readonly asText: (cell: string) => string;
}

export interface QueryResult {
  readonly columns: readonly ResultColumn[];
  readonly rows: readonly Row[];
}

/** Gathers a result as it arrives, so that one over the limit is never held whole. */
export class ResultRows {
  readonly rows: Row[] = [];
  private bytes = 0;

  constructor(private readonly fail: (error: SangamError) => void) {}

  add(row: Row): void {
    if (this.bytes > MAX_RESULT_BYTES) return;
    this.rows.push(row);
    for (const cell of row) {
      this.bytes += BYTES_PER_CELL + (typeof cell === 'string' || cell instanceof Buffer ? cell.length : 0);
    }
    if (this.bytes <= MAX_RESULT_BYTES) return;
    const problem = `its result is over the limit of ${MAX_RESULT_BYTES / MIB} MiB. Select fewer rows or columns`;
    this.fail(new SangamError('SANGAM_LIMIT', problem));
  }
}

/** Reads text as a Date, in this zone unless it has an offset. */
export function dateIn(timeZone: string): Convert {
  const read = timestampReader({ unit: 'ms', format: null, timeZone });
  return (cell) => new Date(read(cell));
}

/** The schema has the last word: a DECIMAL may be a number, a TINYINT a boolean, and a BIGINT or a DATE its text. */
function fieldReader(column: ResultColumn, field: Field | undefined, time: TimeRule | null | undefined): Convert {
  const own = column.read;
  if (field === undefined || field.type === 'other') return own;
  if (field.type === 'string') {
    return (cell) => {
      if (typeof cell === 'string') return column.asText(cell);
      return typeof cell === 'number' ? String(cell) : own(cell);
    };
  }
  const declared = cellReader(field, { time, decimal: '.' });
  return (cell) => {
    const value = own(cell);
    if (value instanceof Date && field.type === 'number') return value.getTime();
    if (typeof value === 'number' && !Number.isFinite(value)) return value;
    return typeof value === 'object' || declared === null ? value : declared(String(value));
  };
}

/** Throws the reason why a value cannot be read. */
export function recordsOf(
  { columns, rows }: QueryResult,
  fields: readonly Field[],
  time: TimeRule | null | undefined,
): Record<string, unknown>[] {
  const readers = columns.map((column) => {
    const field = fields.find(({ name }) => name === column.name);
    const noValue = field?.optional && !field.nullable ? undefined : null;
    return { name: column.name, noValue, read: fieldReader(column, field, time) };
  });
  return rows.map((row, rowIndex) => {
    const entries = readers.map(({ name, noValue, read }, index) => {
      try {
        return [name, row[index] === null ? noValue : read(row[index])];
      } catch (error) {
        throw new Error(`in row ${rowIndex + 1}, column ${index + 1} (${name}): ${messageOf(error)}`);
      }
    });
    return Object.fromEntries(entries);
  });
}
