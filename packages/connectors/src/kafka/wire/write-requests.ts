import type { FieldWriter, Request, TopicPartition } from './fields.ts';

const ALL_REPLICAS = -1;
const REPLICATION_TIMEOUT_MS = 15_000;
const WITHOUT_TRANSACTIONS = "It has no transactions, so set delivery: 'at-least-once'.";

export interface ProducerIdentity {
  /** Null for a producer that is only idempotent. */
  readonly transactionalId: string | null;
  readonly producerId: bigint;
  readonly epoch: number;
}

/** One record batch on its way to a partition. */
export interface OutgoingBatch extends TopicPartition {
  readonly bytes: Buffer;
}

/** A request may hold only one batch for each partition. */
export function produce(
  transactionalId: string | null,
  batches: readonly OutgoingBatch[],
): Request<(TopicPartition & { error: number; offset: number })[]> {
  return {
    name: 'Produce',
    apiKey: 0,
    versions: [3, 7],
    write: (out) =>
      out
        .string(transactionalId)
        .int16(ALL_REPLICAS)
        .int32(REPLICATION_TIMEOUT_MS)
        .byTopic(batches, ({ bytes }) => out.bytes(bytes)),
    read(input, version) {
      const answers = input.byTopic(() => ({
        error: input.int16(),
        offset: input.int64(),
        appendTime: input.int64(),
        logStart: version >= 5 ? input.int64() : -1,
      }));
      input.throttle();
      return answers;
    },
  };
}

export function initProducerId(
  transactionalId: string | null,
  timeoutMs: number,
): Request<ProducerIdentity & { error: number }> {
  return {
    name: 'InitProducerId',
    apiKey: 22,
    versions: [0, 1],
    write: (out) => out.string(transactionalId).int32(timeoutMs),
    read: (input) => ({
      transactionalId,
      error: input.throttle().int16(),
      producerId: input.bigint64(),
      epoch: input.int16(),
    }),
  };
}

export function addPartitions(
  producer: ProducerIdentity,
  partitions: readonly TopicPartition[],
): Request<(TopicPartition & { error: number })[]> {
  return {
    name: 'AddPartitionsToTxn',
    apiKey: 24,
    withoutIt: WITHOUT_TRANSACTIONS,
    versions: [0, 1],
    write: (out) => writeIdentity(out, producer).byTopic(partitions, () => {}),
    read: (input) => input.throttle().byTopic(() => ({ error: input.int16() })),
  };
}

export function commitTransaction(producer: ProducerIdentity): Request<{ error: number }> {
  return {
    name: 'EndTxn',
    apiKey: 26,
    withoutIt: WITHOUT_TRANSACTIONS,
    versions: [0, 1],
    write: (out) => writeIdentity(out, producer).int8(1),
    read: (input) => ({ error: input.throttle().int16() }),
  };
}

function writeIdentity(out: FieldWriter, { transactionalId, producerId, epoch }: ProducerIdentity): FieldWriter {
  return out.string(transactionalId).bigint64(producerId).int16(epoch);
}
