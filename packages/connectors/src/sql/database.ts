import type { SqlSystem, TableName } from '@sangam/api';
import type { ConnectionSettings, SqlConnection } from './connection.ts';

/** How long a transaction may lie idle before the server ends it, and so frees the locks of a worker that has hung. */
export const IDLE_TRANSACTION_MS = 30_000;

/** Which values a column takes, and how they are written. `other` takes text in the database's own syntax. */
export type ColumnKind =
  | 'integer'
  | 'bits'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'text'
  | 'json'
  | 'binary'
  | 'date'
  | 'utc-time'
  | 'zoned-time'
  | 'other';

export interface Column {
  readonly name: string;
  /** In the database's words. */
  readonly type: string;
  /** Of the elements, for an array. */
  readonly kind: ColumnKind;
  readonly isArray: boolean;
  /** The digits that it keeps after the point, for a decimal or a time. */
  readonly scale: number;
  readonly isGenerated: boolean;
  /** Why the server would store something else in place of this text or null, if it would. */
  readonly misreads?: ((text: string | null) => string | undefined) | undefined;
}

export interface Table {
  readonly columns: readonly Column[];
  /** The columns of each unique index that an upsert can go by. */
  readonly uniqueKeys: readonly (readonly string[])[];
  /** Why it cannot be written exactly once, with the cure. It completes "The table …". */
  readonly flaw: string | undefined;
  /** Inserts lines of a batch as they are, where the database has a quicker way than INSERT. */
  readonly load?: ((columns: readonly string[], lines: readonly string[]) => Promise<void>) | undefined;
  /** The most that one statement may carry. */
  readonly maxStatementBytes: number;
}

/** What a sink needs of a kind of database. Names reach SQL only through `quote`, and values only as parameters. */
export interface SinkDatabase<Connection extends SqlConnection = SqlConnection> {
  readonly system: SqlSystem;
  readonly systemName: string;
  connect(settings: ConnectionSettings): Connection;
  mayPass(error: unknown): boolean;
  /** The reason, if the error is the fault of a row's values and leaves the transaction able to go on. */
  refusalOf(error: unknown): string | undefined;
  /** Undefined if there is no such table. */
  describe(connection: Connection, table: TableName): Promise<Table | undefined>;
  /** Opens a transaction for a log, with all the settings that the sink relies on. */
  begin(connection: Connection, logHash: string): Promise<void>;
  /** Ends the open transactions of a log's earlier writers, where that can be done sooner than by their timeout. */
  evict?(connection: Connection, logHash: string): Promise<void>;
  /** Creates a table of Sangam's own, unless another has just done so. `columns` is SQL. */
  createTable(connection: Connection, table: TableName, columns: string): Promise<void>;
  /** The types for Sangam's own tables. */
  readonly types: { readonly longText: string; readonly time: string };
  /** The form in which two names of one column are equal. */
  foldName(name: string): string;
  quote(name: string): string;
  /** For the parameter of this number, from 1. With a column, it is to be compared with that column. */
  placeholder(number: number, comparedWith?: Column): string;
  /** Follows an INSERT, to update the other columns of the row that has the key. The names are quoted. */
  upsertClause(key: readonly string[], others: readonly string[]): string;
}

export function quoteTable(database: Pick<SinkDatabase, 'quote'>, { schema, name }: TableName): string {
  return schema === undefined ? database.quote(name) : `${database.quote(schema)}.${database.quote(name)}`;
}
