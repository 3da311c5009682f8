import { setMaxListeners } from 'node:events';
import { type Clock, formatAddress, isSangamError, type Logger, SangamError } from '@sangam/base';
import { type RetryContext, retry } from '../../driver/retry.ts';
import {
  type Address,
  type CoordinatorKind,
  findCoordinator,
  type Metadata,
  metadata,
} from '../wire/cluster-requests.ts';
import { CODE, checkCode } from '../wire/error-codes.ts';
import { describePartition, type Request, type TopicPartition } from '../wire/fields.ts';
import { Connection, type Credentials } from './connection.ts';

const REQUEST_TIMEOUT_MS = 20_000;
const METADATA_TIMEOUT_MS = 8000;
const FIRST_CONTACT_MS = 5000;
/** How long one broker has to itself before the next is asked too. */
const HEAD_START_MS = 500;

/** Knows a Kafka cluster's brokers and leaders, and keeps connections to them. Its calls make one try each. */
export class Cluster implements RetryContext {
  readonly clock: Clock;
  readonly log: Logger;
  private readonly closing = new AbortController();
  readonly signal: AbortSignal = this.closing.signal;
  private readonly connections = new Map<string, Connection>();
  private readonly leaders = new Map<string, readonly (Address | undefined)[]>();
  private readonly coordinators = new Map<string, Address>();
  /** Whom to ask for metadata, in order. */
  private contacts: readonly Address[];

  constructor(
    private readonly seeds: readonly Address[],
    private readonly credentials: Credentials,
    context: { readonly clock: Clock; readonly log: Logger },
  ) {
    this.clock = context.clock;
    this.log = context.log;
    this.contacts = seeds;
    setMaxListeners(0, this.signal);
  }

  /** Waits briefly for any broker. At a job's first start, silence more likely means a wrong address than an outage. */
  async reach(isFirstStart: boolean): Promise<void> {
    try {
      await retry(this, FIRST_CONTACT_MS, async () => this.reachAdvertised(await this.refresh([])));
    } catch (error) {
      if (!isFirstStart || !isSangamError(error, 'SANGAM_UNAVAILABLE')) throw error;
      throw new SangamError(
        'SANGAM_CONNECTOR',
        `${error.message} Check that Kafka is running, and the brokers option.`,
      );
    }
  }

  /** A broker in a container often answers at one address and names another, which leads nowhere from outside. */
  private async reachAdvertised({ brokers, from }: Metadata & { readonly from: Address }): Promise<void> {
    if (brokers.length === 0 || brokers.some((broker) => formatAddress(broker) === formatAddress(from))) return;
    await this.askAny(metadata([]), brokers).catch((error: unknown) => {
      if (!isSangamError(error)) throw error;
      const origin = `${formatAddress(from)} gave that address, from the setting advertised.listeners.`;
      throw new SangamError(error.code, `${error.message} ${origin}`);
    });
  }

  /** Requests in one lane share a connection, so a slow one holds up those behind it. */
  send<T>(broker: Address, request: Request<T>, lane = 'main', timeoutMs = REQUEST_TIMEOUT_MS): Promise<T> {
    if (this.signal.aborted) return Promise.reject(new SangamError('SANGAM_UNAVAILABLE', 'The connector is closed.'));
    const key = `${formatAddress(broker)}/${lane}`;
    let connection = this.connections.get(key);
    if (connection === undefined || connection.isClosed) {
      connection = new Connection({ host: broker.host, port: broker.port }, this.credentials, this.clock);
      this.connections.set(key, connection);
    }
    return connection.send(request, timeoutMs);
  }

  /** Asks for these topics, or for all, and remembers their leaders. */
  async refresh(topics: readonly string[] | null): Promise<Metadata & { readonly from: Address }> {
    const answer = await this.askAny(metadata(topics));
    const brokers = new Map(answer.brokers.map((broker) => [broker.id, broker]));
    const contacts = [answer.from, ...answer.brokers, ...this.seeds];
    this.contacts = [...new Map(contacts.map((address) => [formatAddress(address), address])).values()];
    for (const { topic, error, leaders } of answer.topics) {
      if (error === CODE.UNKNOWN_TOPIC_OR_PARTITION) this.leaders.delete(topic);
      else if (error !== CODE.LEADER_NOT_AVAILABLE) {
        checkCode(error, `describe the topic ${topic}`);
        this.leaders.set(
          topic,
          leaders.map((id) => brokers.get(id)),
        );
      }
    }
    return answer;
  }

  /** As of the last refresh. 0 for a topic that does not exist. */
  partitionCount(topic: string): number {
    return this.leaders.get(topic)?.length ?? 0;
  }

  leaderOf({ topic, partition }: TopicPartition): Address | undefined {
    return this.leaders.get(topic)?.[partition];
  }

  /** Throws if a partition has no known leader. */
  byLeader<T extends TopicPartition>(items: Iterable<T>): { leader: Address; items: T[] }[] {
    const groups = new Map<string, { leader: Address; items: T[] }>();
    for (const item of items) {
      const leader = this.leaderOf(item);
      if (leader === undefined) throw noLeader(item);
      const group = groups.get(formatAddress(leader)) ?? { leader, items: [] };
      groups.set(formatAddress(leader), group);
      group.items.push(item);
    }
    return [...groups.values()];
  }

  /** Runs a call against the coordinator, which is looked up again after a failure. */
  async withCoordinator<T>(kind: CoordinatorKind, key: string, call: (broker: Address) => Promise<T>): Promise<T> {
    const name = `${kind} ${key}`;
    let broker = this.coordinators.get(name);
    if (broker === undefined) {
      const found = await this.askAny(findCoordinator(kind, key));
      checkCode(found.error, `name the coordinator of the ${name}`);
      broker = found;
      this.coordinators.set(name, broker);
    }
    try {
      return await call(broker);
    } catch (error) {
      this.coordinators.delete(name);
      this.askAnotherNext();
      throw error;
    }
  }

  /** For when an answer led nowhere: a broker that is cut off from its peers goes on giving old ones. */
  askAnotherNext(): void {
    this.contacts = [...this.contacts.slice(1), ...this.contacts.slice(0, 1)];
  }

  close(): void {
    this.closing.abort();
    for (const connection of this.connections.values()) connection.close();
  }

  /** The first answer from any broker. One that is silent costs a moment, and not a whole time-out. */
  askAny<T>(request: Request<T>, brokers = this.contacts): Promise<T & { readonly from: Address }> {
    const untried = [...brokers];
    const errors: unknown[] = [];
    let asked = 0;
    let cancelTimer = (): void => {};
    return new Promise((resolve, reject) => {
      const askNext = (): void => {
        cancelTimer();
        const from = untried.shift();
        if (from === undefined) {
          if (errors.length === asked)
            reject(errors.find((error) => isSangamError(error, 'SANGAM_CONNECTOR')) ?? errors[0]);
          return;
        }
        asked++;
        cancelTimer = this.clock.after(HEAD_START_MS, askNext);
        this.send(from, request, 'metadata', METADATA_TIMEOUT_MS).then(
          (answer) => {
            cancelTimer();
            untried.length = 0;
            resolve({ ...answer, from });
          },
          (error) => {
            errors.push(error);
            askNext();
          },
        );
      };
      askNext();
    });
  }
}

export function noLeader(partition: TopicPartition): SangamError {
  return new SangamError('SANGAM_UNAVAILABLE', `Kafka has no leader for ${describePartition(partition)}.`);
}
