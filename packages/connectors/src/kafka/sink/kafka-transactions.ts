import { broken, SangamError } from '@sangam/base';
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
import {
  addPartitions,
  commitTransaction,
  initProducerId,
  type OutgoingBatch,
  type ProducerIdentity,
} from '../wire/write-requests.ts';
import { MarkerTopic } from './marker-topic.ts';
import { Producer } from './producer.ts';

const BUSY_RETRY_TIMEOUT_MS = 15_000;
const SHORTEST_TIMEOUT_MS = 500;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
/** A send gives up well before the broker would end its transaction, which would look like being fenced. */
const SEND_TIME_SHARE = 0.25;

export class KafkaTransactions implements Transactions {
  private readonly markerTopics = new Map<string, MarkerTopic>();

  constructor(
    private readonly cluster: Cluster,
    private timeoutMs: number,
  ) {}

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
      return new KafkaTransactor(this.cluster, id, answer, family.target, this.markerTopicOf(family), timeoutMs);
    }
  }

  private markerTopicOf({ markerStore: markerTopic }: LogFamily): MarkerTopic {
    const topic = this.markerTopics.get(markerTopic) ?? new MarkerTopic(this.cluster, markerTopic);
    this.markerTopics.set(markerTopic, topic);
    return topic;
  }
}

class KafkaTransactor implements Transactor {
  private readonly producer: Producer;
  /** The partitions of the open transaction. */
  private readonly added = new Set<string>();
  private hasCommitted = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly id: string,
    private readonly identity: ProducerIdentity,
    private readonly topic: string,
    private readonly markers: MarkerTopic,
    readonly timeoutMs: number,
  ) {
    this.producer = new Producer(cluster, identity);
  }

  send(batches: readonly RowBatch[]): Promise<void> {
    return this.produce(batches.map((batch) => ({ ...batch, topic: this.topic })));
  }

  private async produce(batches: readonly OutgoingBatch[]): Promise<void> {
    const partitions = new Map<string, TopicPartition>([this.markers, ...batches].map((at) => [partitionId(at), at]));
    for (const id of this.added) partitions.delete(id);
    if (partitions.size > 0) {
      await askCoordinator(this.cluster, this.id, addPartitions(this.identity, [...partitions.values()]), (answers) => {
        const codes = answers.map(({ error }) => error).filter((code) => code !== CODE.NONE);
        return codes.find((code) => code !== CODE.OPERATION_NOT_ATTEMPTED) ?? codes[0] ?? CODE.NONE;
      });
      for (const id of partitions.keys()) this.added.add(id);
    }
    await this.producer.send(batches, this.timeoutMs * SEND_TIME_SHARE);
  }

  async commit(marker: string, previous: string | undefined): Promise<void> {
    const { markers } = this;
    const builder = new BatchBuilder('none');
    builder.add({ key: this.id, value: marker, headers: [], time: NO_TIME }, Number.POSITIVE_INFINITY);
    await this.produce([{ topic: markers.topic, partition: markers.partition, bytes: builder.seal() }]);

    // `previous` may have come from a deposed leader. One that holds the marker just written is the real one.
    if (!this.hasCommitted) {
      const offset = this.producer.lastOffsetOf(markers) ?? broken('a batch that was acknowledged has an offset');
      const current = await markers.read(offset + 1);
      if (current.get(this.id) !== previous) {
        throw new SangamError('SANGAM_UNAVAILABLE', `The marker ${this.id} was read from a broker that was behind.`);
      }
    }
    const end = () => askCoordinator(this.cluster, this.id, commitTransaction(this.identity), ({ error }) => error);
    await end();
    // The first answer only says that the commit is decided. A repeat is answered once readers can see it.
    await end();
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
