import { setMaxListeners } from 'node:events';
import { type Clock, formatAddress, isSangamError, type Logger, SangamError } from '@sangam/base';
import { type RetryContext, retry } from '../../driver/retry.ts';
import type { DriverContext } from '../../driver/source-driver.ts';
import {
  type Address,
  type CoordinatorKind,
  findCoordinator,
  type Metadata,
  metadata,
} from '../wire/cluster-requests.ts';
import { CODE, checkCode } from '../wire/error-codes.ts';
import { describePartition, type Request, type TopicPartition } from '../wire/fields.ts';
import { ConnectionPool, type PoolSettings, type SharedLane } from './connection-pool.ts';
import { closedError, type Lane, type Sender } from './lane.ts';
import { Throttling } from './throttling.ts';

const REQUEST_TIMEOUT_MS = 20_000;
const METADATA_TIMEOUT_MS = 8000;
const FIRST_CONTACT_MS = 5000;
/** How long one broker has to itself before the next is asked too. */
const HEAD_START_MS = 500;

/** A sink's writes have lanes of their own: each waits for replicas, and a topic that lacks some would hold up the rest. */
export type LaneName = SharedLane | 'produce' | 'marker';

export interface PartitionState {
  readonly leader: Address | undefined;
  /** -1 where brokers do not tell. */
  readonly leaderEpoch: number;
  readonly topicId: string | undefined;
}

/** Knows a Kafka cluster's brokers and leaders, and keeps connections to them. Its calls make one try each. */
export class Cluster implements RetryContext, Sender {
  readonly clock: Clock;
  readonly log: Logger;
  private readonly closing = new AbortController();
  readonly signal: AbortSignal = this.closing.signal;
  readonly throttling: Throttling;
  private readonly pool: ConnectionPool;
  private readonly ownLanes = new Map<string, Lane>();
  private readonly rejections = new Set<(error: unknown) => void>();
  private readonly topics = new Map<string, readonly PartitionState[]>();
  private readonly coordinators = new Map<string, Address>();
  /** Whom to ask for metadata, in order. */
  private contacts: readonly Address[];

  constructor(
    private readonly seeds: readonly Address[],
    settings: PoolSettings,
    context: DriverContext,
  ) {
    this.pool = ConnectionPool.join(settings, context.clock);
    this.throttling = new Throttling(settings.clientId, context);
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
  send<T>(broker: Address, request: Request<T>, lane: LaneName = 'main', timeoutMs = REQUEST_TIMEOUT_MS): Promise<T> {
    const { signal } = this;
    if (signal.aborted) return Promise.reject(closedError());
    return new Promise((resolve, reject) => {
      // A shared connection outlives this cluster, and would keep the caller waiting.
      this.rejections.add(reject);
      this.laneOf(broker, lane)
        .send(request, timeoutMs, this)
        .then(resolve, reject)
        .finally(() => this.rejections.delete(reject));
    });
  }

  onThrottle(pauseMs: number, request: string): void {
    if (!this.signal.aborted) this.throttling.note(pauseMs, request);
  }

  /** What is left of the longest pause that a broker has asked of this cluster's writes. */
  get writePauseMs(): number {
    return Math.max(0, ...Array.from(this.ownLanes.values(), (lane) => lane.pauseMs));
  }

  private laneOf(broker: Address, name: LaneName): Lane {
    if (name !== 'produce' && name !== 'marker') return this.pool.shared(broker, name);
    const key = `${formatAddress(broker)}/${name}`;
    const lane = this.ownLanes.get(key) ?? this.pool.own(broker);
    this.ownLanes.set(key, lane);
    return lane;
  }

  /** Asks for these topics, or for all, and remembers their leaders. */
  async refresh(
    topics: readonly string[] | null,
    among = this.contacts,
  ): Promise<Metadata & { readonly from: Address }> {
    const answer = await this.askAny(metadata(topics), among);
    // One that has just started knows of nothing yet, and would make every topic look deleted.
    if (answer.brokers.length === 0 && topics?.length !== 0) {
      this.askAnotherNext();
      throw new SangamError('SANGAM_UNAVAILABLE', `The Kafka broker at ${formatAddress(answer.from)} is not ready.`);
    }
    const brokers = new Map(answer.brokers.map((broker) => [broker.id, broker]));
    const contacts = [answer.from, ...answer.brokers, ...this.seeds];
    this.contacts = [...new Map(contacts.map((address) => [formatAddress(address), address])).values()];
    for (const { topic, topicId, error, partitions } of answer.topics) {
      if (error === CODE.UNKNOWN_TOPIC_OR_PARTITION) this.topics.delete(topic);
      else if (error !== CODE.LEADER_NOT_AVAILABLE) {
        checkCode(error, `describe the topic ${topic}`);
        this.topics.set(
          topic,
          partitions.map(({ leader, leaderEpoch }) => ({ leader: brokers.get(leader), leaderEpoch, topicId })),
        );
      }
    }
    return answer;
  }

  /** As of the last refresh. 0 for a topic that does not exist. */
  partitionCount(topic: string): number {
    return this.topics.get(topic)?.length ?? 0;
  }

  /** As of the last refresh. Undefined for a partition that does not exist. */
  stateOf({ topic, partition }: TopicPartition): PartitionState | undefined {
    return this.topics.get(topic)?.[partition];
  }

  leaderOf(partition: TopicPartition): Address | undefined {
    return this.stateOf(partition)?.leader;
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
    if (this.signal.aborted) return;
    this.closing.abort();
    for (const reject of this.rejections) reject(closedError());
    for (const lane of this.ownLanes.values()) lane.close();
    this.pool.leave();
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
