import type { SinkSystems } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import type { SinkContext, SinkDriver } from '../driver/sink-driver.ts';
import { detailOf, reasonOf } from '../sql/connection.ts';
import { IDLE_TRANSACTION_MS, quoteTable, type SinkDatabase } from '../sql/database.ts';
import { sqlSink } from '../sql/sql-sink.ts';
import { errnoOf, MySqlConnection, mayPass } from './connection.ts';
import { describeTable, quote } from './describe-table.ts';

/** SQLSTATEs that a row causes: a wrong value (22), a constraint (23), and a trigger's SIGNAL (45). */
const REFUSING_STATES = /^(?:22|23|45)/;
/**
 * And errors without such a state: a row too large (1118), a value cut short (1265), a missing value (1364), a wrong
 * one (1366), no partition for it (1526), a trigger's SIGNAL (1644), a failed check (3819), and a character that
 * the column's character set lacks (3988).
 */
const REFUSING_ERRORS = [1118, 1265, 1364, 1366, 1526, 1644, 3819, 3988];
/** A full disk (1021, 1114), and a primary that has just become a replica (1290, 1792, 1836). */
const PASSING_ERRORS = [1021, 1114, 1290, 1792, 1836];

/** Whatever the server's mode, a value that does not fit is an error, and an id of 0 stays 0. */
const SQL_MODE = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION';

const MYSQL: SinkDatabase<MySqlConnection> = {
  system: 'mysql',
  systemName: 'MySQL',
  // In any other character set, the client would send a question mark for what it lacks.
  connect: (settings) => new MySqlConnection(settings, { charset: 'utf8mb4' }),
  mayPass: (error) => mayPass(error) || PASSING_ERRORS.includes(errnoOf(error)),
  describe: describeTable,
  types: { longText: 'LONGTEXT', time: 'DATETIME' },
  foldName: (name) => name.toLowerCase(),
  quote,

  /** Text and a number may be compared as doubles, in which neighbouring keys beyond 2^53 are equal. */
  placeholder(_, column) {
    return column?.kind === 'integer' || column?.kind === 'decimal' ? `CAST(? AS DECIMAL(65, ${column.scale}))` : '?';
  },

  refusalOf(error) {
    if (!REFUSING_STATES.test(detailOf(error, 'sqlState')) && !REFUSING_ERRORS.includes(errnoOf(error)))
      return undefined;
    if (/out of range in 'exp\(if\(/.test(reasonOf(error)))
      return 'A row with another key has its value of a unique index';
    return reasonOf(error).replace(/ at row \d+$/, '');
  },

  async begin(connection) {
    const idleSeconds = IDLE_TRANSACTION_MS / 1000;
    // Between transactions it must commit by itself, or markers would be read from an old snapshot.
    await connection.query(
      `SET sql_mode = '${SQL_MODE}', autocommit = 1, wait_timeout = ${idleSeconds}, ${connection.sessionSettings}`,
    );
    // It takes no gap locks, on which subtasks with different keys would deadlock.
    await connection.query('SET TRANSACTION ISOLATION LEVEL READ COMMITTED');
    await connection.query('START TRANSACTION');
  },

  async createTable(connection, table, columns) {
    const options = 'ENGINE = InnoDB DEFAULT CHARSET = utf8mb4';
    await connection.query(`CREATE TABLE IF NOT EXISTS ${quoteTable({ quote }, table)} (${columns}) ${options}`);
  },

  /**
   * ON DUPLICATE KEY also fires for any other unique index, and would then overwrite a row of another key. An
   * expression cannot raise an error, so in that case one overflows.
   */
  upsertClause(key, others) {
    const first = key[0] ?? outOfRange();
    const isSameKey = key.map((name) => `${name} <=> VALUES(${name})`).join(' AND ');
    const guard = `${first} = IF(EXP(IF(${isSameKey}, 0, 1000)), VALUES(${first}), ${first})`;
    return `ON DUPLICATE KEY UPDATE ${[guard, ...others.map((name) => `${name} = VALUES(${name})`)]}`;
  },
};

export function mySqlSink(sink: SinkSystems['mysql'], context: SinkContext): SinkDriver {
  return sqlSink(MYSQL, sink, context);
}
