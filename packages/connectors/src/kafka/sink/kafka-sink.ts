import type { KafkaSink } from '@sangam/api';
import { SINK_RETRY_TIMEOUT_MS } from '../../commit/commit-context.ts';
import { retry } from '../../driver/retry.ts';
import type { SinkContext, SinkDriver } from '../../driver/sink-driver.ts';
import type { Cluster } from '../client/cluster.ts';
import { clusterOf } from '../client/connect.ts';
import { checkCode } from '../wire/error-codes.ts';
import { initProducerId, type OutgoingBatch } from '../wire/write-requests.ts';
import { BatchFitter } from './batch-fitter.ts';
import { KafkaSinkDriver } from './kafka-sink-driver.ts';
import { KafkaTransactions } from './kafka-transactions.ts';
import { OutputTopics } from './output-topics.ts';
import { Producer, ProducerExpiredError, type RowRules } from './producer.ts';

/** The sink on a real cluster. */
export function kafkaSink(sink: KafkaSink, context: SinkContext): SinkDriver {
  const cluster = clusterOf(sink.connection, context);
  const fitter = new BatchFitter(sink, context);
  const topics = new OutputTopics(cluster, sink);
  const rows = { fitter, topics };
  return new KafkaSinkDriver(sink, context, {
    transactions: new KafkaTransactions(cluster, rows, sink.transactionTimeoutMs),
    limits: fitter,
    reach: (isFirstStart) => cluster.reach(isFirstStart),
    describeTopic: (topic, mayCreate) => topics.describe(topic, mayCreate),
    deliver: deliveryTo(cluster, rows),
    close: () => cluster.close(),
  });
}

function deliveryTo(cluster: Cluster, rows: RowRules): (batches: readonly OutgoingBatch[]) => Promise<void> {
  let producer: Producer | undefined;
  const newProducer = async (): Promise<Producer> => {
    const identity = await cluster.askAny(initProducerId(null, 0));
    checkCode(identity.error, 'give a producer id');
    return new Producer(cluster, identity, rows);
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
