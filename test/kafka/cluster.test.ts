import { fromKafka, toKafka } from 'sangam';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startTestKafka } from '../../tools/kafka/test-client.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { sinkJobs } from './cases/sink.ts';
import { follow, range, sorted } from './support/follow.ts';

describe.skipIf(!(available('java') && available('kcat')))('on three real brokers', () => {
  it('rides out a leader move, a restart and a crash, with each row once and each key in order', {
    timeout: 480_000,
  }, async () => {
    const kafka = await startTestKafka({
      nodes: 3,
      properties: { 'broker.session.timeout.ms': 6000, 'broker.heartbeat.interval.ms': 500 },
    });
    onTestFinished(kafka.close);
    const { brokers } = kafka;
    const lanes = await Promise.all(
      ['exactly-once', 'at-least-once'].map(async (topic) => {
        const sink = toKafka({ brokers, topic, delivery: topic, partitions: 3, key: (n) => n % 10 });
        const writing = await sinkJobs().start(sink);
        return { topic, writing, reading: await follow(fromKafka({ brokers, topic })) };
      }),
    );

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
  });
});
