import { isSangamError, maxOf, outOfRange, SangamError, sumOf } from '@sangam/base';
import { allFinished, retry } from '../../driver/retry.ts';
import type { Cluster, LaneName } from '../client/cluster.ts';
import { AT, recordCountOf, stampBatch } from '../records/batch.ts';
import { CODE, errorOfCode } from '../wire/error-codes.ts';
import { describePartition, partitionId, type TopicPartition } from '../wire/fields.ts';
import { type OutgoingBatch, type ProducerIdentity, produce } from '../wire/write-requests.ts';
import { type BatchFitter, CONTENT_REFUSALS } from './batch-fitter.ts';
import type { OutputTopics } from './output-topics.ts';

/** A broker knows a repeat among a producer's last five batches for a partition. */
const WINDOW = 5;
const SEQUENCES = 2 ** 31;
const PARTITION_FIELD_BYTES = 8;
const SUSPECT_ROUNDS = 3;
const SUSPECT_BYTES = 16 << 10;
const PRODUCER_EXPIRED: readonly number[] = [
  CODE.OUT_OF_ORDER_SEQUENCE_NUMBER,
  CODE.UNKNOWN_PRODUCER_ID,
  CODE.INVALID_PRODUCER_ID_MAPPING,
  CODE.INVALID_TXN_STATE,
  CODE.TRANSACTION_ABORTABLE,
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

/** What applies to a job's output, and not to markers. */
export interface RowRules {
  readonly fitter: BatchFitter;
  readonly topics: OutputTopics;
}

interface PartitionQueue extends TopicPartition {
  nextSequence: number;
  /** Where the last batch was stored. Undefined until the broker has taken one. */
  lastOffset: number | undefined;
  /** Whether its next batch gets a request to itself, so that a refusal can only be about that batch. */
  goesAlone: boolean;
  readonly waiting: OutgoingBatch[];
}

type Answer = { readonly error: number; readonly offset: number; readonly wasAlone: boolean };

/** Gives each batch its sequence once and repeats the same bytes, so that retries neither repeat nor reorder. */
export class Producer {
  private readonly queues = new Map<string, PartitionQueue>();
  /** In a row. */
  private unansweredRounds = 0;
  /** Whether a request that got no answer may still reach the broker. */
  private hasLostRequest = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly identity: ProducerIdentity,
    private readonly rows?: RowRules,
  ) {}

  lastOffsetOf(partition: TopicPartition): number | undefined {
    return this.queues.get(partitionId(partition))?.lastOffset;
  }

  /** Resolves when all in-sync replicas have every batch. One call runs at a time. */
  async send(batches: readonly OutgoingBatch[], retryTimeoutMs: number, lane: LaneName = 'produce'): Promise<void> {
    for (const batch of batches) this.enqueue(batch);
    const { cluster } = this;
    let hasFailed = false;
    const expired = await retry(cluster, retryTimeoutMs, async (progressed) => {
      if (hasFailed || this.busyQueues().some((queue) => cluster.leaderOf(queue) === undefined)) {
        if (hasFailed) cluster.askAnotherNext();
        for (const topic of new Set(batches.map(({ topic }) => topic))) {
          await (this.rows?.topics.check(topic) ?? cluster.refresh([topic]));
        }
      }
      // After a failure one batch tries the way, so that a link that keeps breaking still gets something through.
      const firstWindow = hasFailed ? 1 : WINDOW;
      hasFailed = true;
      for (let window = firstWindow; this.busyQueues().length > 0; window = WINDOW) {
        const refusal = await this.sendRound(window, lane);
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

  private enqueue(given: OutgoingBatch): void {
    const { topic, partition } = given;
    const queue = this.queues.get(partitionId(given)) ?? {
      topic,
      partition,
      nextSequence: 0,
      lastOffset: undefined,
      goesAlone: false,
      waiting: [],
    };
    this.queues.set(partitionId(given), queue);
    for (const batch of this.rows?.fitter.fit(given) ?? [given]) {
      stampBatch(batch.bytes, this.identity, queue.nextSequence, this.cluster.clock.now());
      queue.nextSequence = (queue.nextSequence + recordCountOf(batch.bytes)) % SEQUENCES;
      queue.waiting.push(batch);
    }
  }

  private busyQueues(): PartitionQueue[] {
    return [...this.queues.values()].filter(({ waiting }) => waiting.length > 0);
  }

  /** Sends a window of batches for each partition. Gives the refusal if the producer has expired, and throws any other. */
  private async sendRound(window: number, lane: LaneName): Promise<SangamError | undefined> {
    const queues = this.busyQueues();
    const answers = new Map<OutgoingBatch, Answer>();
    const roomBytes = this.rows?.fitter.requestBytes ?? Number.POSITIVE_INFINITY;
    const requests = this.cluster
      .byLeader(queues)
      .flatMap(({ leader, items }) => packRequests(items, window, roomBytes).map((batches) => ({ leader, batches })));
    const sent = requests.map(async ({ leader, batches }) => {
      const results = await this.cluster.send(leader, produce(this.identity.transactionalId, batches), lane);
      const byId = new Map(results.map((result) => [partitionId(result), result]));
      for (const batch of batches) {
        const result = byId.get(partitionId(batch)) ?? { error: CODE.UNKNOWN_SERVER_ERROR, offset: -1 };
        answers.set(batch, { ...result, wasAlone: batches.length === 1 });
      }
    });
    const unanswered = await allFinished(sent).then(
      () => [],
      (error: unknown) => [
        this.withHint(
          error,
          maxOf(requests, ({ batches }) => bytesOf(batches)),
        ),
      ],
    );
    this.unansweredRounds = unanswered.length > 0 ? this.unansweredRounds + 1 : 0;
    this.hasLostRequest ||= unanswered.length > 0;

    const refusals = queues.flatMap((queue) => {
      const answer = dropAcknowledged(queue, answers);
      const code = answer && this.mend(queue, answer);
      return code === undefined ? [] : [{ code, error: errorOfCode(code, `write to ${describePartition(queue)}`) }];
    });
    const lasting = refusals.find(({ error }) => error.code !== 'SANGAM_UNAVAILABLE');
    const expired = refusals.find(({ code }) => PRODUCER_EXPIRED.includes(code));
    if (lasting === undefined && expired !== undefined) return expired.error;
    const failure = lasting?.error ?? unanswered[0] ?? refusals[0]?.error;
    if (failure !== undefined) throw failure;
    return undefined;
  }

  /** Deals with a refusal of what a queue's first batch holds. Gives the code of one that remains. */
  private mend(queue: PartitionQueue, { error, wasAlone }: Answer): number | undefined {
    if (this.rows === undefined || !CONTENT_REFUSALS.includes(error)) return error;
    queue.goesAlone = true;
    if (!wasAlone) return undefined;
    const [refused = outOfRange(), ...behind] = queue.waiting;
    const parts = this.rows.fitter.replace(refused, error);
    queue.nextSequence = refused.bytes.readInt32BE(AT.sequence);
    queue.waiting.length = 0;
    for (const batch of [...parts, ...behind]) this.enqueue(batch);
    // Without a skipped record those behind it have new sequences, and a late request would bring them by their old ones.
    return parts.length === 0 && this.hasLostRequest ? CODE.OUT_OF_ORDER_SEQUENCE_NUMBER : undefined;
  }

  /** A broker hangs up on a request that is too large for it, and gives no reason. */
  private withHint(error: unknown, requestBytes: number): unknown {
    const isSuspect = this.unansweredRounds >= SUSPECT_ROUNDS && requestBytes > SUSPECT_BYTES;
    if (!isSuspect || !isSangamError(error, 'SANGAM_UNAVAILABLE')) return error;
    const hint = `If it takes no request of ${requestBytes} bytes, set maxRequestBytes lower.`;
    return new SangamError(error.code, `${error.message} ${hint}`);
  }
}

function bytesOf(batches: readonly OutgoingBatch[]): number {
  return sumOf(batches, ({ bytes }) => bytes.length);
}

/** The batches of each request to one leader, in the order of sending. */
function packRequests(queues: readonly PartitionQueue[], window: number, roomBytes: number): OutgoingBatch[][] {
  const requests = queues.filter(({ goesAlone }) => goesAlone).map(({ waiting }) => waiting.slice(0, 1));
  for (let depth = 0; depth < window; depth++) {
    let request: OutgoingBatch[] = [];
    let leftBytes = 0;
    for (const { waiting, goesAlone, lastOffset } of queues) {
      const batch = waiting[depth];
      // A broker takes any sequence from a producer that it has not seen, so the first batch has none behind it.
      if (batch === undefined || goesAlone || (depth > 0 && lastOffset === undefined)) continue;
      if (batch.bytes.length > leftBytes) {
        request = [];
        requests.push(request);
        leftBytes = roomBytes;
      }
      request.push(batch);
      leftBytes -= batch.bytes.length + PARTITION_FIELD_BYTES;
    }
  }
  return requests;
}

/** Gives the answer to the first refused batch. Those behind it fail only because it did. */
function dropAcknowledged(queue: PartitionQueue, answers: ReadonlyMap<OutgoingBatch, Answer>): Answer | undefined {
  for (let batch = queue.waiting[0]; batch !== undefined; batch = queue.waiting[0]) {
    const answer = answers.get(batch);
    if (answer?.error !== CODE.NONE && answer?.error !== CODE.DUPLICATE_SEQUENCE_NUMBER) return answer;
    queue.lastOffset = answer.offset;
    queue.goesAlone = false;
    queue.waiting.shift();
  }
  return undefined;
}
