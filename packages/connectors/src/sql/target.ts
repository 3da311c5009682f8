import { formatTableName, type TableName } from '@sangam/api';
import { SangamError } from '@sangam/base';
import type { SqlConnection } from './connection.ts';
import type { Column, SinkDatabase, Table } from './database.ts';

const UNFIT_FOR_KEYS = ['json', 'bits'];

/** What a sink cannot work with. The message is a sentence without its full stop, for `Session` to complete. */
export function tableProblem(table: TableName, problem: string): SangamError {
  return new SangamError('SANGAM_CONNECTOR', `The table ${formatTableName(table)} ${problem}`);
}

/** A table that a sink writes to, as it is at the moment. */
export class Target {
  private readonly columns: Map<string, Column>;

  private constructor(
    readonly database: SinkDatabase,
    readonly name: TableName,
    readonly table: Table,
  ) {
    this.columns = new Map(table.columns.map((column) => [database.foldName(column.name), column]));
  }

  static async find(database: SinkDatabase, connection: SqlConnection, name: TableName): Promise<Target | undefined> {
    const table = await database.describe(connection, name);
    if (table?.flaw !== undefined) throw tableProblem(name, table.flaw);
    return table && new Target(database, name, table);
  }

  static async require(database: SinkDatabase, connection: SqlConnection, name: TableName): Promise<Target> {
    const target = await Target.find(database, connection, name);
    if (target !== undefined) return target;
    throw tableProblem(name, "does not exist. Create it, or check its name's letter case and the user's rights");
  }

  get columnList(): string {
    return this.table.columns.map(({ name }) => name).join(', ');
  }

  column(name: string): Column | undefined {
    return this.columns.get(this.database.foldName(name));
  }

  /** Without a unique index on just these columns, MySQL would insert where it should update. */
  keyColumns(key: readonly string[]): Column[] {
    const columns = key.map((name) => {
      const column = this.column(name);
      if (column === undefined) {
        throw tableProblem(this.name, `has no column '${name}' for the key. Its columns are ${this.columnList}`);
      }
      if (!column.isGenerated && !UNFIT_FOR_KEYS.includes(column.kind)) return column;
      const what = column.isGenerated ? 'generated' : `of type ${column.type}`;
      throw tableProblem(this.name, `cannot be written by the key '${name}', as that column is ${what}`);
    });
    const isKey = (index: readonly string[]): boolean =>
      index.length === key.length && index.every((name) => columns.some((column) => column.name === name));
    if (key.length === 0 || this.table.uniqueKeys.some(isKey)) return columns;
    throw tableProblem(this.name, `has no primary key or unique index on just (${key.join(', ')}). Add one`);
  }
}
