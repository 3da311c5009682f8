import type { Sink, Source } from './description.ts';
import type { AnySchema } from './schema.ts';
import { type SqlSink, type SqlSinkOptions, sqlSink } from './sql-sink.ts';
import { type SqlSource, type SqlSourceOptions, sqlSource } from './sql-source.ts';

declare module './description.ts' {
  interface SourceSystems {
    mysql: SqlSource<'mysql'>;
  }
  interface SinkSystems {
    mysql: SqlSink<'mysql'>;
  }
}

export interface FromMySqlOptions<T = unknown> extends SqlSourceOptions<T> {}
export interface ToMySqlOptions<T = unknown> extends SqlSinkOptions<T> {}

/** Polls MySQL or MariaDB. Each poll gives one record: the array of the query's rows. */
export function fromMySql<T>(options: FromMySqlOptions<T[]> & { readonly schema: AnySchema<T[]> }): Source<T[]>;
export function fromMySql<T = Record<string, unknown>>(options: FromMySqlOptions<T>): Source<NoInfer<T>[]>;
export function fromMySql(options: FromMySqlOptions): Source<unknown[]> {
  return sqlSource('mysql', 'fromMySql', options);
}

/** Writes each record as a row of a table in MySQL or MariaDB, exactly once. */
export function toMySql<T extends object>(options: ToMySqlOptions<T>): Sink<T> {
  return sqlSink('mysql', 'toMySql', options);
}
