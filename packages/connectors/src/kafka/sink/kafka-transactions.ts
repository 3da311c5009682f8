import { broken, formatDuration, isSangamError, SangamError, sleep } from '@sangam/base';
import { SINK_RETRY_TIMEOUT_MS } from '../../commit/commit-context.ts';
import {
  type LogFamily,
  logId,
  markersOfFamily,
  type RowBatch,
  type Transactions,
  type Transactor,
} from '../../commit/transactions.ts';
import { Backoff } from '../../driver/retry.ts';
import type { Cluster } from '../client/cluster.ts';
import { NO_TIME } from '../records/batch.ts';
import { BatchBuilder } from '../records/batch-builder.ts';
import { CODE, checkCode, errorOfCode } from '../wire/error-codes.ts';
import { partitionId, type Request, type TopicPartition } from '../wire/fields.ts';
import { addPartitions, commitTransaction, initProducerId, type ProducerIdentity } from '../wire/write-requests.ts';
import { MarkerTopic } from './marker-topic.ts';
import { Producer, type RowRules } from './producer.ts';

const BUSY_RETRY_TIMEOUT_MS = 15_000;
const SHORTEST_TIMEOUT_MS = 500;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
/** A send gives up well before the broker would end its transaction, which would look like being fenced. */
const SEND_TIME_SHARE = 0.25;
/** What a broker allows by default. Transactions get it once a quota has made one too slow for `transactionTimeout`. */
const STRETCHED_TIMEOUT_MS = 900_000;
const THROTTLED_TIME_SHARE = 0.8;

interface TransactionTime {
  /** What the commit protocol should plan for. */
  readonly plannedMs: number;
  /** After how long a transaction that a quota holds up is given up. */
  readonly throttledMs: number;
  onTooSlow(): SangamError;
}

export class KafkaTransactions implements Transactions {
  private readonly markerTopics = new Map<string, MarkerTopic>();
  private readonly plannedMs: number;
  private isStretched: boolean;

  constructor(
    private readonly cluster: Cluster,
    private readonly rows: RowRules,
    private timeoutMs: number,
  ) {
    this.plannedMs = timeoutMs;
    this.isStretched = timeoutMs >= STRETCHED_TIMEOUT_MS;
  }

  async readMarkers(family: LogFamily): Promise<ReadonlyMap<number, string>> {
    return markersOfFamily(family, await this.markerTopicOf(family).read());
  }

  async fence(family: LogFamily, index: number): Promise<Transactor> {
    const id = logId(family, index);
    // Nothing is lost when a transaction times out, so a broker that allows less time is given less.
    for (let timeoutMs = Math.min(this.timeoutMs, LONGEST_TIMEOUT_MS); ; timeoutMs = Math.floor(timeoutMs / 2)) {
      const mayHalve = timeoutMs >= 2 * SHORTEST_TIMEOUT_MS;
      const answer = await askCoordinator(this.cluster, id, initProducerId(id, timeoutMs), ({ error }) =>
        error === CODE.INVALID_TRANSACTION_TIMEOUT && mayHalve ? CODE.NONE : error,
      );
      if (answer.error !== CODE.NONE) continue;
      this.timeoutMs = timeoutMs;
      const markers = this.markerTopicOf(family);
      return new KafkaTransactor(this.cluster, id, answer, family.target, markers, this.rows, this.timeOf(timeoutMs));
    }
  }

  private timeOf(allowedMs: number): TransactionTime {
    const { isStretched } = this;
    // The longer try has to begin before the sink gives up, since a restart would begin with a short one again.
    const latestMs = isStretched ? Number.POSITIVE_INFINITY : SINK_RETRY_TIMEOUT_MS / 2;
    const throttledMs = Math.min(allowedMs * THROTTLED_TIME_SHARE, latestMs);
    const onTooSlow = (): SangamError => {
      this.isStretched = true;
      if (!isStretched) this.timeoutMs = STRETCHED_TIMEOUT_MS;
      const cure = isStretched
        ? "Raise the quota, or transactionTimeout and the broker's transaction.max.timeout.ms."
        : `Transactions may now take up to ${formatDuration(STRETCHED_TIMEOUT_MS)}.`;
      const message = `A Kafka quota has kept a transaction open for ${formatDuration(throttledMs)}. ${cure}`;
      if (!isStretched) this.cluster.log.warn({}, message);
      return new SangamError('SANGAM_UNAVAILABLE', message);
    };
    return { plannedMs: Math.min(this.plannedMs, allowedMs), throttledMs, onTooSlow };
  }

  private markerTopicOf({ markerStore: markerTopic }: LogFamily): MarkerTopic {
    const topic = this.markerTopics.get(markerTopic) ?? new MarkerTopic(this.cluster, markerTopic);
    this.markerTopics.set(markerTopic, topic);
    return topic;
  }
}

class KafkaTransactor implements Transactor {
  readonly timeoutMs: number;
  private readonly producer: Producer;
  private readonly markerProducer: Producer;
  /** The partitions of the open transaction. */
  private readonly added = new Set<string>();
  private openedAtMs = 0;
  private hasCommitted = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly id: string,
    private readonly identity: ProducerIdentity,
    private readonly topic: string,
    private readonly markers: MarkerTopic,
    private readonly rows: RowRules,
    private readonly time: TransactionTime,
  ) {
    this.timeoutMs = time.plannedMs;
    this.producer = new Producer(cluster, identity, rows);
    this.markerProducer = new Producer(cluster, identity);
  }

  async send(rows: readonly RowBatch[]): Promise<void> {
    const { cluster, topic } = this;
    if (this.added.size === 0) {
      // A pause that is owed is better spent before the transaction's time begins to run.
      if (cluster.writePauseMs > 0) await sleep(cluster.clock, cluster.writePauseMs, cluster.signal);
      this.openedAtMs = cluster.clock.elapsedMs();
    }
    const batches = rows.map((batch) => ({ ...batch, topic }));
    await this.add(batches).catch(async (error: unknown) => {
      if (isSangamError(error, 'SANGAM_UNAVAILABLE')) await this.rows.topics.check(topic);
      throw error;
    });
    await this.unlessTooSlow(this.producer.send(batches, this.timeoutMs * SEND_TIME_SHARE));
  }

  /** Work that is given up goes on until the next fence shuts it out. */
  private unlessTooSlow(work: Promise<void>): Promise<void> {
    const { clock, throttling } = this.cluster;
    const { openedAtMs, time } = this;
    return new Promise((resolve, reject) => {
      const cancel = clock.after(openedAtMs + time.throttledMs - clock.elapsedMs(), () => {
        if (throttling.untilMs > openedAtMs + time.throttledMs / 2) reject(time.onTooSlow());
      });
      work.finally(cancel).then(resolve, reject);
    });
  }

  private async add(batches: readonly TopicPartition[]): Promise<void> {
    const partitions = new Map<string, TopicPartition>([this.markers, ...batches].map((at) => [partitionId(at), at]));
    for (const id of this.added) partitions.delete(id);
    if (partitions.size > 0) {
      await askCoordinator(this.cluster, this.id, addPartitions(this.identity, [...partitions.values()]), (answers) => {
        const codes = answers.map(({ error }) => error).filter((code) => code !== CODE.NONE);
        return codes.find((code) => code !== CODE.OPERATION_NOT_ATTEMPTED) ?? codes[0] ?? CODE.NONE;
      });
      for (const id of partitions.keys()) this.added.add(id);
    }
  }

  async commit(marker: string, previous: string | undefined): Promise<void> {
    const { markers } = this;
    const builder = new BatchBuilder('none');
    builder.add({ key: this.id, value: marker, headers: [], time: NO_TIME }, Number.POSITIVE_INFINITY);
    await this.add([]);
    // The rows are in by now, and readers should not wait for the pause that they have earned.
    const lane = this.cluster.writePauseMs > 0 ? 'marker' : 'produce';
    const batch = { topic: markers.topic, partition: markers.partition, bytes: builder.seal() };
    await this.markerProducer.send([batch], this.timeoutMs * SEND_TIME_SHARE, lane);

    // `previous` may have come from a deposed leader. One that holds the marker just written is the real one.
    if (!this.hasCommitted) {
      const offset = this.markerProducer.lastOffsetOf(markers) ?? broken('a batch that was acknowledged has an offset');
      const current = await markers.read(offset + 1);
      if (current.get(this.id) !== previous) {
        throw new SangamError('SANGAM_UNAVAILABLE', `The marker ${this.id} was read from a broker that was behind.`);
      }
    }
    const end = commitTransaction(this.identity);
    await askCoordinator(this.cluster, this.id, end, ({ error }) => error);
    // The first answer only says that the commit is decided. A repeat is answered once readers can see it.
    // Redpanda before 24.2 may refuse the repeat of a commit that is complete.
    await askCoordinator(this.cluster, this.id, end, ({ error }) =>
      error === CODE.INVALID_TXN_STATE ? CODE.NONE : error,
    );
    this.added.clear();
    this.hasCommitted = true;
  }
}

/** Asks again only while the coordinator says that it is busy with the id. After silence, a repeat is not safe. */
function askCoordinator<T>(
  cluster: Cluster,
  id: string,
  request: Request<T>,
  codeOf: (answer: T) => number,
): Promise<T> {
  const what = `carry out ${request.name} for the transactional id ${id}`;
  const busy = new Backoff(cluster, BUSY_RETRY_TIMEOUT_MS);
  return cluster.withCoordinator('transaction', id, async (coordinator) => {
    for (;;) {
      const answer = await cluster.send(coordinator, request);
      const code = codeOf(answer);
      if (code !== CODE.CONCURRENT_TRANSACTIONS) {
        checkCode(code, what);
        return answer;
      }
      await busy.waitToRetry(errorOfCode(code, what));
    }
  });
}
