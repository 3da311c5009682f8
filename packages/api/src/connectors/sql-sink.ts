import { type Duration, parsePositiveDuration } from '@sangam/base';
import { invalidJob } from '../checks.ts';
import type { UserFunction } from '../user-function.ts';
import type { SinkDescription } from './description.ts';
import { checkOptions, type OptionRule, oneOf, required, rules } from './option-rules.ts';
import { databaseLabel, type SqlLogin, type SqlSystem } from './sql-connection.ts';
import { routingKeyOf } from './sql-key.ts';
import { parseTableName } from './sql-table-name.ts';

export interface SqlSinkOptions<T = unknown> extends SqlLogin {
  /** An existing table, as `orders` or `sales.orders`. A record's fields name its columns. */
  readonly table: string;
  /** The columns of a primary key or unique index. With them the sink upserts, and a key's changes keep their order. */
  readonly key?: readonly string[] | undefined;
  /** Whether a record deletes the row of its key. It needs `key`. */
  readonly isDelete?: ((record: T) => boolean) | undefined;
  /** A row that the table refuses fails the job by default. `'set-aside'` writes it to `sangam_refused_rows`. */
  readonly onRefusedRow?: 'fail' | 'set-aside' | undefined;
  /** Where the sink notes what it has committed. By default `sangam_commits`, in the schema that `table` names. */
  readonly markerTable?: string | undefined;
  /** How long a statement may take before it is cancelled and its transaction tried again. One minute by default. */
  readonly timeout?: Duration | undefined;
}

export interface SqlSink<System extends SqlSystem = SqlSystem> extends SinkDescription, SqlLogin {
  readonly system: System;
  readonly table: string;
  /** Empty for a sink that only inserts. */
  readonly key: readonly string[];
  readonly isDelete: UserFunction<[record: unknown]> | undefined;
  readonly onRefusedRow: 'fail' | 'set-aside';
  readonly markerTable: string | undefined;
  readonly timeoutMs: number;
}

const tableName: OptionRule = {
  wanted: `a name such as 'orders' or 'sales.orders', with double quotes around a part that has a dot in it`,
  accepts: (value) => typeof value === 'string' && parseTableName(value) !== undefined,
};

export function sqlSink<T>(system: SqlSystem, connector: string, options: SqlSinkOptions<T>): SqlSink {
  checkOptions(connector, options, {
    url: required(rules.credential),
    password: rules.credential,
    table: required(tableName),
    key: rules.columns,
    isDelete: rules.function,
    onRefusedRow: oneOf('fail', 'set-aside'),
    markerTable: tableName,
    timeout: rules.any,
  });
  const { url, password, table, key, isDelete, onRefusedRow = 'fail', markerTable, timeout = '1m' } = options;
  if (isDelete !== undefined && key === undefined) {
    throw invalidJob(`${connector}: isDelete needs key, the columns by which the row to delete is found.`);
  }
  return {
    system,
    label: `table ${table} of ${databaseLabel(system, url, connector)}`,
    delivery: 'exactly-once',
    routeBy: key && routingKeyOf([...key]),
    url,
    password,
    table,
    key: [...(key ?? [])],
    isDelete,
    onRefusedRow,
    markerTable,
    timeoutMs: parsePositiveDuration(timeout, `${connector}: timeout`),
  };
}
