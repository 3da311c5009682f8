import zlib from 'node:zlib';
import type { Clock } from '@sangam/base';
import { fromKafka, toKafka } from 'sangam';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { exactlyOnceContract } from '../../../packages/connectors/test-support/commit/contract.ts';
import { readSource } from '../../../packages/connectors/test-support/drivers.ts';
import { KAFKA_CHANGES } from '../../../packages/connectors/test-support/simulated-kafka.ts';
import { SinkJobs } from '../../../packages/connectors/test-support/sink-job.ts';
import { waitFor } from '../../../tools/wait.ts';
import { range, sorted } from '../support/follow.ts';
import { API } from '../support/proxy.ts';
import type { Rig } from '../support/rig.ts';

export function sinkJobs(clock?: Clock): SinkJobs {
  const jobs = new SinkJobs(undefined, clock);
  onTestFinished(() => jobs.close());
  return jobs;
}

export function sinkCases(rig: Rig): void {
  const start = (topic, options = {}) => sinkJobs().start(toKafka({ brokers: rig.brokers, topic, ...options }));
  let topics = 0;

  exactlyOnceContract((losesMarkers) => {
    const topic = `contract-${topics++}`;
    const markerTopic = losesMarkers ? `${topic}-markers` : undefined;
    return {
      jobs: sinkJobs(),
      sink: (options, suffix = '') => toKafka({ brokers: rig.brokers, topic: topic + suffix, markerTopic, ...options }),
      rows: async (suffix = '') => sorted(await rig.kafka.readJson(topic + suffix)),
      async loseMarkers() {
        await rig.kafka.admin(async (admin) => {
          await admin.deleteTopics({ topics: [markerTopic] });
          await waitFor('the deletion', async () => !(await admin.listTopics()).includes(markerTopic));
        });
      },
    };
  }, KAFKA_CHANGES);

  describe('writing', () => {
    it('partitions keys as the Java client does, and writes keys, headers and the time of sending', async () => {
      const keys = range(200).map((n) => `${'ключ🔑'.repeat(n % 3)}${'k'.repeat(n % 7)}${n}`);
      await rig.kafka.createTopic('keys-java', 7);
      await rig.java.run([['open', 'keys'], ...keys.map((key) => ['send', 'keys', 'keys-java', key, 0])]);
      const running = await start('keys', { partitions: 7, key: (key) => key, headers: () => ({ n: 1n, none: null }) });
      await running.write(keys, 1000);
      const checkpoint = await running.checkpoint();
      const before = Date.now();
      await running.commit(checkpoint);

      const places = async (topic) =>
        Object.fromEntries((await rig.kafka.readMessages(topic)).map(({ key, partition }) => [key, partition]));
      expect(await places('keys')).toEqual(await places('keys-java'));
      const [message] = await rig.kafka.readMessages('keys');
      expect(message).toMatchObject({ headers: ['n', '1'], payload: JSON.stringify(message.key) });
      expect(message.ts).toBeGreaterThanOrEqual(before);
    });

    it('writes the chosen value or a tombstone, which a source gives back on request', async () => {
      const changes = [
        { key: 'a', value: { tier: 1 } },
        { key: 'a', value: null },
        { key: 'b', value: { tier: 2 } },
      ];
      await (await start('changes', { key: ({ key }) => key, value: ({ value }) => value })).deliver(changes);
      const messages = await rig.kafka.readMessages('changes');
      expect(messages.map(({ payload }) => payload)).toEqual(['{"tier":1}', null, '{"tier":2}']);

      await rig.kafka.produce('changes', [null], { keys: ['b'], kcat: ['-H', 'by=kcat'] });
      const options = { schema: z.object({ tier: z.number() }), envelope: true, tombstones: true, stopAt: 'latest' };
      const source = fromKafka({ brokers: rig.brokers, topic: 'changes', ...options });
      const { records, bad, steps } = await readSource(source);
      expect(records).toMatchObject([...changes, { key: 'b', value: null, headers: { by: 'kcat' } }]);
      expect(bad).toEqual([]);
      expect((await readSource(source, {}, [steps[1].after])).records).toEqual(records.slice(2));
    });

    it("carries event times with timestamp: 'event'", async () => {
      const running = await start('times', { timestamp: 'event' });
      const times = [Date.now(), 0, Date.now() - 40 * 86_400_000, Date.now() + 60_000];
      for (const time of times) await running.write([time], time);
      await running.deliver([]);
      expect((await rig.kafka.readMessages('times')).map(({ ts }) => ts)).toEqual(times);
    });

    const codecs = ['gzip', 'snappy', 'lz4', ...('zstdCompressSync' in zlib ? ['zstd'] : [])];
    it.each(codecs)('compresses with %s', async (compression) => {
      const rows = range(20_000).map((n) => ({ n, text: 'the same words, again and again' }));
      let sentBytes = 0;
      rig.proxy.judge = (_, request) => {
        sentBytes += request.length;
      };
      await (await start(`write-${compression}`, { brokers: rig.proxy.brokers, compression })).deliver(rows);
      expect(await rig.kafka.readJson(`write-${compression}`)).toEqual(rows);
      expect(sentBytes).toBeLessThan(JSON.stringify(rows).length / 2);
    });

    it('splits a large checkpoint over several transactions, in order', async () => {
      await (await start('large', { format: 'text' })).deliver(range(400).map((n) => String(n).padEnd(100_000)));
      const lines = String(await rig.kafka.kcat(['-C', '-t', 'large', '-e', '-q', '-f', '%o %s\n']))
        .trim()
        .split('\n');
      const rows = lines.map((line) => line.trim().split(' ').map(Number));
      expect(rows.map(([, n]) => n)).toEqual(range(400));
      // Each commit but the last has taken an offset before the last row.
      expect(rows.at(-1)[0]).toBeGreaterThan(399);
    });

    it('fails in write for what the broker would refuse, and loses nothing else', async () => {
      await rig.kafka.createTopic('strict', 1, { 'max.message.bytes': '2000', 'cleanup.policy': 'compact' });
      const running = await start('strict', { format: 'text', timestamp: 'event', key: (text) => text[0] });
      const write =
        (text, time = Date.now()) =>
        () =>
          running.writers[0].write(text, time);
      expect(write('x'.repeat(1930))).toThrow(/sink 'out'.*takes 2001 bytes.*max\.message\.bytes/);
      expect(write('')).toThrow(/no key, and the topic is compacted/);
      expect(write('x', Date.now() + 7_200_000)).toThrow(/message\.timestamp\.after\.max\.ms/);
      expect(write('x', Number.NaN)).toThrow(/no event time/);
      const fitting = ['a', 'b', 'c'].map((letter) => letter.repeat(1929));
      await running.deliver(fitting, Date.now());
      expect(await rig.kafka.readCommitted('strict')).toEqual(fitting);
    });

    it('refuses a marker topic that is not compacted', async () => {
      await rig.kafka.createTopic('expiring');
      await expect(start('any', { markerTopic: 'expiring' })).rejects.toThrow(/cleanup\.policy=delete/);
    });

    it('takes less time for a transaction when the broker allows less', async () => {
      await (await start('timeout', { transactionTimeout: '2h' })).deliver([1]);
      expect(await rig.kafka.readJson('timeout')).toEqual([1]);
    });
  });

  describe('writing over a faulty link', () => {
    const faulty = (topic, options) => start(topic, { brokers: rig.proxy.brokers, ...options });

    it.each(['exactly-once', 'at-least-once'])(
      '%s neither repeats nor reorders when requests and answers are lost',
      async (delivery) => {
        const running = await faulty(`lossy-${delivery}`, { delivery, format: 'text' });
        let produces = 0;
        rig.proxy.judge = (api) =>
          api === API.produce ? { 0: 'mute', 4: 'drop', 8: 'mute' }[produces++ % 12] : undefined;
        await running.deliver(range(600).map((n) => String(n).padEnd(10_000)));
        expect((await rig.kafka.readCommitted(`lossy-${delivery}`)).map(Number)).toEqual(range(600));
        expect(produces).toBeGreaterThan(14);
      },
    );

    it('shows at-least-once output without a checkpoint', async () => {
      await (await start('prompt', { delivery: 'at-least-once' })).write([1]);
      await waitFor('the row', async () => (await rig.kafka.readJson('prompt')).length === 1);
    });

    it.each(['mute', 'drop', 'hold'])('commits once when the commit request meets with %s', async (verdict) => {
      const running = await faulty(`commit-${verdict}`);
      await running.deliver([0]);
      let commits = 0;
      rig.proxy.judge = (api) => (api === API.endTxn && commits++ === 0 ? verdict : undefined);
      await running.deliver([1]);
      await rig.proxy.release();
      await running.deliver([2]);
      expect(await rig.kafka.readJson(`commit-${verdict}`)).toEqual([0, 1, 2]);
    });

    it('resends after an outage longer than the transaction timeout, which holds up no other sink', async () => {
      const running = await faulty('outage', { transactionTimeout: '1s' });
      let isDown = false;
      rig.proxy.judge = (api) => {
        isDown ||= api === API.endTxn;
        return isDown ? 'drop' : undefined;
      };
      const delivered = running.deliver([0, 1]);
      await waitFor('the outage', () => isDown);
      await (await start('bystander')).deliver([1]);
      await waitFor('the broker to abort', async () => {
        const [{ high }] = await rig.kafka.admin((admin) => admin.fetchTopicOffsets('outage'));
        return high === '3';
      });
      expect(await rig.kafka.readJson('outage')).toEqual([]);
      rig.proxy.reset();
      await delivered;
      expect(await rig.kafka.readJson('outage')).toEqual([0, 1]);
    });
  });
}
