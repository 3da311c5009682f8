import { setMaxListeners } from 'node:events';
import type { KafkaSink } from '@sangam/api';
import { every, isSangamError } from '@sangam/base';
import type { SubtaskState } from '@sangam/storage';
import { SINK_RETRY_TIMEOUT_MS, type TransactionalSink } from '../../commit/commit-context.ts';
import { CommitProtocol } from '../../commit/commit-protocol.ts';
import type { Transactions } from '../../commit/transactions.ts';
import { type RetryContext, retry } from '../../driver/retry.ts';
import type { SinkContext, SinkDriver, SinkRecovery, SinkWriter, SinkWriterStart } from '../../driver/sink-driver.ts';
import type { TopicDescription } from '../client/topics.ts';
import { encodersOf } from '../formats/encoders.ts';
import { compressorOf } from '../records/compression.ts';
import type { OutgoingBatch } from '../wire/write-requests.ts';
import { AtLeastOnceWriter } from './at-least-once-writer.ts';
import { Batcher } from './batcher.ts';
import { KAFKA_DIALECT } from './dialect.ts';
import { MessageMaker } from './message-maker.ts';
import { wasWritingTo, withTarget } from './saved-target.ts';

const WATCH_TOPIC_EVERY_MS = 60_000;

/** The cluster as the sink sees it: a real one, or a simulation. */
export interface Destination {
  readonly transactions: Transactions;
  reach(isFirstStart: boolean): Promise<void>;
  /** The size of batch that brokers have not refused so far. */
  readonly limits: { readonly batchBytes: number };
  /** Makes one try. */
  describeTopic(topic: string, mayCreate: boolean): Promise<TopicDescription>;
  /** Writes outside any transaction, in order, and retries through an outage. One call runs at a time. */
  deliver(batches: readonly OutgoingBatch[]): Promise<void>;
  close(): void;
}

export class KafkaSinkDriver implements SinkDriver {
  private readonly closing = new AbortController();
  private readonly retries: RetryContext;
  private readonly commits: CommitProtocol;
  private readonly timers: (() => void)[] = [];
  /** A replay may go to another cluster, where none of the job's topics exists yet. */
  private isReplay = false;

  constructor(
    private readonly sink: KafkaSink,
    private readonly context: SinkContext,
    private readonly destination: Destination,
    chunkBytes?: number,
  ) {
    const { clock, log, name } = context;
    const { signal } = this.closing;
    setMaxListeners(0, signal);
    this.retries = { clock, log, signal };
    const transactional: TransactionalSink = {
      dialect: KAFKA_DIALECT,
      transactions: destination.transactions,
      // The job's name is left out, since a job that starts from a savepoint may have another.
      familyOf: (topic, lineage) => ({
        name: `${sink.transactionalIdPrefix}-${lineage}:${topic}:${name}`,
        target: topic,
        markerStore: sink.markerTopic,
      }),
      prepareTarget: (topic) => this.describe(topic, this.isReplay),
    };
    this.commits = new CommitProtocol(transactional, context, signal, chunkBytes);
  }

  async recover(recovery: SinkRecovery): Promise<SubtaskState[]> {
    const { sink } = this;
    // A compression that this Node lacks should fail the start, and not the first record.
    compressorOf(sink.compression);
    await this.destination.reach(recovery.restored === null || recovery.fromSavepoint);
    this.isReplay = recovery.allowReplay && recovery.lineage !== recovery.restored?.lineage;
    const isNewTopic = !wasWritingTo(sink.topic, recovery.restored?.states ?? [], this.context.name);
    await this.describe(sink.topic, isNewTopic || this.isReplay);
    if (sink.delivery === 'exactly-once') return this.commits.recover(recovery, sink.topic);
    return (await this.commits.recover(recovery, undefined)).map((state) => withTarget(state, sink.topic));
  }

  async open(start: SinkWriterStart): Promise<SinkWriter> {
    const { sink, context, retries, destination } = this;
    const topic = await this.describe(sink.topic, false);
    const maker = new MessageMaker(sink, await encodersOf(sink, retries), topic, context);
    const batcher = new Batcher(sink, maker, topic, start.subtask, destination.limits);
    retries.signal.throwIfAborted();
    const fail = (error: unknown): unknown => retries.signal.aborted || start.fail(error);
    this.watchTopic(batcher, fail);
    if (sink.delivery === 'exactly-once') return this.commits.openWriter(batcher, start);
    return new AtLeastOnceWriter(
      batcher,
      (batches) => destination.deliver(batches),
      fail,
      start.recovered[start.subtask],
    );
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.destination.close();
    for (const cancel of this.timers) cancel();
    await this.commits.close();
  }

  private describe(topic: string, mayCreate: boolean, timeoutMs = SINK_RETRY_TIMEOUT_MS): Promise<TopicDescription> {
    return retry(this.retries, timeoutMs, () => this.destination.describeTopic(topic, mayCreate));
  }

  private watchTopic(batcher: Batcher, fail: (error: unknown) => void): void {
    const look = (): void => {
      this.describe(this.sink.topic, false, 0).then(
        ({ partitions }) => batcher.growTo(partitions),
        // Writing tells of an outage, and until the next look the known partitions serve.
        (error) => isSangamError(error, 'SANGAM_UNAVAILABLE') || fail(error),
      );
    };
    this.timers.push(every(this.context.clock, WATCH_TOPIC_EVERY_MS, look));
  }
}
