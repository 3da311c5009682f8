import type { KafkaSink, SinkDescription } from '@sangam/api';
import type { SinkContext, SinkDriver } from '../src/driver/sink-driver.ts';
import { splitBatches, stampBatch } from '../src/kafka/records/batch.ts';
import { RecordIndex, RecordScanner } from '../src/kafka/records/record-index.ts';
import { type Destination, KafkaSinkDriver } from '../src/kafka/sink/kafka-sink-driver.ts';
import { SimulatedStore } from './commit/simulated-store.ts';

/** The simulated store, holding Kafka's record batches. */
export class SimulatedKafka extends SimulatedStore {
  /** The production driver for a `toKafka` description. Small chunks make a checkpoint's output span several. */
  driver(description: SinkDescription, context: SinkContext, chunkBytes = 200): SinkDriver {
    const sink = description as KafkaSink;
    const { transactions, describe, deliver, close } = this.connect(sink.transactionTimeoutMs, context.clock, valuesOf);
    const destination: Destination = {
      transactions,
      reach: async () => {},
      limits: { batchBytes: Number.POSITIVE_INFINITY },
      describeTopic: (topic) => describe(topic).then(({ partitions }) => ({ partitions, config: new Map() })),
      deliver: (batches) => deliver(sink.topic, batches),
      close,
    };
    return new KafkaSinkDriver(sink, context, destination, chunkBytes);
  }
}

function valuesOf(bytes: Buffer): string[] {
  stampBatch(bytes, { transactionalId: 'simulated', producerId: 0n, epoch: 0 }, 0, 0);
  const index = new RecordIndex();
  for (const batch of splitBatches(bytes)) new RecordScanner(batch).scan(index, 0, Infinity, Infinity);
  return Array.from({ length: index.count }, (_, at) => index.value(at).toString());
}

/** For the contract suite: the options that give a Kafka sink other logs, or none. */
export const KAFKA_CHANGES = { prefix: { transactionalIdPrefix: 'other' }, delivery: { delivery: 'at-least-once' } };
