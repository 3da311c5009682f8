import type { ConnectionOptions } from 'node:tls';
import { isDeepStrictEqual } from 'node:util';
import { type Clock, formatAddress } from '@sangam/base';
import type { Address } from '../wire/cluster-requests.ts';
import { Connection, type Credentials } from './connection.ts';
import { Lane } from './lane.ts';
import { type TokenSasl, Tokens } from './tokens.ts';

/** All that makes one connection to a broker differ from another. */
export interface PoolSettings {
  readonly clientId: string;
  readonly tls: ConnectionOptions | undefined;
  readonly password: Credentials['password'];
  readonly tokenSasl: TokenSasl | undefined;
}

/**
 * A broker answers the requests of one connection in order. So quick ones share a lane of their kind, while a `poll`,
 * which waits for records, borrows a lane that is idle.
 */
export type SharedLane = 'main' | 'metadata' | 'backlog' | 'poll';

const pools = new Set<ConnectionPool>();

/** The connections that the sources and sinks of one process share when their settings are equal. */
export class ConnectionPool {
  private readonly lanes = new Map<string, Lane>();
  private readonly closing = new AbortController();
  private readonly credentials: Credentials;
  private users = 0;

  /** Each call needs its `leave`. */
  static join(settings: PoolSettings, clock: Clock): ConnectionPool {
    const pool =
      [...pools].find((other) => other.clock === clock && isDeepStrictEqual(other.settings, settings)) ??
      new ConnectionPool(settings, clock);
    pools.add(pool);
    pool.users++;
    return pool;
  }

  private constructor(
    private readonly settings: PoolSettings,
    private readonly clock: Clock,
  ) {
    const { tokenSasl, ...rest } = settings;
    const tokens = tokenSasl && new Tokens(tokenSasl, clock, this.closing.signal);
    this.credentials = { ...rest, tokens, haveWorked: false };
  }

  shared(broker: Address, kind: SharedLane): Lane {
    for (let index = 0; ; index++) {
      const key = `${formatAddress(broker)}/${kind}/${index}`;
      const lane = this.lanes.get(key) ?? this.own(broker);
      this.lanes.set(key, lane);
      if (kind !== 'poll' || lane.isIdle) return lane;
    }
  }

  /** A lane that the caller must close. */
  own({ host, port }: Address): Lane {
    return new Lane(() => new Connection({ host, port }, this.credentials, this.clock), this.clock);
  }

  leave(): void {
    if (--this.users > 0) return;
    pools.delete(this);
    this.closing.abort();
    for (const lane of this.lanes.values()) lane.close();
  }
}
