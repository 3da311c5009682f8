import type { KafkaSink } from '@sangam/api';
import type { RowBatcher } from '../../commit/transactions.ts';
import type { TopicDescription } from '../client/topics.ts';
import { AT } from '../records/batch.ts';
import { BatchBuilder } from '../records/batch-builder.ts';
import { partitionOfKey } from '../records/partitioner.ts';
import type { OutgoingBatch } from '../wire/write-requests.ts';
import { requestRoomOf } from './batch-fitter.ts';
import type { MessageMaker } from './message-maker.ts';

/** A broker's default, for a user who may not see the topic's settings. */
const DEFAULT_LIMIT_BYTES = 1_048_588;
const BATCH_BYTES = 512 << 10;
/** Messages without a key stay with one partition for this long, so that batches fill. */
const STICKY_BYTES = 16 << 10;

/** Gathers records into record batches, partition by partition. */
export class Batcher implements RowBatcher {
  bytes = 0;
  private partitions: number;
  private readonly limitBytes: number;
  private readonly builders = new Map<number, BatchBuilder>();
  private sealed: OutgoingBatch[] = [];
  private keylessBytes: number;

  constructor(
    private readonly sink: KafkaSink,
    private readonly maker: MessageMaker,
    topic: TopicDescription,
    subtask: number,
    private readonly learned: { readonly batchBytes: number },
  ) {
    this.partitions = topic.partitions;
    this.limitBytes = Math.min(
      Number(topic.config.get('max.message.bytes') ?? DEFAULT_LIMIT_BYTES),
      requestRoomOf(sink),
    );
    this.keylessBytes = subtask * STICKY_BYTES;
  }

  growTo(partitions: number): void {
    this.partitions = Math.max(this.partitions, partitions);
  }

  add(record: unknown, eventTime: number): void {
    const message = this.maker.make(record, eventTime);
    const { key } = message;
    const { partitions, limitBytes } = this;
    const partition =
      key === null || partitions === 1
        ? Math.floor(this.keylessBytes / STICKY_BYTES) % partitions
        : partitionOfKey(key, partitions);
    const builder = this.builderOf(partition);

    const fullBytes = Math.min(BATCH_BYTES, limitBytes, this.learned.batchBytes);
    let before = builder.size;
    if (builder.add(message, fullBytes) > fullBytes) {
      this.seal(partition, builder);
      before = AT.records;
      const size = builder.add(message, limitBytes);
      if (size > limitBytes) {
        const limit = limitBytes === requestRoomOf(this.sink) ? 'maxRequestBytes' : "the topic's max.message.bytes";
        const advice = `Make it smaller, or raise ${limit}`;
        throw this.maker.failure(
          'SANGAM_LIMIT',
          `it takes ${size} bytes, and the limit is ${limitBytes}. ${advice}`,
          record,
        );
      }
    }
    this.bytes += builder.size - before;
    if (key === null) this.keylessBytes += builder.size - before;
  }

  drain(): OutgoingBatch[] {
    for (const [partition, builder] of this.builders) this.seal(partition, builder);
    const batches = this.sealed.sort((a, b) => a.partition - b.partition);
    this.sealed = [];
    this.bytes = 0;
    // Light traffic moves on too, or a reader would find most partitions empty for long.
    this.keylessBytes = Math.ceil(this.keylessBytes / STICKY_BYTES) * STICKY_BYTES;
    return batches;
  }

  private builderOf(partition: number): BatchBuilder {
    let builder = this.builders.get(partition);
    if (builder === undefined) {
      builder = new BatchBuilder(this.sink.compression);
      this.builders.set(partition, builder);
    }
    return builder;
  }

  private seal(partition: number, builder: BatchBuilder): void {
    if (builder.count > 0) this.sealed.push({ topic: this.sink.topic, partition, bytes: builder.seal() });
  }
}
