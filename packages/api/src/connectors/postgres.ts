import type { Sink, Source } from './description.ts';
import type { AnySchema } from './schema.ts';
import { type SqlSink, type SqlSinkOptions, sqlSink } from './sql-sink.ts';
import { type SqlSource, type SqlSourceOptions, sqlSource } from './sql-source.ts';

declare module './description.ts' {
  interface SourceSystems {
    postgres: SqlSource<'postgres'>;
  }
  interface SinkSystems {
    postgres: SqlSink<'postgres'>;
  }
}

export interface FromPostgresOptions<T = unknown> extends SqlSourceOptions<T> {}
export interface ToPostgresOptions<T = unknown> extends SqlSinkOptions<T> {}

/** Polls PostgreSQL. Each poll gives one record: the array of the query's rows. */
export function fromPostgres<T>(options: FromPostgresOptions<T[]> & { readonly schema: AnySchema<T[]> }): Source<T[]>;
export function fromPostgres<T = Record<string, unknown>>(options: FromPostgresOptions<T>): Source<NoInfer<T>[]>;
export function fromPostgres(options: FromPostgresOptions): Source<unknown[]> {
  return sqlSource('postgres', 'fromPostgres', options);
}

/** Writes each record as a row of a table in PostgreSQL, exactly once. */
export function toPostgres<T extends object>(options: ToPostgresOptions<T>): Sink<T> {
  return sqlSink('postgres', 'toPostgres', options);
}
