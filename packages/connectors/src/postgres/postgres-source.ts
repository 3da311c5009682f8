import type { SourceSystems } from '@sangam/api';
import pg from 'pg';
import type { DriverContext, SourceDriver } from '../driver/source-driver.ts';
import { parseJson } from '../formats/json-parse.ts';
import { type PolledDatabase, pollingSource } from '../sql/polling-source.ts';
import { type Convert, dateIn } from '../sql/result-rows.ts';
import { mayPass, PostgresConnection } from './connection.ts';

const { builtins } = pg.types;
const TEXT_ARRAY: number = 1009;
const splitArray: (text: string) => unknown = pg.types.getTypeParser(TEXT_ARRAY);

/** The forms of text that the readers below expect, whatever the server's settings. */
const OUTPUT_SETTINGS = ["TimeZone = 'UTC'", "DateStyle = 'ISO'", "bytea_output = 'hex'", 'extra_float_digits = 3'];

const ELEMENT_TYPES = `
  SELECT a.oid, COALESCE(NULLIF(e.typbasetype, 0), e.oid) FROM pg_type a JOIN pg_type e ON e.typarray = a.oid
  WHERE a.oid = ANY($1::oid[]) AND e.typdelim = ','`;

/** The offset is always +00. */
const instantText = (cell: string): string => cell.replace(/^(\S+) (\S+)\+00$/, '$1T$2Z');

function dateReader(timeZone: string): Convert {
  const read = dateIn(timeZone);
  return (cell) => {
    const text = String(cell);
    if (/^\d{4}-.*\d$/.test(text)) return read(instantText(text));
    throw new Error(`'${text}' is not within the years 1 to 9999. Declare the field as a string, or cast it to text`);
  };
}

function readerOf(type: number, timeZone: string): Convert {
  switch (type) {
    case builtins.BOOL:
      return (cell) => cell === 't';
    case builtins.INT2:
    case builtins.INT4:
    case builtins.OID:
    case builtins.FLOAT4:
    case builtins.FLOAT8:
      return Number;
    case builtins.INT8:
    case builtins.JSON:
    case builtins.JSONB:
      return (cell) => parseJson(String(cell));
    case builtins.DATE:
    case builtins.TIMESTAMP:
    case builtins.TIMESTAMPTZ:
      return dateReader(timeZone);
    case builtins.BYTEA:
      return (cell) => new Uint8Array(Buffer.from(String(cell).slice(2), 'hex'));
    default:
      return (cell) => cell;
  }
}

function arrayOf(readElement: Convert): Convert {
  const read: Convert = (item) => (Array.isArray(item) ? item.map(read) : item === null ? null : readElement(item));
  return (cell) => read(splitArray(String(cell)));
}

const POSTGRES: PolledDatabase<PostgresConnection> = {
  connect: (settings) => new PostgresConnection(settings),
  mayPass,
  async select(connection, sql, timeZone) {
    const settings = OUTPUT_SETTINGS.map((setting) => `SET LOCAL ${setting}`);
    await connection.query(['BEGIN', ...settings, connection.limitStatements].join('; '));
    const { fields, rows } = await connection.select(sql);
    const arrays = await connection.query(ELEMENT_TYPES, [`{${fields.map(({ dataTypeID }) => dataTypeID)}}`]);
    await connection.query('COMMIT');
    const elementTypes = new Map(arrays.map(([array, element]) => [Number(array), Number(element)]));
    const columns = fields.map(({ name, dataTypeID }) => {
      const element = elementTypes.get(dataTypeID);
      const read = element === undefined ? readerOf(dataTypeID, timeZone) : arrayOf(readerOf(element, timeZone));
      return { name, read, asText: dataTypeID === builtins.TIMESTAMPTZ ? instantText : String };
    });
    return { columns, rows };
  },
};

export function postgresSource(source: SourceSystems['postgres'], context: DriverContext): SourceDriver {
  return pollingSource(POSTGRES, source, context);
}
