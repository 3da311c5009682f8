import { formatTableName, parseTableName, type SqlSink, type TableName } from '@sangam/api';
import { broken, counted, SangamError } from '@sangam/base';
import type { LogFamily, RowBatch, Transactions, Transactor } from '../commit/transactions.ts';
import type { SinkContext } from '../driver/sink-driver.ts';
import { decodeBatch } from './batch-format.ts';
import { reasonOf, type SqlConnection } from './connection.ts';
import { IDLE_TRANSACTION_MS, quoteTable, type SinkDatabase } from './database.ts';
import { MARKER_COLUMNS, MarkerTable } from './marker-table.ts';
import {
  describeRefusal,
  keepRefusedRow,
  REFUSED_TABLE,
  type RefusedRow,
  refusalError,
  refusedColumns,
} from './refused-rows.ts';
import type { Session } from './session.ts';
import { TableWriter } from './table-writer.ts';
import { Target, tableProblem } from './target.ts';

interface Setup extends Pick<SinkContext, 'name' | 'log'> {
  readonly database: SinkDatabase;
  readonly session: Session;
  readonly sink: SqlSink;
}

export function tableNameOf(text: string): TableName {
  return parseTableName(text) ?? broken('the name of a table was checked when the job was built');
}

/** It lies beside the markers, where the sink may create tables. */
const refusedTableOf = (family: LogFamily): TableName => ({ ...tableNameOf(family.markerStore), name: REFUSED_TABLE });

export class SqlTransactions implements Transactions {
  constructor(private readonly setup: Setup) {}

  readMarkers(family: LogFamily): Promise<ReadonlyMap<number, string>> {
    const { database, session } = this.setup;
    const name = tableNameOf(family.markerStore);
    return session.run(async (connection) => {
      const exists = (await Target.find(database, connection, name)) !== undefined;
      return exists ? new MarkerTable(database, name, family).read(connection) : new Map();
    });
  }

  fence(family: LogFamily, index: number): Promise<Transactor> {
    const { database, session, sink } = this.setup;
    const name = tableNameOf(family.markerStore);
    return session.run(async (connection) => {
      await this.ensureTable(connection, name, MARKER_COLUMNS);
      if (sink.onRefusedRow === 'set-aside') {
        await this.ensureTable(connection, refusedTableOf(family), refusedColumns(database));
      }
      const markers = new MarkerTable(database, name, family);
      return new SqlTransactor(this.setup, family, index, markers, await markers.fence(connection, index));
    });
  }

  /** It looks first, since even CREATE TABLE IF NOT EXISTS takes the right to create. */
  private async ensureTable(connection: SqlConnection, name: TableName, columns: string): Promise<void> {
    const { database } = this.setup;
    if ((await Target.find(database, connection, name)) !== undefined) return;
    try {
      await database.createTable(connection, name, columns);
    } catch (error) {
      if (database.mayPass(error)) throw error;
      const cure = `Let the user create it, or let it select, insert and update after: CREATE TABLE ${quoteTable(database, name)} (${columns})`;
      throw tableProblem(name, `is needed, and cannot be created: ${reasonOf(error)}. ${cure}`);
    }
    await Target.require(database, connection, name);
  }
}

/** A transaction that rows have been sent in. */
interface OpenTransaction {
  /** As it was when the transaction began. */
  readonly marker: string | undefined;
  readonly writer: TableWriter;
  refusedTable?: Target;
  firstRefused?: RefusedRow;
  refusedRows: number;
}

class SqlTransactor implements Transactor {
  readonly timeoutMs = IDLE_TRANSACTION_MS;
  private open: OpenTransaction | undefined;
  private readonly refused: RefusedRow[] = [];

  constructor(
    private readonly setup: Setup,
    private readonly family: LogFamily,
    private readonly index: number,
    private readonly markers: MarkerTable,
    private readonly token: string,
  ) {}

  send(batches: readonly RowBatch[]): Promise<void> {
    const { database, session, name } = this.setup;
    return session.transact(this, { isFirst: this.open === undefined, isLast: false }, async (connection) => {
      this.open ??= await this.begin(connection);
      const { open } = this;
      for (const { bytes } of batches) {
        await open.writer.write(decodeBatch(bytes, `The output of the sink '${name}'`));
        for (const row of this.refused.splice(0)) {
          open.refusedTable ??= await Target.require(database, connection, refusedTableOf(this.family));
          await keepRefusedRow(connection, open.refusedTable, { ...row, sink: name, target: this.family.target });
          open.firstRefused ??= row;
          open.refusedRows++;
        }
      }
    });
  }

  /** In one turn, since recovery commits the markers of many logs at once. */
  async commit(marker: string, previous: string | undefined): Promise<void> {
    const { session, name, log } = this.setup;
    const { open } = this;
    await session.transact(this, { isFirst: open === undefined, isLast: true }, async (connection) => {
      const found = open === undefined ? await this.markers.lock(connection, this.index, this.token) : open.marker;
      // A replica that lagged has the token but not the last commits. The restart finds out whether they can be redone.
      if (found !== previous)
        throw new SangamError('SANGAM_FENCED', 'its marker is not the one that it last committed');
      await this.markers.write(connection, this.index, marker);
      await connection.query('COMMIT');
    });
    this.open = undefined;
    if (open?.firstRefused === undefined) return;
    const { firstRefused, refusedRows } = open;
    log.warn(
      { sink: name, refusedRows },
      `The sink '${name}' has set ${counted(refusedRows, 'row')} aside in ${formatTableName(refusedTableOf(this.family))}. ` +
        `The first is ${describeRefusal(firstRefused)}.`,
    );
  }

  private async begin(connection: SqlConnection): Promise<OpenTransaction> {
    const marker = await this.markers.lock(connection, this.index, this.token);
    // The table is looked at in each transaction, since it may have lost its key or its engine.
    const target = await Target.require(this.setup.database, connection, tableNameOf(this.family.target));
    return { marker, writer: new TableWriter(connection, target, (row) => this.refuse(row)), refusedRows: 0 };
  }

  private refuse(row: RefusedRow): void {
    if (this.setup.sink.onRefusedRow === 'fail' && !row.isSetAside) throw refusalError(row);
    this.refused.push(row);
  }
}
