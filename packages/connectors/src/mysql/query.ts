import { mySqlAddress, type SourceSystems } from '@sangam/api';
import type { Clock } from '@sangam/base';
import { SangamError } from '@sangam/base';
import mysql, { type FieldPacket } from 'mysql2';
import { revealSecret } from '../driver/secrets.ts';

const MIB = 1024 * 1024;
/** A result is one record, which is held whole by every subtask that it is broadcast to. */
const MAX_RESULT_BYTES = 32 * MIB;
const BYTES_PER_CELL = 8;
const CONNECT_TIMEOUT_MS = 5000;

export interface QueryResult {
  readonly columns: readonly FieldPacket[];
  /** Dates, decimals, JSON and integers beyond 2^53 are still text. */
  readonly rows: readonly (readonly unknown[])[];
}

function bytesOf(row: readonly unknown[]): number {
  const lengthOf = (cell: unknown): number => (typeof cell === 'string' || cell instanceof Buffer ? cell.length : 0);
  return row.reduce<number>((sum, cell) => sum + BYTES_PER_CELL + lengthOf(cell), 0);
}

function connect({ url, password }: SourceSystems['mysql']): mysql.Connection {
  const uri = revealSecret(url);
  // It refuses a malformed URL without quoting it, which the driver would.
  mySqlAddress(uri);
  return mysql.createConnection({
    uri,
    ...(password === undefined ? {} : { password: revealSecret(password) }),
    connectTimeout: CONNECT_TIMEOUT_MS,
    rowsAsArray: true,
    supportBigNumbers: true,
    dateStrings: true,
    jsonStrings: true,
    flags: ['-LOCAL_FILES'],
  });
}

/** Runs a query on a connection of its own, so that none lies idle between polls and goes stale. */
export function runQuery(
  source: SourceSystems['mysql'],
  sql: string,
  clock: Clock,
  signal: AbortSignal,
): Promise<QueryResult> {
  return new Promise((resolve, reject) => {
    const connection = connect(source);
    const settle = (): void => {
      cancelTimeout();
      signal.removeEventListener('abort', abort);
    };
    const fail = (error: unknown): void => {
      settle();
      reject(error);
      connection.destroy();
    };
    const abort = (): void => fail(signal.reason);
    const cancelTimeout = clock.after(source.timeoutMs, () =>
      fail(new SangamError('SANGAM_UNAVAILABLE', `no answer within the timeout of ${source.timeoutMs} ms`)),
    );
    signal.addEventListener('abort', abort);
    connection.on('error', fail);

    let columns: readonly FieldPacket[] | undefined;
    const rows: unknown[][] = [];
    let bytes = 0;
    // TIMESTAMP columns are then sent in UTC, whatever the server's zone.
    connection.query("SET time_zone = '+00:00'").on('error', fail);
    connection
      .query(sql)
      .on('error', fail)
      .on('fields', (fields: FieldPacket[] | undefined) => {
        if (fields === undefined) return;
        if (columns !== undefined) fail(new Error('the query gives more than one result'));
        columns = fields;
      })
      .on('result', (row) => {
        if (!Array.isArray(row) || bytes > MAX_RESULT_BYTES) return;
        rows.push(row);
        bytes += bytesOf(row);
        if (bytes <= MAX_RESULT_BYTES) return;
        const problem = `its result is over the limit of ${MAX_RESULT_BYTES / MIB} MiB. Select fewer rows or columns`;
        fail(new SangamError('SANGAM_LIMIT', problem));
      })
      .on('end', () => {
        if (columns === undefined) return fail(new Error('the query is not one that gives rows'));
        settle();
        resolve({ columns, rows });
        connection.end();
      });
  });
}
