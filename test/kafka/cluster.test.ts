import { fromKafka, toKafka } from 'sangam';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startTestKafka } from '../../tools/kafka/test-client.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { sinkJobs } from './cases/sink.ts';
import { follow, range, sorted } from './support/follow.ts';

const DELIVERIES = ['exactly-once', 'at-least-once'];

describe.skipIf(!(available('java') && available('kcat')))('on three real brokers', () => {
  it('rides out a leader move, a restart and a crash, with each row once and each key in order', {
    timeout: 480_000,
  }, async () => {
    const kafka = await startTestKafka({
      nodes: 3,
      properties: {
        'default.replication.factor': 1,
        'broker.session.timeout.ms': 6000,
        'broker.heartbeat.interval.ms': 500,
      },
    });
    onTestFinished(kafka.close);
    const { brokers } = kafka;
    await kafka.admin((admin) =>
      admin.createTopics({
        topics: DELIVERIES.map((topic) => ({ topic, numPartitions: 3, replicationFactor: 3 })),
        waitForLeaders: false,
      }),
    );
    const lanes = await Promise.all(
      DELIVERIES.map(async (topic) => {
        const sink = toKafka({ brokers, topic, delivery: topic, key: (n) => n % 10 });
        const writing = await sinkJobs().start(sink);
        return { topic, writing, reading: await follow(fromKafka({ brokers, topic })) };
      }),
    );

    const markers = await kafka.admin((admin) => admin.fetchTopicMetadata({ topics: ['sangam-markers'] }));
    expect(markers.topics[0].partitions[0].replicas).toHaveLength(3);

    let written = 0;
    const writeMore = async () => {
      const rows = range(20, written);
      written += rows.length;
      await Promise.all(lanes.map(({ writing }) => writing.deliver(rows)));
    };
    const [first, second] = kafka.nodes;
    for (const fault of [() => first.stop('SIGTERM'), () => first.start(), () => second.stop('SIGKILL')]) {
      let isOver = false;
      const happening = fault().finally(() => {
        isOver = true;
      });
      await waitFor('the fault to pass', () => writeMore().then(() => isOver), { timeoutMs: 180_000, everyMs: 200 });
      await happening;
      await writeMore();
    }

    for (const { topic, reading } of lanes) {
      await waitFor(`all of ${topic}`, () => reading.errors.length > 0 || reading.records.length >= written);
      expect(reading.errors).toEqual([]);
      for (const rows of [reading.records, await kafka.readJson(topic)]) {
        expect(sorted(rows)).toEqual(range(written));
        for (const key of range(10)) {
          const ofKey = rows.filter((n) => n % 10 === key);
          expect(ofKey).toEqual(sorted(ofKey));
        }
      }
    }

    // A job that read this far under the first leader has seen records that its successor replaced.
    const { reading, topic } = lanes[1];
    const { id, position } = reading.saved().find((split) => split.position.epoch > 0);
    const diverged = [{ id, position: { ...position, epoch: 0 } }];
    const [failing, skipping] = await Promise.all(
      ['fail', 'skip'].map((onLostRecords) => follow(fromKafka({ brokers, topic, onLostRecords }), diverged)),
    );
    const { message } = await waitFor('the truncation to be noticed', () => failing.errors[0]);
    const cut = Number(/a new leader has truncated it to offset (\d+)/.exec(message)[1]);
    await waitFor('the records after the cut', skipping.isCaughtUp);
    expect(skipping.records).toHaveLength(position.offset - cut);
  });
});
