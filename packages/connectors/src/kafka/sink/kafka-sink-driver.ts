import { setMaxListeners } from 'node:events';
import type { KafkaSink } from '@sangam/api';
import { every } from '@sangam/base';
import type { SubtaskState } from '@sangam/storage';
import { SINK_RETRY_TIMEOUT_MS, type TransactionalSink } from '../../commit/commit-context.ts';
import { CommitProtocol } from '../../commit/commit-protocol.ts';
import type { Transactions } from '../../commit/transactions.ts';
import { type RetryContext, retry } from '../../driver/retry.ts';
import type { SinkContext, SinkDriver, SinkRecovery, SinkWriter, SinkWriterStart } from '../../driver/sink-driver.ts';
import type { TopicDescription } from '../client/topics.ts';
import { encodersOf } from '../formats/encoders.ts';
import { compressorOf } from '../records/compression.ts';
import type { NewTopic } from '../wire/cluster-requests.ts';
import type { OutgoingBatch } from '../wire/write-requests.ts';
import { AtLeastOnceWriter } from './at-least-once-writer.ts';
import { Batcher } from './batcher.ts';
import { KAFKA_DIALECT } from './dialect.ts';
import { MessageMaker } from './message-maker.ts';

const COUNT_PARTITIONS_EVERY_MS = 60_000;

/** The cluster as the sink sees it: a real one, or a simulation. */
export interface Destination {
  readonly transactions: Transactions;
  reach(isFirstStart: boolean): Promise<void>;
  /** Makes one try. */
  ensureTopic(wanted: NewTopic): Promise<TopicDescription>;
  /** Writes outside any transaction, in order, and retries through an outage. One call runs at a time. */
  deliver(batches: readonly OutgoingBatch[]): Promise<void>;
  close(): void;
}

export class KafkaSinkDriver implements SinkDriver {
  private readonly closing = new AbortController();
  private readonly retries: RetryContext;
  private readonly commits: CommitProtocol;
  private readonly timers: (() => void)[] = [];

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
      prepareTarget: (topic) => this.describe(topic),
    };
    this.commits = new CommitProtocol(transactional, context, signal, chunkBytes);
  }

  async recover(recovery: SinkRecovery): Promise<SubtaskState[]> {
    const { sink } = this;
    // A compression that this Node lacks should fail the start, and not the first record.
    compressorOf(sink.compression);
    await this.destination.reach(recovery.restored === null || recovery.fromSavepoint);
    await this.describe(sink.topic);
    return this.commits.recover(recovery, sink.delivery === 'exactly-once' ? sink.topic : undefined);
  }

  async open(start: SinkWriterStart): Promise<SinkWriter> {
    const { sink, context, retries, destination } = this;
    const topic = await this.describe(sink.topic);
    const maker = new MessageMaker(sink, await encodersOf(sink, retries), topic, context);
    const batcher = new Batcher(sink, maker, topic, start.subtask);
    retries.signal.throwIfAborted();
    this.followPartitions(batcher);
    if (sink.delivery === 'exactly-once') return this.commits.openWriter(batcher, start);
    return new AtLeastOnceWriter(
      batcher,
      (batches) => destination.deliver(batches),
      (error) => retries.signal.aborted || start.fail(error),
      start.recovered[start.subtask],
    );
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.destination.close();
    for (const cancel of this.timers) cancel();
    await this.commits.close();
  }

  private describe(topic: string): Promise<TopicDescription> {
    const wanted = { topic, partitions: this.sink.partitions };
    return retry(this.retries, SINK_RETRY_TIMEOUT_MS, () => this.destination.ensureTopic(wanted));
  }

  private followPartitions(batcher: Batcher): void {
    const look = (): void => {
      this.destination.ensureTopic({ topic: this.sink.topic, partitions: this.sink.partitions }).then(
        ({ partitions }) => batcher.growTo(partitions),
        // Writing tells of any trouble, and until the next look the known partitions serve.
        () => {},
      );
    };
    this.timers.push(every(this.context.clock, COUNT_PARTITIONS_EVERY_MS, look));
  }
}
