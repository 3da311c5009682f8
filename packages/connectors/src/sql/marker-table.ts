import { createHash, randomBytes } from 'node:crypto';
import type { TableName } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { type LogFamily, logId } from '../commit/transactions.ts';
import type { SqlConnection } from './connection.ts';
import { quoteTable, type SinkDatabase } from './database.ts';

/** A row for each log. `family` is a hash of `name`, which may be too long for an index. */
export const MARKER_COLUMNS =
  'family CHAR(32) NOT NULL, log_index INT NOT NULL, name TEXT NOT NULL, fence CHAR(32) NOT NULL, marker TEXT, ' +
  'PRIMARY KEY (family, log_index)';

const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

/**
 * The markers of one family. Fencing a log puts a new token in its row. Every transaction first locks that row and
 * checks the token, so a fence waits for the one that is open, and shuts out all later ones.
 */
export class MarkerTable {
  private readonly table: string;
  private readonly familyHash: string;

  constructor(
    private readonly database: SinkDatabase,
    name: TableName,
    private readonly family: LogFamily,
  ) {
    this.table = quoteTable(database, name);
    this.familyHash = hashOf(family.name);
  }

  async read(connection: SqlConnection): Promise<Map<number, string>> {
    const sql = `SELECT log_index, marker FROM ${this.table} WHERE family = ${this.slot(1)} AND marker IS NOT NULL`;
    const rows = await connection.query(sql, [this.familyHash]);
    return new Map(rows.map(([index, marker]) => [Number(index), String(marker)]));
  }

  /** Gives the token. */
  async fence(connection: SqlConnection, index: number): Promise<string> {
    const { database } = this;
    const token = randomBytes(16).toString('hex');
    const logHash = hashOf(logId(this.family, index));
    await database.evict?.(connection, logHash);
    await database.begin(connection, logHash);
    await connection.query(
      `INSERT INTO ${this.table} (family, log_index, name, fence) VALUES (${[1, 2, 3, 4].map((n) => this.slot(n))}) ` +
        database.upsertClause(['family', 'log_index'], ['fence']),
      [this.familyHash, String(index), this.family.name, token],
    );
    await connection.query('COMMIT');
    return token;
  }

  /** Opens a transaction that holds the log's row, and gives its marker. */
  async lock(connection: SqlConnection, index: number, token: string): Promise<string | undefined> {
    const id = logId(this.family, index);
    await this.database.begin(connection, hashOf(id));
    const sql = `SELECT fence, marker FROM ${this.table} WHERE family = ${this.slot(1)} AND log_index = ${this.slot(2)} FOR UPDATE`;
    const [row] = await connection.query(sql, [this.familyHash, String(index)]);
    if (row !== undefined && String(row[0]) === token) return row[1] === null ? undefined : String(row[1]);
    throw new SangamError('SANGAM_FENCED', `another attempt or job has taken over its log ${id}`);
  }

  /** Within the transaction that `lock` opened. */
  async write(connection: SqlConnection, index: number, marker: string): Promise<void> {
    const sql = `UPDATE ${this.table} SET marker = ${this.slot(1)} WHERE family = ${this.slot(2)} AND log_index = ${this.slot(3)}`;
    await connection.query(sql, [marker, this.familyHash, String(index)]);
  }

  private slot(number: number): string {
    return this.database.placeholder(number);
  }
}
