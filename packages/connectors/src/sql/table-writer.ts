import { outOfRange, sumOf } from '@sangam/base';
import { type Change, type ChangeBatch, parameterOf, parametersOf, type Shape } from './batch-format.ts';
import type { Parameter, SqlConnection } from './connection.ts';
import { type Column, quoteTable } from './database.ts';
import type { RefusedRow } from './refused-rows.ts';
import { type Group, groupChanges } from './statement-order.ts';
import { type Target, tableProblem } from './target.ts';

/** While a subtask also reads, it hears of a statement's end some milliseconds late. Long ones make that matter less. */
const MOST_ROWS = { write: 4096, delete: 256 };
/** Half of what either protocol can count. */
const MOST_PARAMETERS = 32_767;
const BYTES_PER_PARAMETER = 12;
const BYTES_PER_STATEMENT = 1024;

interface Statement {
  readonly sql: string;
  readonly parameters: Parameter[];
}

class RowTooLarge extends Error {}

/** Applies batches to a table, within an open transaction. */
export class TableWriter {
  private readonly statements = new Map<string, string>();

  constructor(
    private readonly connection: SqlConnection,
    private readonly target: Target,
    /** Hears of each row that the table refuses. If it returns, the writer goes on without that row. */
    private readonly refuse: (row: RefusedRow) => void,
  ) {}

  async write({ key, changes }: ChangeBatch): Promise<void> {
    const writable = changes.filter(({ shape, line }) => {
      if (shape.action !== 'refused') return true;
      const [reason, record] = parametersOf(line);
      this.refuse({ reason: String(reason), record: String(record), isSetAside: true });
      return false;
    });
    if (writable.length > 0) await this.writeOrSplit(writable, this.target.keyColumns(key));
  }

  /** Halves what is refused, down to single rows. So a row counts as refused only in its own place in the order. */
  private async writeOrSplit(changes: readonly Change[], key: readonly Column[]): Promise<void> {
    const reason = await this.tryToWrite(changes, key);
    if (reason === undefined) return;
    if (changes.length === 1) {
      this.refuse(refusedRow(changes[0] ?? outOfRange(), reason));
      return;
    }
    await this.writeOrSplit(changes.slice(0, changes.length >> 1), key);
    await this.writeOrSplit(changes.slice(changes.length >> 1), key);
  }

  /** Writes all of the changes, or none and gives the reason. */
  private async tryToWrite(changes: readonly Change[], key: readonly Column[]): Promise<string | undefined> {
    const { connection } = this;
    let reason: string | undefined;
    await connection.query('SAVEPOINT batch');
    try {
      for (const group of groupChanges(changes, key.length)) await this.writeGroup(group, key);
    } catch (error) {
      reason = error instanceof RowTooLarge ? error.message : this.target.database.refusalOf(error);
      if (reason === undefined) throw error;
      await connection.query('ROLLBACK TO SAVEPOINT batch');
    }
    await connection.query('RELEASE SAVEPOINT batch');
    return reason;
  }

  private async writeGroup({ shape, lines }: Group, key: readonly Column[]): Promise<void> {
    const { target } = this;
    const missing = [...shape.columns, ...shape.defaults].find((name) => target.column(name) === undefined);
    if (missing !== undefined) {
      const cure = 'Add it again until they are committed';
      throw tableProblem(target.name, `has lost the column '${missing}', which rows in a checkpoint have. ${cure}`);
    }
    if (key.length === 0 && target.table.load) return target.table.load(shape.columns, lines);

    // Each statement is put together while the server runs the one before.
    let running: Promise<unknown> | undefined;
    try {
      for (const { sql, parameters } of this.statementsOf({ shape, lines }, key)) {
        await running;
        running = this.connection.query(sql, parameters);
      }
    } finally {
      await running;
    }
  }

  private *statementsOf({ shape, lines }: Group, key: readonly Column[]): Generator<Statement> {
    const { maxStatementBytes } = this.target.table;
    const mostRows = Math.min(
      MOST_ROWS[shape.action === 'delete' ? 'delete' : 'write'],
      MOST_PARAMETERS / (shape.columns.length + shape.defaults.length),
    );
    for (let at = 0; at < lines.length; ) {
      // Powers of two, so that few statements have to be prepared.
      let rows = 2 ** Math.floor(Math.log2(Math.min(mostRows, lines.length - at)));
      let parameters = parametersOfAll(lines.slice(at, at + rows));
      while (!fitsIn(maxStatementBytes, parameters)) {
        if (rows === 1)
          throw new RowTooLarge(`It is over the server's limit of ${maxStatementBytes} bytes (max_allowed_packet)`);
        rows /= 2;
        parameters = parameters.slice(0, parameters.length / 2);
      }
      yield { sql: this.statementFor(shape, key, rows), parameters };
      at += rows;
    }
  }

  private statementFor(shape: Shape, key: readonly Column[], rows: number): string {
    const id = JSON.stringify([shape, key.length, rows]);
    let sql = this.statements.get(id);
    if (sql === undefined) {
      sql = shape.action === 'delete' ? this.deleteStatement(key, rows) : this.insertStatement(shape, key.length, rows);
      this.statements.set(id, sql);
    }
    return sql;
  }

  private insertStatement({ columns, defaults }: Shape, keyLength: number, rows: number): string {
    const { database, name } = this.target;
    const names = [...columns, ...defaults].map(database.quote);
    const tuples = Array.from({ length: rows }, (_, row) => {
      const values = columns.map((_, at) => database.placeholder(row * columns.length + at + 1));
      return `(${[...values, ...defaults.map(() => 'DEFAULT')]})`;
    });
    const insert = `INSERT INTO ${quoteTable(database, name)} (${names}) VALUES ${tuples}`;
    return keyLength === 0
      ? insert
      : `${insert} ${database.upsertClause(names.slice(0, keyLength), names.slice(keyLength))}`;
  }

  private deleteStatement(key: readonly Column[], rows: number): string {
    const { database, name } = this.target;
    const matches = Array.from({ length: rows }, (_, row) =>
      key
        .map(
          (column, at) => `${database.quote(column.name)} = ${database.placeholder(row * key.length + at + 1, column)}`,
        )
        .join(' AND '),
    );
    return `DELETE FROM ${quoteTable(database, name)} WHERE ${matches.join(' OR ')}`;
  }
}

function parametersOfAll(lines: readonly string[]): Parameter[] {
  const text = lines.join('\t');
  const cells = text.split('\t');
  return text.includes('\\') ? cells.map(parameterOf) : cells;
}

function fitsIn(limitBytes: number, parameters: readonly Parameter[]): boolean {
  const roomBytes = limitBytes - BYTES_PER_STATEMENT - BYTES_PER_PARAMETER * parameters.length;
  // No character takes more than three bytes, and counting those is slower.
  if (3 * sumOf(parameters, (value) => value?.length ?? 0) <= roomBytes) return true;
  return sumOf(parameters, (value) => Buffer.byteLength(value ?? '')) <= roomBytes;
}

function refusedRow({ shape, line }: Change, reason: string): RefusedRow {
  const values = parametersOf(line).map((value) => (value instanceof Buffer ? `\\x${value.toString('hex')}` : value));
  const record = JSON.stringify(Object.fromEntries(shape.columns.map((name, at) => [name, values[at]])));
  return { reason: shape.action === 'delete' ? `It cannot be deleted: ${reason}` : reason, record, isSetAside: false };
}
