import { isSangamError, SangamError } from '@sangam/base';
import { type ConnectionSettings, reasonOf, type SqlConnection } from './connection.ts';
import type { SinkDatabase } from './database.ts';

/**
 * A subtask's one connection, which callers take in turn. After any failure it is closed, which rolls back what was
 * open, and the next caller gets a new one.
 */
export class Session {
  private connection: SqlConnection | undefined;
  private last: Promise<unknown> = Promise.resolve();
  /** Who has a transaction open between two turns. */
  private holder: object | undefined;

  constructor(
    private readonly database: SinkDatabase,
    private readonly settings: ConnectionSettings,
    /** Starts each error's message. */
    private readonly failurePrefix: string,
  ) {}

  /** A turn that leaves no transaction open. */
  run<T>(work: (connection: SqlConnection) => Promise<T>): Promise<T> {
    return this.inTurn(async () => work(await this.freeConnection()));
  }

  /**
   * A turn within the transaction of `holder`, which `work` opens if `isFirst` and commits if `isLast`. The transaction
   * is rolled back if anyone else takes a turn in between, and never goes on over another connection.
   */
  transact(
    holder: object,
    { isFirst, isLast }: { readonly isFirst: boolean; readonly isLast: boolean },
    work: (connection: SqlConnection) => Promise<void>,
  ): Promise<void> {
    return this.inTurn(async () => {
      const connection = isFirst ? await this.freeConnection() : this.holder === holder && this.connection;
      if (!connection) throw new SangamError('SANGAM_UNAVAILABLE', 'its transaction was rolled back');
      await work(connection);
      this.holder = isLast ? undefined : holder;
    });
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.holder = undefined;
    await connection?.close();
    if (this.connection === connection) this.connection = undefined;
  }

  private async freeConnection(): Promise<SqlConnection> {
    // The protocol drops a transactor without a word when it cannot read the next chunk.
    if (this.holder !== undefined || this.connection?.isBroken) await this.close();
    this.settings.signal.throwIfAborted();
    this.connection ??= this.database.connect(this.settings);
    return this.connection;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.last.then(work).catch(async (error: unknown) => {
      await this.close();
      const mayPass = this.settings.signal.aborted || this.database.mayPass(error);
      const code = isSangamError(error) ? error.code : mayPass ? 'SANGAM_UNAVAILABLE' : 'SANGAM_CONNECTOR';
      throw new SangamError(code, `${this.failurePrefix}: ${reasonOf(error)}.`);
    });
    this.last = turn.catch(() => {});
    return turn;
  }
}
