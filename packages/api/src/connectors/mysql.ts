import { type Duration, messageOf, parsePositiveDuration, SangamError } from '@sangam/base';
import type { BuiltInSource, Source } from './description.ts';
import { checkOptions, required, rules } from './option-rules.ts';
import { type AnySchema, validatorOf } from './schema.ts';
import { elementOf, type Field, fieldsOf } from './schema-fields.ts';
import { isSecret, type Secret } from './secret.ts';

declare module './description.ts' {
  interface SourceSystems {
    mysql: MySqlSource;
  }
}

export interface FromMySqlOptions<T = unknown> {
  /** `mysql://user:password@host:3306/database` */
  readonly url: string | Secret;
  /** Takes the place of a password in the URL. */
  readonly password?: string | Secret | undefined;
  readonly query: string;
  /** The pause between polls. Without it the query runs once, and the source is bounded. */
  readonly every?: Duration | undefined;
  /** How long a query may take before it is tried again. Five minutes by default. */
  readonly timeout?: Duration | undefined;
  /** The schema of one row, or an array schema for the whole result. */
  readonly schema?: AnySchema<T> | undefined;
}

export interface MySqlSource extends BuiltInSource<'mysql'>, Pick<FromMySqlOptions, 'url' | 'password' | 'query'> {
  readonly everyMs: number | null;
  readonly timeoutMs: number;
  readonly fields: readonly Field[];
}

/** Polls MySQL or MariaDB. Each poll gives one record: the array of the query's rows. */
export function fromMySql<T>(options: FromMySqlOptions<T[]> & { readonly schema: AnySchema<T[]> }): Source<T[]>;
export function fromMySql<T = Record<string, unknown>>(options: FromMySqlOptions<T>): Source<NoInfer<T>[]>;
export function fromMySql(options: FromMySqlOptions): Source<unknown[]> {
  checkOptions('fromMySql', options, {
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
  const description: MySqlSource = {
    system: 'mysql',
    label: isSecret(url) ? `the database in $${url.secretVariable}` : mySqlAddress(url),
    bounded: every === undefined,
    hasOwnTime: false,
    canLoadFirst: true,
    validate: validate && element === undefined ? eachRow(validate) : validate,
    url,
    password,
    query,
    everyMs: every === undefined ? null : parsePositiveDuration(every, 'fromMySql: every'),
    timeoutMs: parsePositiveDuration(timeout, 'fromMySql: timeout'),
    fields: fieldsOf(element ?? schema),
  };
  return description;
}

/** The URL without its credentials. The error does not quote it, since it may hold a password. */
export function mySqlAddress(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  // An @ after the host is the rest of a password with a bare / ? or # in it, whose start would pass for the port.
  const isSound = parsed?.hostname && !`${parsed.pathname}${parsed.search}${parsed.hash}`.includes('@');
  if (isSound && /^(mysql|mariadb):$/.test(parsed.protocol)) return `mysql://${parsed.host}${parsed.pathname}`;
  throw new SangamError(
    'SANGAM_INVALID_JOB',
    'fromMySql: url must look like mysql://user:password@host:3306/database. ' +
      'Percent-encode special characters in the password, or pass it as the password option.',
  );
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
