import type { TableName } from '@sangam/api';
import { z } from 'zod';
import { type Column, type ColumnKind, quoteTable, type Table } from '../sql/database.ts';
import type { PostgresConnection } from './connection.ts';

/** The protocol's limit for one message. */
const MAX_STATEMENT_BYTES = 2 ** 30 - 1;
const TIME_DIGITS = 6;

const KINDS = new Map<string, ColumnKind>([
  ['int2', 'integer'],
  ['int4', 'integer'],
  ['int8', 'integer'],
  ['numeric', 'decimal'],
  ['float4', 'float'],
  ['float8', 'float'],
  ['bool', 'boolean'],
  ['json', 'json'],
  ['jsonb', 'json'],
  ['bytea', 'binary'],
  ['date', 'date'],
  ['timestamp', 'utc-time'],
  ['timestamptz', 'zoned-time'],
]);

/** Each column's type is followed through domains and arrays, down to the type of its values. */
const DESCRIBE = `
  WITH RECURSIVE types AS (
    SELECT attnum, atttypid AS type, atttypmod AS modifier, false AS is_array
    FROM pg_attribute WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT attnum, CASE WHEN typtype = 'd' THEN typbasetype ELSE typelem END, GREATEST(modifier, typtypmod),
      is_array OR typtype <> 'd'
    FROM types JOIN pg_type t ON t.oid = type WHERE typtype = 'd' OR typinput = 'array_in'::regproc
  )
  SELECT json_build_object(
    'kind', relkind,
    'isLogged', relpersistence = 'p',
    'canCopy', NOT relrowsecurity AND NOT relhasrules,
    'columns', ARRAY(
      SELECT json_build_object(
        'name', attname, 'type', format_type(atttypid, atttypmod), 'base', typname, 'category', typcategory,
        'modifier', modifier, 'isArray', is_array, 'isGenerated', attgenerated <> '' OR attidentity = 'a')
      FROM types JOIN pg_type t ON t.oid = type JOIN pg_attribute a USING (attnum)
      WHERE attrelid = c.oid AND typtype <> 'd' AND typinput <> 'array_in'::regproc ORDER BY attnum),
    'uniqueKeys', ARRAY(
      SELECT (SELECT json_agg(attname) FROM pg_attribute
        WHERE attrelid = c.oid AND attnum = ANY((indkey::int2[])[0:indnkeyatts - 1]))
      FROM pg_index
      WHERE indrelid = c.oid AND indisunique AND indisvalid AND indimmediate AND indpred IS NULL AND indexprs IS NULL))
  FROM pg_class c WHERE c.oid = to_regclass($1)`;

const columnSchema = z.object({
  name: z.string(),
  type: z.string(),
  base: z.string(),
  category: z.string(),
  modifier: z.int(),
  isArray: z.boolean(),
  isGenerated: z.boolean(),
});

const tableSchema = z.object({
  kind: z.string(),
  isLogged: z.boolean(),
  canCopy: z.boolean(),
  columns: z.array(columnSchema),
  uniqueKeys: z.array(z.array(z.string())),
});

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function scaleOf(kind: ColumnKind, modifier: number): number {
  if (kind !== 'decimal') return modifier < 0 ? TIME_DIGITS : modifier;
  // It is in the low 11 bits, with a sign, after an offset of 4.
  return modifier < 0 ? Number.POSITIVE_INFINITY : ((modifier - 4) << 21) >> 21;
}

function columnOf({ base, category, modifier, ...column }: z.infer<typeof columnSchema>): Column {
  const kind = KINDS.get(base) ?? (category === 'S' || category === 'E' ? 'text' : 'other');
  return { ...column, kind, scale: scaleOf(kind, modifier) };
}

function flawOf({ kind, isLogged }: z.infer<typeof tableSchema>): string | undefined {
  if (kind !== 'r' && kind !== 'p') return 'is a view, a foreign table or the like. Write to the table behind it';
  return isLogged ? undefined : 'is unlogged, so a crash would empty it. Change it with ALTER TABLE … SET LOGGED';
}

export async function describeTable(connection: PostgresConnection, name: TableName): Promise<Table | undefined> {
  const quoted = quoteTable({ quote }, name);
  const [row] = await connection.query(DESCRIBE, [quoted]);
  if (row === undefined) return undefined;
  const table = tableSchema.parse(JSON.parse(String(row[0])));
  const load: Table['load'] = (columns, lines) =>
    connection.copy(`COPY ${quoted} (${columns.map(quote)}) FROM STDIN`, `${lines.join('\n')}\n`);
  return {
    columns: table.columns.map(columnOf),
    uniqueKeys: table.uniqueKeys,
    flaw: flawOf(table),
    // COPY refuses row-level security, and ignores rules.
    load: table.canCopy ? load : undefined,
    maxStatementBytes: MAX_STATEMENT_BYTES,
  };
}
