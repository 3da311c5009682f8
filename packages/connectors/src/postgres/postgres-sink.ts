import type { SinkSystems } from '@sangam/api';
import type { SinkContext, SinkDriver } from '../driver/sink-driver.ts';
import { detailOf, reasonOf } from '../sql/connection.ts';
import { IDLE_TRANSACTION_MS, quoteTable, type SinkDatabase } from '../sql/database.ts';
import { sqlSink } from '../sql/sql-sink.ts';
import { mayPass, PostgresConnection, sqlStateOf } from './connection.ts';
import { describeTable, quote } from './describe-table.ts';

/**
 * SQLSTATEs that a row causes: two spellings of one key in a statement (21000), a wrong value (22), a constraint (23),
 * a trigger (27, P0001), a view's check (44), and a value too large for an index (54000).
 */
const REFUSING_STATES = /^(?:21000|22|23|27|44|54000|P0001)/;
/** What the loser gets when two create a table at once. */
const CREATED_MEANWHILE = ['23505', '42P07', '42710'];
/** As on a primary that has just become a standby. */
const READ_ONLY = '25006';

const POSTGRES: SinkDatabase<PostgresConnection> = {
  system: 'postgres',
  systemName: 'PostgreSQL',
  connect: (settings) => new PostgresConnection(settings),
  mayPass: (error) => mayPass(error) || sqlStateOf(error) === READ_ONLY,
  describe: describeTable,
  types: { longText: 'TEXT', time: 'TIMESTAMPTZ' },
  foldName: (name) => name,
  quote,
  placeholder: (number) => `$${number}`,

  refusalOf(error) {
    const isPolicy = detailOf(error, 'routine') === 'ExecWithCheckOptions';
    if (!isPolicy && !REFUSING_STATES.test(sqlStateOf(error))) return undefined;
    const column = /, column (.+?): /.exec(detailOf(error, 'where'))?.[1];
    return column === undefined ? reasonOf(error) : `${reasonOf(error)}, in the column ${column}`;
  },

  async begin(connection, logHash) {
    const statements = [
      'BEGIN ISOLATION LEVEL READ COMMITTED',
      // A constraint that waited for the commit could not be traced to its row.
      'SET CONSTRAINTS ALL IMMEDIATE',
      `SET LOCAL application_name = ${quote(`sangam ${logHash}`)}`,
      `SET LOCAL idle_in_transaction_session_timeout = ${IDLE_TRANSACTION_MS}`,
      // A checkpoint forgets rows once they are committed, so a commit must outlast a crash.
      "SELECT set_config('synchronous_commit', 'local', true) WHERE current_setting('synchronous_commit') = 'off'",
      connection.limitStatements,
    ];
    await connection.query(statements.join('; '));
  },

  async evict(connection, logHash) {
    await connection.query(
      'SELECT pg_terminate_backend(pid) FROM pg_stat_activity ' +
        'WHERE application_name = $1 AND usename = current_user AND datname = current_database()',
      [`sangam ${logHash}`],
    );
  },

  async createTable(connection, table, columns) {
    await connection.query(`CREATE TABLE IF NOT EXISTS ${quoteTable({ quote }, table)} (${columns})`).catch((error) => {
      if (!CREATED_MEANWHILE.includes(sqlStateOf(error))) throw error;
    });
  },

  upsertClause(key, others) {
    const updates = others.map((name) => `${name} = EXCLUDED.${name}`);
    return `ON CONFLICT (${key}) DO ${updates.length === 0 ? 'NOTHING' : `UPDATE SET ${updates}`}`;
  },
};

export function postgresSink(sink: SinkSystems['postgres'], context: SinkContext): SinkDriver {
  return sqlSink(POSTGRES, sink, context);
}
