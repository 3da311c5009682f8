import type { Field, TimeRule } from '@sangam/api';
import { messageOf } from '@sangam/base';
import mysql, { type FieldPacket } from 'mysql2';
import { cellReader } from '../formats/field-values.ts';
import { parseJson } from '../formats/json-parse.ts';
import { timestampReader } from '../time/timestamp-reader.ts';
import type { QueryResult } from './query.ts';

const { Types } = mysql;
const ZONELESS_TYPES = [Types.DATE, Types.NEWDATE, Types.DATETIME];

type Convert = (cell: unknown) => unknown;

function dateIn(timeZone: string): Convert {
  const read = timestampReader({ unit: 'ms', format: null, timeZone });
  // MySQL's zero date stands for no date.
  return (cell) => (String(cell).startsWith('0000-00-00') ? null : new Date(read(cell)));
}

/** Reads a column by its own type. */
function columnReader(column: FieldPacket, time: TimeRule | null | undefined): Convert {
  const { columnType = -1 } = column;
  if (columnType === Types.TIMESTAMP) return dateIn('UTC');
  if (ZONELESS_TYPES.includes(columnType)) return dateIn(time?.timeZone ?? 'UTC');
  if (columnType === Types.LONGLONG) return (cell) => parseJson(String(cell).replace(/^0+\B/, ''));
  if (columnType === Types.JSON || column.extendedFormat === 'json') return (cell) => parseJson(String(cell));
  if (columnType === Types.BIT) {
    return (cell) => (cell instanceof Buffer ? parseJson(BigInt(`0x${cell.toString('hex')}`).toString()) : cell);
  }
  // A copy, or a small value would keep the whole network packet alive.
  return (cell) => (cell instanceof Buffer ? new Uint8Array(cell) : cell);
}

/** The schema has the last word: a DECIMAL may be a number, a TINYINT a boolean, and a BIGINT or a DATE its text. */
function fieldReader(column: FieldPacket, field: Field | undefined, time: TimeRule | null | undefined): Convert {
  const own = columnReader(column, time);
  if (field === undefined || field.type === 'other') return own;
  if (field.type === 'string') {
    return (cell) => {
      if (typeof cell !== 'string') return typeof cell === 'number' ? String(cell) : own(cell);
      // Without its zone, the text would be read in the source's.
      return column.columnType === Types.TIMESTAMP ? `${cell.replace(' ', 'T')}Z` : cell;
    };
  }
  const declared = cellReader(field, { time, decimal: '.' });
  return (cell) => {
    const value = own(cell);
    if (value instanceof Date && field.type === 'number') return value.getTime();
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
