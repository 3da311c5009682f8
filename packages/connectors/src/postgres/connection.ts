import { connect } from 'node:net';
import { SangamError } from '@sangam/base';
import pg, { type FieldDef } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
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
import { tlsParametersOf, tlsRefusal } from '../sql/tls-parameters.ts';

/**
 * SQLSTATEs that pass: connections (08), conflicts between transactions (40), resources (53), a shutdown or a cancelled
 * statement (57), I/O (58), a lock that timed out (55P03), and a transaction that lay idle (25P03).
 */
const PASSING_STATES = /^(?:08(?!P01)|40|53|57|58|55P03|25P03)/;
/** The client gives these no code. */
const LOST_CONNECTION = /^(?:Connection terminated|timeout expired)/;
const CANCEL_REQUEST = 80_877_102;
/** The client ignores all others. */
const TLS_PARAMETERS = ['sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'sslnegotiation', 'ssl'];
const AS_TEXT = { getTypeParser: () => (text: string) => text };

export function sqlStateOf(error: unknown): string {
  return error instanceof pg.DatabaseError ? detailOf(error, 'code') : '';
}

export function mayPass(error: unknown): boolean {
  return isOutage(error) || PASSING_STATES.test(sqlStateOf(error)) || LOST_CONNECTION.test(reasonOf(error));
}

/** Every cell comes as text. Nothing outlasts a transaction, so that a pooler may stand in between. */
export class PostgresConnection extends SqlConnection {
  private readonly client: pg.Client;
  private readonly connected: Promise<unknown>;

  constructor(settings: ConnectionSettings) {
    super(settings);
    const url = new URL(revealUrl('postgres', settings));
    const ignored = tlsParametersOf(url).find((name) => !TLS_PARAMETERS.includes(name));
    if (ignored !== undefined) throw tlsRefusal(ignored, `is not supported. Use ${TLS_PARAMETERS.join(', ')}`);
    if (settings.password !== undefined) {
      url.password = encodeURIComponent(revealSecret(settings.password));
      url.searchParams.delete('password');
    }
    this.client = new pg.Client({
      connectionString: url.href,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      fallback_application_name: 'sangam',
      keepAlive: true,
      types: AS_TEXT,
    });
    this.client.on('error', (error) => this.lose(error));
    this.connected = this.client.connect();
    this.connected.catch((error) => this.lose(error));
  }

  /** A statement that lets the server end one whose client has died. A shorter limit of the server's stays. */
  get limitStatements(): string {
    const limit = `LEAST(NULLIF(EXTRACT(epoch FROM current_setting('statement_timeout')::interval) * 1000, 0), ${serverTimeoutMs(this.settings)})`;
    return `SELECT set_config('statement_timeout', ${limit}::int::text, true)`;
  }

  /** Without parameters it may be several statements, which then give no rows. */
  query(text: string, values?: Parameter[]): Promise<readonly Row[]> {
    return this.whenConnected(async () => (await this.client.query({ text, values, rowMode: 'array' })).rows ?? []);
  }

  /** Runs `COPY … FROM STDIN`. */
  copy(sql: string, text: string): Promise<void> {
    return this.whenConnected(
      () =>
        new Promise((resolve, reject) => {
          this.client.query(copyFrom(sql)).on('error', reject).on('finish', resolve).end(text);
        }),
    );
  }

  /** For one statement, with a result of unknown size. */
  select(text: string): Promise<{ fields: readonly FieldDef[]; rows: readonly Row[] }> {
    // The extended protocol refuses a second statement.
    const config = { text, rowMode: 'array', queryMode: 'extended', types: AS_TEXT };
    return this.whenConnected(
      () =>
        new Promise((resolve, reject) => {
          const result = new ResultRows((error) => this.lose(error));
          const query = new pg.Query<unknown[]>(config);
          query.on('row', (row) => result.add(row));
          query.on('error', reject);
          query.on('end', ({ fields }) => {
            if (fields.length === 0) reject(new Error('the query is not one that gives rows'));
            else resolve({ fields, rows: result.rows });
          });
          this.client.query(query);
        }),
    );
  }

  /** Sends the protocol's CancelRequest, which needs no login and finds its way through a pooler. */
  protected cancel(): Promise<void> {
    const { host, port } = this.client;
    const key: unknown[] = [Reflect.get(this.client, 'processID'), Reflect.get(this.client, 'secretKey')];
    if (!key.every((part) => typeof part === 'number')) return Promise.resolve();
    const request = Buffer.alloc(16);
    for (const [at, word] of [request.length, CANCEL_REQUEST, ...key].entries()) request.writeInt32BE(word, 4 * at);
    return new Promise((resolve, reject) => {
      const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
      socket.setTimeout(CONNECT_TIMEOUT_MS, () => socket.destroy(new SangamError('SANGAM_UNAVAILABLE', 'no answer')));
      socket.on('error', reject).on('close', () => resolve());
      socket.resume().write(request);
    });
  }

  protected disconnect(isBusy: boolean): void {
    const { stream } = this.client.connection;
    this.client.end().catch(() => {});
    if (isBusy) stream.destroy();
    // A server that has hung would never answer the goodbye.
    else stream.once('finish', () => stream.destroy());
  }

  private whenConnected<T>(statement: () => Promise<T>): Promise<T> {
    return this.watch(() => this.connected.then(statement));
  }
}
