import { type Duration, messageOf, parsePositiveDuration } from '@sangam/base';
import type { SourceDescription } from './description.ts';
import { checkOptions, required, rules } from './option-rules.ts';
import { type AnySchema, validatorOf } from './schema.ts';
import { elementOf, type Field, fieldsOf } from './schema-fields.ts';
import { databaseLabel, type SqlLogin, type SqlSystem } from './sql-connection.ts';

export interface SqlSourceOptions<T = unknown> extends SqlLogin {
  readonly query: string;
  /** The pause between polls. Without it the query runs once, and the source is bounded. */
  readonly every?: Duration | undefined;
  /** How long a query may take before it is cancelled and tried again. Five minutes by default. */
  readonly timeout?: Duration | undefined;
  /** The schema of one row, or an array schema for the whole result. */
  readonly schema?: AnySchema<T> | undefined;
}

export interface SqlSource<System extends SqlSystem = SqlSystem> extends SourceDescription, SqlLogin {
  readonly system: System;
  readonly query: string;
  readonly everyMs: number | null;
  readonly timeoutMs: number;
  readonly fields: readonly Field[];
}

export function sqlSource(system: SqlSystem, connector: string, options: SqlSourceOptions): SqlSource {
  checkOptions(connector, options, {
    url: required(rules.credential),
    password: rules.credential,
    query: required(rules.text),
    every: rules.any,
    timeout: rules.any,
    schema: rules.schema,
  });
  const { url, password, query, every, timeout = '5m', schema } = options;
  const element = elementOf(schema);
  const validate = validatorOf(schema);
  return {
    system,
    label: databaseLabel(system, url, connector),
    bounded: every === undefined,
    hasOwnTime: false,
    canLoadFirst: true,
    validate: validate && element === undefined ? eachRow(validate) : validate,
    url,
    password,
    query,
    everyMs: every === undefined ? null : parsePositiveDuration(every, `${connector}: every`),
    timeoutMs: parsePositiveDuration(timeout, `${connector}: timeout`),
    fields: fieldsOf(element ?? schema),
  };
}

function eachRow(validate: (row: unknown) => unknown): (rows: unknown) => unknown[] {
  return (rows) => {
    if (!Array.isArray(rows)) throw new Error('it is not an array of rows');
    return rows.map((row, index) => {
      try {
        return validate(row);
      } catch (error) {
        throw new Error(`in row ${index + 1}, ${messageOf(error)}`, { cause: error });
      }
    });
  };
}
