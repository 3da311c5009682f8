import { setMaxListeners } from 'node:events';
import type { KafkaSink } from '@sangam/api';
import { every } from '@sangam/base';
import type { SubtaskState } from '@sangam/storage';
import type { SinkContext, SinkDriver, SinkRecovery, SinkWriter, SinkWriterStart } from '../../sink-driver.ts';
import { retry } from '../client/retry.ts';
import type { TopicDescription } from '../client/topics.ts';
import { encoderOf } from '../formats/encoders.ts';
import { compressorOf } from '../records/compression.ts';
import type { NewTopic } from '../wire/cluster-requests.ts';
import type { OutgoingBatch } from '../wire/write-requests.ts';
import { AtLeastOnceWriter } from './at-least-once-writer.ts';
import { Batcher } from './batcher.ts';
import { CHUNK_BYTES, ExactlyOnceWriter } from './exactly-once-writer.ts';
import { MessageMaker } from './message-maker.ts';
import { OutputLog, SINK_PATIENCE_MS } from './output-log.ts';
import { type RecoveryContext, recoverLogs } from './recovery.ts';
import { logsOf, stateOf } from './sink-state.ts';
import type { Transactions } from './transactions.ts';

const COUNT_PARTITIONS_EVERY_MS = 60_000;

/** The cluster as the sink sees it: a real one, or a simulation. */
export interface Destination {
  readonly transactions: Transactions;
  reach(isFirstStart: boolean): Promise<void>;
  /** Makes one try. */
  ensureTopic(wanted: NewTopic): Promise<TopicDescription>;
  /** Writes outside any transaction, in order, and rides out an outage. One call runs at a time. */
  deliver(batches: readonly OutgoingBatch[]): Promise<void>;
  close(): void;
}

export class KafkaSinkDriver implements SinkDriver {
  private readonly closing = new AbortController();
  private readonly commits: RecoveryContext;
  private readonly cleanUps: (() => unknown)[] = [];

  constructor(
    private readonly sink: KafkaSink,
    private readonly context: SinkContext,
    private readonly destination: Destination,
    private readonly chunkBytes = CHUNK_BYTES,
  ) {
    const { clock, log, storage, jobId, name } = context;
    setMaxListeners(0, this.closing.signal);
    this.commits = {
      clock,
      log,
      storage,
      jobId,
      sinkName: name,
      signal: this.closing.signal,
      transactions: destination.transactions,
      // The job's name is left out, since a job that starts from a savepoint may have another.
      familyOf: (topic, lineage) => ({
        name: `${sink.transactionalIdPrefix}-${lineage}:${topic}:${name}`,
        topic,
        markerTopic: sink.markerTopic,
      }),
      countPartitions: async (topic) => (await this.describe(topic)).partitions,
    };
  }

  async recover(recovery: SinkRecovery): Promise<SubtaskState[]> {
    const { sink, commits } = this;
    // A compression that this Node lacks should fail the start, and not the first record.
    compressorOf(sink.compression);
    await this.destination.reach(recovery.restored === null || recovery.fromSavepoint);
    await this.describe(sink.topic);
    const target = sink.delivery === 'exactly-once' ? commits.familyOf(sink.topic, recovery.lineage) : undefined;
    return [stateOf(await recoverLogs(commits, recovery, target))];
  }

  async open(start: SinkWriterStart): Promise<SinkWriter> {
    const { sink, context, commits, destination } = this;
    const topic = await this.describe(sink.topic);
    const maker = new MessageMaker(sink, await encoderOf(sink, commits), topic, context);
    const batcher = new Batcher(sink, maker, topic, start.subtask);
    commits.signal.throwIfAborted();
    this.followPartitions(batcher);
    if (sink.delivery === 'at-least-once') {
      return new AtLeastOnceWriter(
        batcher,
        (batches) => destination.deliver(batches),
        (error) => commits.signal.aborted || start.fail(error),
      );
    }

    const logs = logsOf(start.recovered, context.name);
    const own = logs.find(({ index }) => index === start.subtask);
    if (own === undefined) throw new Error(`Recovery gave the sink '${context.name}' no log ${start.subtask}.`);
    const retired = start.subtask === 0 ? logs.filter(({ index }) => index >= start.parallelism) : [];
    const log = new OutputLog(commits, own);
    const writer = new ExactlyOnceWriter(batcher, log, retired, context.files, start, this.chunkBytes);
    this.cleanUps.push(() => writer.close());
    return writer;
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.destination.close();
    await Promise.all(this.cleanUps.map((cleanUp) => cleanUp()));
  }

  private describe(topic: string): Promise<TopicDescription> {
    const wanted = { topic, partitions: this.sink.partitions };
    return retry(this.commits, SINK_PATIENCE_MS, () => this.destination.ensureTopic(wanted));
  }

  private followPartitions(batcher: Batcher): void {
    const look = (): void => {
      this.destination.ensureTopic({ topic: this.sink.topic, partitions: this.sink.partitions }).then(
        ({ partitions }) => batcher.growTo(partitions),
        // Writing tells of any trouble, and until the next look the known partitions serve.
        () => {},
      );
    };
    this.cleanUps.push(every(this.context.clock, COUNT_PARTITIONS_EVERY_MS, look));
  }
}
