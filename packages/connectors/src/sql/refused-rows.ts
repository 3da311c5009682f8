import { SangamError } from '@sangam/base';
import type { SqlConnection } from './connection.ts';
import { quoteTable, type SinkDatabase } from './database.ts';
import type { Target } from './target.ts';

export const REFUSED_TABLE = 'sangam_refused_rows';
export const SET_ASIDE_ADVICE = `give the sink onRefusedRow: 'set-aside', which keeps such rows in the table ${REFUSED_TABLE}`;

const SHOWN_CHARACTERS = 500;

export interface RefusedRow {
  /** Without a full stop. */
  readonly reason: string;
  /** JSON. */
  readonly record: string;
  /** Whether it was set aside before a checkpoint took it, and so can no longer be written. */
  readonly isSetAside: boolean;
}

export function refusedColumns({ types }: SinkDatabase): string {
  return `refused_at ${types.time} NOT NULL, sink TEXT NOT NULL, target TEXT NOT NULL, reason TEXT NOT NULL, record ${types.longText} NOT NULL`;
}

const shortened = (text: string): string =>
  text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;

export function describeRefusal({ record, reason }: RefusedRow): string {
  return `${shortened(record)}: ${shortened(reason)}`;
}

/** The message is for `Session` to complete. */
export function refusalError(row: RefusedRow): SangamError {
  return new SangamError(
    'SANGAM_CONNECTOR',
    `It refuses the row ${describeRefusal(row)}. The row is in a checkpoint, with all that is still to be written. ` +
      `Change the table so that it takes the row, or ${SET_ASIDE_ADVICE}. Then go on from the job's state`,
  );
}

/** In the open transaction, so that a row is kept exactly once. */
export async function keepRefusedRow(
  connection: SqlConnection,
  { database, name, table }: Target,
  { sink, target, reason, record }: RefusedRow & { readonly sink: string; readonly target: string },
): Promise<void> {
  // Where a row was too large for the server, so is its JSON.
  const room = Math.floor(table.maxStatementBytes / 4);
  const isCut = Buffer.byteLength(record) > 3 * room;
  const note = isCut ? `. Only the first ${room} characters of the record are kept` : '';
  const values = [sink, target, `${shortened(reason)}${note}`, isCut ? record.slice(0, room) : record];
  const placeholders = values.map((_, at) => database.placeholder(at + 1));
  await connection.query(
    `INSERT INTO ${quoteTable(database, name)} (refused_at, sink, target, reason, record) VALUES (CURRENT_TIMESTAMP, ${placeholders})`,
    values.map((value) => value.replaceAll('\0', '\\u0000')),
  );
}
