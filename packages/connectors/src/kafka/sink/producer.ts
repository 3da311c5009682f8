import { SangamError } from '@sangam/base';
import { allFinished, retry } from '../../driver/retry.ts';
import type { Cluster } from '../client/cluster.ts';
import { recordCountOf, stampBatch } from '../records/batch.ts';
import { CODE, errorOfCode } from '../wire/error-codes.ts';
import { describePartition, partitionId, type TopicPartition } from '../wire/fields.ts';
import { type OutgoingBatch, type ProducerIdentity, produce } from '../wire/write-requests.ts';

/** A broker knows a repeat among a producer's last five batches for a partition. */
const WINDOW = 5;
const SEQUENCES = 2 ** 31;
const PRODUCER_EXPIRED: readonly number[] = [
  CODE.OUT_OF_ORDER_SEQUENCE_NUMBER,
  CODE.UNKNOWN_PRODUCER_ID,
  CODE.INVALID_PRODUCER_ID_MAPPING,
  CODE.INVALID_TXN_STATE,
];

/** The broker no longer knows the producer or its transaction, so only a new one can go on. */
export class ProducerExpiredError extends SangamError {
  constructor(
    cause: SangamError,
    readonly unsent: readonly OutgoingBatch[],
  ) {
    super('SANGAM_UNAVAILABLE', cause.message);
  }
}

interface PartitionQueue extends TopicPartition {
  nextSequence: number;
  /** Where the last batch was stored. Undefined until the broker has taken one. */
  lastOffset: number | undefined;
  readonly waiting: OutgoingBatch[];
}

type Answer = { readonly error: number; readonly offset: number };

/** Gives each batch its sequence once and repeats the same bytes, so that retries neither repeat nor reorder. */
export class Producer {
  private readonly queues = new Map<string, PartitionQueue>();

  constructor(
    private readonly cluster: Cluster,
    private readonly identity: ProducerIdentity,
  ) {}

  lastOffsetOf(partition: TopicPartition): number | undefined {
    return this.queues.get(partitionId(partition))?.lastOffset;
  }

  /** Resolves when all in-sync replicas have every batch. One call runs at a time. */
  async send(batches: readonly OutgoingBatch[], retryTimeoutMs: number): Promise<void> {
    for (const batch of batches) this.enqueue(batch);
    const { cluster } = this;
    let hasFailed = false;
    const expired = await retry(cluster, retryTimeoutMs, async (progressed) => {
      if (hasFailed || this.busyQueues().some((queue) => cluster.leaderOf(queue) === undefined)) {
        if (hasFailed) cluster.askAnotherNext();
        await cluster.refresh([...new Set(batches.map(({ topic }) => topic))]);
      }
      // After a failure one batch tries the way, so that a link that keeps breaking still gets something through.
      const firstWindow = hasFailed ? 1 : WINDOW;
      hasFailed = true;
      for (let window = firstWindow; this.busyQueues().length > 0; window = WINDOW) {
        const refusal = await this.sendRound(window);
        if (refusal !== undefined) return refusal;
        progressed();
      }
      return undefined;
    });
    if (expired !== undefined)
      throw new ProducerExpiredError(
        expired,
        this.busyQueues().flatMap(({ waiting }) => waiting),
      );
  }

  private enqueue(batch: OutgoingBatch): void {
    const { topic, partition, bytes } = batch;
    const queue = this.queues.get(partitionId(batch)) ?? {
      topic,
      partition,
      nextSequence: 0,
      lastOffset: undefined,
      waiting: [],
    };
    this.queues.set(partitionId(batch), queue);
    stampBatch(bytes, this.identity, queue.nextSequence, this.cluster.clock.now());
    queue.nextSequence = (queue.nextSequence + recordCountOf(bytes)) % SEQUENCES;
    queue.waiting.push(batch);
  }

  private busyQueues(): PartitionQueue[] {
    return [...this.queues.values()].filter(({ waiting }) => waiting.length > 0);
  }

  /** Sends a window of batches for each partition. Gives the refusal if the producer has expired, and throws any other. */
  private async sendRound(window: number): Promise<SangamError | undefined> {
    const queues = this.busyQueues();
    const answers = new Map<OutgoingBatch, Answer>();
    const requests = this.cluster.byLeader(queues).flatMap(({ leader, items }) =>
      Array.from({ length: window }, async (_, depth) => {
        // A broker takes any sequence from a producer that it has not seen, so the first batch goes alone.
        const batches = items.flatMap((queue) =>
          depth === 0 || queue.lastOffset !== undefined ? (queue.waiting[depth] ?? []) : [],
        );
        if (batches.length === 0) return;
        const results = await this.cluster.send(leader, produce(this.identity.transactionalId, batches), 'produce');
        const byId = new Map(results.map((result) => [partitionId(result), result]));
        for (const batch of batches)
          answers.set(batch, byId.get(partitionId(batch)) ?? { error: CODE.UNKNOWN_SERVER_ERROR, offset: -1 });
      }),
    );
    const unanswered = await allFinished(requests).then(
      () => [],
      (error: unknown) => [error],
    );

    const refusals = queues.flatMap((queue) => {
      const code = dropAcknowledged(queue, answers);
      return code === undefined ? [] : [{ code, error: errorOfCode(code, `write to ${describePartition(queue)}`) }];
    });
    const lasting = refusals.find(({ error }) => error.code !== 'SANGAM_UNAVAILABLE');
    const expired = refusals.find(({ code }) => PRODUCER_EXPIRED.includes(code));
    if (lasting === undefined && expired !== undefined) return expired.error;
    const failure = lasting?.error ?? unanswered[0] ?? refusals[0]?.error;
    if (failure !== undefined) throw failure;
    return undefined;
  }
}

/** Gives the code of the first refused batch. Those behind it fail only because it did. */
function dropAcknowledged(queue: PartitionQueue, answers: ReadonlyMap<OutgoingBatch, Answer>): number | undefined {
  for (let batch = queue.waiting[0]; batch !== undefined; batch = queue.waiting[0]) {
    const answer = answers.get(batch);
    if (answer?.error !== CODE.NONE && answer?.error !== CODE.DUPLICATE_SEQUENCE_NUMBER) return answer?.error;
    queue.lastOffset = answer.offset;
    queue.waiting.shift();
  }
  return undefined;
}
