import type { KafkaSink } from '@sangam/api';
import { SINK_RETRY_TIMEOUT_MS } from '../../commit/commit-context.ts';
import { retry } from '../../driver/retry.ts';
import type { SinkContext, SinkDriver } from '../../driver/sink-driver.ts';
import type { Cluster } from '../client/cluster.ts';
import { clusterOf } from '../client/connect.ts';
import { ensureTopic } from '../client/topics.ts';
import { checkCode } from '../wire/error-codes.ts';
import { initProducerId, type OutgoingBatch } from '../wire/write-requests.ts';
import { KafkaSinkDriver } from './kafka-sink-driver.ts';
import { KafkaTransactions } from './kafka-transactions.ts';
import { Producer, ProducerExpiredError } from './producer.ts';

/** The sink on a real cluster. */
export function kafkaSink(sink: KafkaSink, context: SinkContext): SinkDriver {
  const cluster = clusterOf(sink.connection, context);
  return new KafkaSinkDriver(sink, context, {
    transactions: new KafkaTransactions(cluster, sink.transactionTimeoutMs),
    reach: (isFirstStart) => cluster.reach(isFirstStart),
    ensureTopic: (wanted) => ensureTopic(cluster, wanted),
    deliver: deliveryTo(cluster),
    close: () => cluster.close(),
  });
}

function deliveryTo(cluster: Cluster): (batches: readonly OutgoingBatch[]) => Promise<void> {
  let producer: Producer | undefined;
  const newProducer = async (): Promise<Producer> => {
    const identity = await cluster.askAny(initProducerId(null, 0));
    checkCode(identity.error, 'give a producer id');
    return new Producer(cluster, identity);
  };
  return async (batches) => {
    let unsent = batches;
    await retry(cluster, SINK_RETRY_TIMEOUT_MS, async () => {
      producer ??= await newProducer();
      await producer.send(unsent, SINK_RETRY_TIMEOUT_MS).catch((error: unknown) => {
        producer = undefined;
        if (error instanceof ProducerExpiredError) unsent = error.unsent;
        throw error;
      });
    });
  };
}
