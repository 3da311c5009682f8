import type { TableName } from '@sangam/api';
import type { Row } from '../sql/connection.ts';
import { type Column, type ColumnKind, quoteTable, type Table } from '../sql/database.ts';
import type { MySqlConnection } from './connection.ts';

const KINDS: readonly (readonly [RegExp, ColumnKind])[] = [
  [/^(?:(?:tiny|small|medium|big)?int|year)\b/, 'integer'],
  [/^bit\b/, 'bits'],
  [/^decimal/, 'decimal'],
  [/^(?:float|double)/, 'float'],
  [/^(?:\w*char|\w*text|enum|set)\b/, 'text'],
  [/^json/, 'json'],
  [/^(?:\w*binary|\w*blob)\b/, 'binary'],
  [/^(?:datetime|timestamp)/, 'utc-time'],
  [/^date/, 'date'],
];

const OF_TABLE = 'table_schema = COALESCE(?, DATABASE()) AND table_name = ?';
const TABLE = `
  SELECT t.engine, e.transactions, @@max_allowed_packet
  FROM information_schema.tables t LEFT JOIN information_schema.engines e ON e.engine = t.engine WHERE ${OF_TABLE}`;
const COLUMNS = `
  SELECT column_name, column_type, COALESCE(numeric_scale, datetime_precision, 0), is_nullable, extra
  FROM information_schema.columns WHERE ${OF_TABLE} ORDER BY ordinal_position`;
const UNIQUE_KEYS = `
  SELECT index_name, column_name FROM information_schema.statistics WHERE ${OF_TABLE} AND non_unique = 0`;

export const quote = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** What even the strict mode lets pass. */
function misreadingOf(type: string, isNullable: boolean): Column['misreads'] {
  if (/^(?:enum|set)\(/.test(type)) {
    const isPosition = (text: string): boolean => /^\s*[+-]?\d+\s*$/.test(text) && !type.includes(`'${text}'`);
    return (text) =>
      text !== null && isPosition(text) ? 'would take a number for the position of a value' : undefined;
  }
  if (!type.startsWith('timestamp') || isNullable) return undefined;
  return (text) => (text === null ? 'is NOT NULL' : undefined);
}

function columnOf(row: Row): Column {
  const [name = '', type = '', scale, nullable, extra = ''] = row.map(String);
  return {
    name,
    type,
    kind: KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other',
    isArray: false,
    scale: Number(scale),
    isGenerated: /(?:VIRTUAL|STORED) GENERATED/.test(extra),
    misreads: misreadingOf(type, nullable === 'YES'),
  };
}

/** MariaDB's catalogue calls a JSON column LONGTEXT. Only a result tells them apart. */
async function withJson(connection: MySqlConnection, name: TableName, columns: Column[]): Promise<Column[]> {
  const candidates = columns.filter(({ type }) => type === 'longtext').map((column) => quote(column.name));
  if (candidates.length === 0) return columns;
  const { fields } = await connection.run(`SELECT ${candidates} FROM ${quoteTable({ quote }, name)} LIMIT 0`);
  const json = fields.filter(({ extendedFormat }) => extendedFormat === 'json').map((field) => field.name);
  return columns.map((column) => (json.includes(column.name) ? { ...column, type: 'json', kind: 'json' } : column));
}

function flawOf(engine: unknown, transactions: unknown): string | undefined {
  if (engine === null) return 'is a view. Write to the table behind it';
  if (String(transactions) === 'YES') return undefined;
  return `is on the engine ${engine}, which has no transactions. Change it with ALTER TABLE … ENGINE=InnoDB`;
}

export async function describeTable(connection: MySqlConnection, name: TableName): Promise<Table | undefined> {
  const ofTable = [name.schema ?? null, name.name];
  const [table] = await connection.query(TABLE, ofTable);
  if (table === undefined) return undefined;
  const [engine, transactions, maxPacketBytes] = table;
  const uniqueKeys = new Map<string, string[]>();
  for (const [index, column] of await connection.query(UNIQUE_KEYS, ofTable)) {
    uniqueKeys.set(String(index), [...(uniqueKeys.get(String(index)) ?? []), String(column)]);
  }
  return {
    columns: await withJson(connection, name, (await connection.query(COLUMNS, ofTable)).map(columnOf)),
    uniqueKeys: [...uniqueKeys.values()],
    flaw: flawOf(engine, transactions),
    maxStatementBytes: Number(maxPacketBytes),
  };
}
