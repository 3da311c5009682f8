import { Socket } from 'node:net';
import { broken } from '@sangam/base';
import mysql, { type FieldPacket } from 'mysql2';
import { revealSecret } from '../driver/secrets.ts';
import {
  CONNECT_TIMEOUT_MS,
  type ConnectionSettings,
  detailOf,
  isOutage,
  type Parameter,
  type Row,
  reasonOf,
  revealUrl,
  SqlConnection,
  serverTimeoutMs,
} from '../sql/connection.ts';
import { ResultRows } from '../sql/result-rows.ts';
import { tlsRequestOf } from './tls.ts';

/** The server's limit on prepared statements is shared by all its clients. */
const PREPARED_STATEMENTS = 64;
const OFFERS_TLS = 0x800;

/**
 * Server errors that pass: too many connections (1040, 1203, 1226), a shutdown or a node that is not ready (1047,
 * 1053), network faults (1152 to 1161), locks (1205, 1213), a query or connection that was killed (1317, 1927), and
 * timeouts (1969, 3024, 4031).
 */
const PASSING_SERVER_ERRORS = [
  1040, 1047, 1053, 1152, 1158, 1159, 1160, 1161, 1203, 1205, 1213, 1226, 1317, 1927, 1969, 3024, 4031,
];

export const errnoOf = (error: unknown): number => Number(detailOf(error, 'errno'));

export function mayPass(error: unknown): boolean {
  return isOutage(error) || PASSING_SERVER_ERRORS.includes(errnoOf(error));
}

function explained(error: unknown): unknown {
  if (/needs the server's RSA public key/.test(reasonOf(error))) {
    const cure =
      'Add ssl-mode=VERIFY_IDENTITY or ssl-mode=REQUIRED to the url or, on a network that you trust, allowPublicKeyRetrieval=true';
    return new Error(`this user signs in as is usual from MySQL 8 on, which is safe only over TLS. ${cure}`);
  }
  if (!/does not match certificate's/.test(reasonOf(error))) return error;
  const cure = `Connect by a name that it has or, to accept it for any host, set ssl-mode=VERIFY_CA, or "verifyIdentity":false in the url's ssl`;
  return new Error(`the server's certificate is for another host (${reasonOf(error)}). ${cure}`);
}

export class MySqlConnection extends SqlConnection {
  private readonly client: mysql.Connection;
  private readonly socket: Socket;
  private lastStatement = '';

  /** `overrides` take the place of options in the URL. */
  constructor(settings: ConnectionSettings, overrides: mysql.ConnectionOptions = {}) {
    super(settings);
    const { password } = settings;
    const { isOptional, ...address } = tlsRequestOf(revealUrl('mysql', settings));
    this.client = mysql.createConnection({
      ...address,
      ...(password === undefined ? {} : { password: revealSecret(password) }),
      connectTimeout: CONNECT_TIMEOUT_MS,
      maxPreparedStatements: PREPARED_STATEMENTS,
      rowsAsArray: true,
      supportBigNumbers: true,
      dateStrings: true,
      jsonStrings: true,
      flags: ['-LOCAL_FILES'],
      ...overrides,
    });
    this.client.on('error', (error) => this.lose(explained(error)));
    const socket: unknown = Reflect.get(this.client, 'stream');
    this.socket = socket instanceof Socket ? socket : broken('mysql2 keeps its socket as `stream`');
    this.checkHostOfCertificate();
    if (isOptional) this.useTlsOnlyIfOffered();
  }

  /**
   * An assignment for SET. TIMESTAMP columns then go by UTC whatever the server's zone, and the server ends a statement
   * whose client has died. MariaDB and MySQL each read their own comment. A shorter limit of the server's stays.
   */
  get sessionSettings(): string {
    const limit = (name: string, value: number): string => `IF(@@${name} > 0, LEAST(@@${name}, ${value}), ${value})`;
    const ms = serverTimeoutMs(this.settings);
    const mariaDb = `max_statement_time = ${limit('max_statement_time', ms / 1000)}`;
    // Signed and unsigned together make a decimal, which the variable does not take.
    const mySql = `max_execution_time = CAST(${limit('max_execution_time', ms)} AS UNSIGNED)`;
    return `time_zone = '+00:00' /*M! , ${mariaDb} */ /*!50708 , ${mySql} */`;
  }

  async query(sql: string, parameters?: Parameter[]): Promise<readonly Row[]> {
    return (await this.run(sql, parameters)).rows;
  }

  run(sql: string, parameters?: Parameter[]): Promise<{ fields: readonly FieldPacket[]; rows: readonly Row[] }> {
    this.lastStatement = sql;
    return this.watch(
      () =>
        new Promise((resolve, reject) => {
          const done = (error: unknown, result: unknown, fields: FieldPacket[] = []): void => {
            if (!error) resolve({ fields, rows: Array.isArray(result) ? result : [] });
            else if (detailOf(error, 'fatal') === 'true') this.lose(explained(error));
            else reject(error);
          };
          if (parameters === undefined) this.client.query(sql, done);
          else this.client.execute(sql, parameters, done);
        }),
    );
  }

  /** For a result of unknown size. Dates, decimals, JSON and integers beyond 2^53 are still text. */
  select(sql: string): Promise<{ fields: readonly FieldPacket[]; rows: readonly Row[] }> {
    this.lastStatement = sql;
    return this.watch(
      () =>
        new Promise((resolve, reject) => {
          let fields: readonly FieldPacket[] | undefined;
          const result = new ResultRows((error) => this.lose(error));
          this.client
            .query(sql)
            .on('error', reject)
            .on('fields', (next: FieldPacket[] | undefined) => {
              if (next === undefined) return;
              if (fields !== undefined) this.lose(new Error('the query gives more than one result'));
              fields = next;
            })
            .on('result', (row) => {
              if (Array.isArray(row)) result.add(row);
            })
            .on('end', () => {
              if (fields === undefined) reject(new Error('the query is not one that gives rows'));
              else resolve({ fields, rows: result.rows });
            });
        }),
    );
  }

  protected async cancel(): Promise<void> {
    const { threadId } = this.client;
    if (!Number.isInteger(threadId) || !this.socket.writable) return;
    const { signal } = new AbortController();
    const other = new MySqlConnection({ ...this.settings, timeoutMs: CONNECT_TIMEOUT_MS, signal });
    try {
      // Behind a load balancer or after a restart, the id may be that of somebody else's connection.
      const start = this.lastStatement
        .replace(/(?:[?;]|[^ -~\s]).*/s, '')
        .trim()
        .slice(0, 50);
      const sql = 'SELECT 1 FROM information_schema.processlist WHERE id = ? AND LOCATE(?, info) > 0';
      if ((await other.query(sql, [String(threadId), start])).length > 0) await other.query(`KILL ${threadId}`);
    } finally {
      other.disconnect(other.isBroken);
    }
  }

  protected disconnect(isBusy: boolean): void {
    if (isBusy || !this.socket.writable) {
      this.client.destroy();
      this.socket.destroy();
    } else {
      this.client.end(() => {});
      this.socket.unref();
    }
  }

  /** Left to itself, mysql2 accepts any host's certificate from a trusted authority. */
  private checkHostOfCertificate(): void {
    const { config } = this.client;
    if (typeof config.ssl !== 'object') return;
    config.ssl = { verifyIdentity: true, ...config.ssl };
    // For an IP address mysql2 gives TLS no host, and Node would check the certificate against 'localhost'.
    Object.assign(this.socket, { _host: config.host });
  }

  /** mysql2 has no such mode. It looks at `ssl` just after it has noted what the server offers. */
  private useTlsOnlyIfOffered(): void {
    const { ssl } = this.client.config;
    const isOffered = (): boolean => (Number(Reflect.get(this.client, 'serverCapabilityFlags')) & OFFERS_TLS) !== 0;
    Object.defineProperty(this.client.config, 'ssl', { get: () => isOffered() && ssl });
  }
}
