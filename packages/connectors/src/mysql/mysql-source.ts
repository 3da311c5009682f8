import type { SourceSystems } from '@sangam/api';
import mysql, { type FieldPacket } from 'mysql2';
import type { DriverContext, SourceDriver } from '../driver/source-driver.ts';
import { parseJson } from '../formats/json-parse.ts';
import { type PolledDatabase, pollingSource } from '../sql/polling-source.ts';
import { type Convert, dateIn, type ResultColumn } from '../sql/result-rows.ts';
import { MySqlConnection, mayPass } from './connection.ts';

const { Types } = mysql;
const ZONELESS_TYPES = [Types.DATE, Types.NEWDATE, Types.DATETIME];

/** MySQL's zero date stands for no date. */
function unlessZero(read: Convert): Convert {
  return (cell) => (String(cell).startsWith('0000-00-00') ? null : read(cell));
}

function readerOf(field: FieldPacket, timeZone: string): Convert {
  const { columnType = -1 } = field;
  if (columnType === Types.TIMESTAMP) return unlessZero(dateIn('UTC'));
  if (ZONELESS_TYPES.includes(columnType)) return unlessZero(dateIn(timeZone));
  if (columnType === Types.LONGLONG) return (cell) => parseJson(String(cell).replace(/^0+\B/, ''));
  if (columnType === Types.JSON || field.extendedFormat === 'json') return (cell) => parseJson(String(cell));
  if (columnType === Types.BIT) {
    return (cell) => (cell instanceof Buffer ? parseJson(BigInt(`0x${cell.toString('hex')}`).toString()) : cell);
  }
  // A copy, or a small value would keep the whole network packet alive.
  return (cell) => (cell instanceof Buffer ? new Uint8Array(cell) : cell);
}

function columnOf(field: FieldPacket, timeZone: string): ResultColumn {
  return {
    name: field.name,
    read: readerOf(field, timeZone),
    // Without its zone, the text would be read in the source's.
    asText: (cell) => (field.columnType === Types.TIMESTAMP ? `${cell.replace(' ', 'T')}Z` : cell),
  };
}

const MYSQL: PolledDatabase<MySqlConnection> = {
  connect: (settings) => new MySqlConnection(settings),
  mayPass,
  async select(connection, sql, timeZone) {
    await connection.query(`SET ${connection.sessionSettings}`);
    const { fields, rows } = await connection.select(sql);
    return { columns: fields.map((field) => columnOf(field, timeZone)), rows };
  },
};

export function mySqlSource(source: SourceSystems['mysql'], context: DriverContext): SourceDriver {
  return pollingSource(MYSQL, source, context);
}
