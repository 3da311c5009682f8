import { type SqlLogin, type SqlSystem, sqlAddress } from '@sangam/api';
import { type Clock, isSangamError, messageOf, SangamError } from '@sangam/base';
import { revealSecret } from '../driver/secrets.ts';

export const CONNECT_TIMEOUT_MS = 5000;
/** A database that has never answered is more likely a wrong address than an outage. */
export const FIRST_CONTACT_MS = 10_000;
export const FIRST_CONTACT_ADVICE = 'Check the url, and that the server is running.';

const NETWORK_CODES = /^(?:PROTOCOL_CONNECTION_LOST|E(?:CONN\w+|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|HOST\w+|NET\w+))$/;
/** The longest that either server can be told. */
const LONGEST_SERVER_TIMEOUT_MS = 2 ** 31 - 1;

export type Parameter = string | Buffer | null;
export type Row = readonly unknown[];

export interface ConnectionSettings extends SqlLogin {
  /** For each statement. */
  readonly timeoutMs: number;
  readonly clock: Clock;
  /** Aborts when the driver closes. */
  readonly signal: AbortSignal;
}

/** A malformed URL is refused here without being quoted, which a client library would do. */
export function revealUrl(system: SqlSystem, { url }: SqlLogin): string {
  const revealed = revealSecret(url);
  sqlAddress(system, revealed, 'The url');
  return revealed;
}

/** The server's own limit, for when this process dies and cannot cancel. It is a little later, so that ours is seen. */
export function serverTimeoutMs({ timeoutMs }: ConnectionSettings): number {
  return Math.min(Math.ceil(timeoutMs) + 1000, LONGEST_SERVER_TIMEOUT_MS);
}

/** A property that a client library sets on its errors, as text. */
export function detailOf(error: unknown, name: string): string {
  return error instanceof Error ? String(Reflect.get(error, name) ?? '') : '';
}

/** Without a full stop. */
export function reasonOf(error: unknown): string {
  return (messageOf(error) || detailOf(error, 'code')).replace(/[.:\s]+$/, '');
}

export function isOutage(error: unknown): boolean {
  return isSangamError(error, 'SANGAM_UNAVAILABLE') || NETWORK_CODES.test(detailOf(error, 'code'));
}

/** One connection, which runs one statement at a time. Making it starts to connect. It must be closed. */
export abstract class SqlConnection {
  private failure: { readonly error: unknown } | undefined;
  private interrupt: ((error: unknown) => void) | undefined;
  private closing: Promise<void> | undefined;

  constructor(protected readonly settings: ConnectionSettings) {}

  get isBroken(): boolean {
    return this.failure !== undefined;
  }

  /** Values go to the server apart from the statement. */
  abstract query(sql: string, parameters?: Parameter[]): Promise<readonly Row[]>;

  /** Ends any open transaction without a commit. A server does not notice a hang-up in a statement, so it is told. */
  close(): Promise<void> {
    this.closing ??= (async () => {
      const isBusy = this.interrupt !== undefined;
      this.lose(new SangamError('SANGAM_UNAVAILABLE', 'the connection was closed'));
      // Where the server cannot be told, its own timeout ends the statement.
      if (isBusy) await this.cancel().catch(() => {});
      this.disconnect(isBusy);
    })();
    return this.closing;
  }

  /** Asks the server to stop the running statement, and takes no longer than connecting may. */
  protected abstract cancel(): Promise<void>;
  protected abstract disconnect(isBusy: boolean): void;

  /** Fails the running statement and all later ones. */
  protected lose(error: unknown): void {
    this.failure ??= { error };
    this.interrupt?.(this.failure.error);
  }

  /** Runs a statement under the timeout and the signal. */
  protected watch<T>(statement: () => Promise<T>): Promise<T> {
    const { clock, signal, timeoutMs } = this.settings;
    if (signal.aborted) this.lose(signal.reason);
    if (this.failure !== undefined) return Promise.reject(this.failure.error);
    const abort = (): void => this.lose(signal.reason);
    signal.addEventListener('abort', abort);
    const cancelTimeout = clock.after(timeoutMs, () =>
      this.lose(new SangamError('SANGAM_UNAVAILABLE', `no answer within the timeout of ${timeoutMs} ms`)),
    );
    return new Promise<T>((resolve, reject) => {
      this.interrupt = reject;
      statement()
        .finally(() => {
          this.interrupt = undefined;
        })
        .then(resolve, reject);
    }).finally(() => {
      cancelTimeout();
      signal.removeEventListener('abort', abort);
    });
  }
}
