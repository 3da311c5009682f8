import { fromKafka, secret, toKafka } from 'sangam';
import { describe, expect, it, vi } from 'vitest';
import { readSource } from '../../../packages/connectors/test-support/drivers.ts';
import { waitFor } from '../../../tools/wait.ts';
import { follow, range, sorted } from '../support/follow.ts';
import {
  bodyOf,
  commitRefused,
  creationRefused,
  newTopicOf,
  offering,
  SERVICES,
  writeRefused,
} from '../support/imitation.ts';
import { API } from '../support/proxy.ts';
import type { Rig } from '../support/rig.ts';
import { sinkJobs } from './sink.ts';

export function hostedCases(rig: Rig): void {
  const sink = (topic, options) => toKafka({ brokers: rig.proxy.brokers, topic, ...options });

  describe('behind an imitation of a hosted service', () => {
    it.each(Object.keys(SERVICES))('writes and reads with the versions of %s, in small requests', async (service) => {
      const topic = service.replace(' ', '-');
      const versions = offering(SERVICES[service]);
      const refused = [];
      rig.proxy.judge = (api, request) => {
        const isWrong = request.length > 200_000 || bodyOf(request).clientId !== 'billing';
        const verdict = isWrong ? 'drop' : versions(api, request);
        if (verdict === 'drop') refused.push(api);
        return verdict;
      };
      vi.stubEnv('KAFKA_TEST_BROKERS', rig.proxy.brokers);
      const connection = {
        brokers: secret('KAFKA_TEST_BROKERS'),
        clientId: 'billing',
        maxRequestBytes: 200_000,
        format: 'text',
      };
      const rows = range(1000).map((n) => String(n).padEnd(1000));
      await (
        await sinkJobs().start(sink(topic, { ...connection, partitions: 8, markerTopic: `${topic}-markers` }))
      ).deliver(rows);
      expect(sorted(await rig.kafka.readCommitted(topic))).toEqual(range(1000));

      const reading = await follow(fromKafka({ ...connection, topic, groupId: topic, startFrom: 'committed' }));
      await waitFor('all rows', reading.isCaughtUp);
      expect(sorted(reading.records)).toEqual(range(1000));
      reading.driver.publish(reading.saved());
      const rest = fromKafka({ ...connection, topic, groupId: topic, startFrom: 'committed', stopAt: 'latest' });
      await waitFor('the published offsets', async () => (await readSource(rest)).records.length === 0);
      expect(refused).toEqual([]);
    });

    it('names what a broker lacks, and writes at least once where there are no transactions', async () => {
      const { [API.addPartitions]: _, ...versions } = SERVICES['Event Hubs'];
      rig.proxy.judge = offering(versions);
      await expect(sinkJobs().start(sink('plain'))).rejects.toThrow(/no AddPartitionsToTxn.*delivery: 'at-least-once'/);
      await (await sinkJobs().start(sink('plain', { delivery: 'at-least-once' }))).deliver([1]);
      expect(await rig.kafka.readJson('plain')).toEqual([1]);
    });

    it('creates the marker topic with the smallest segments that a policy allows', async () => {
      const created = [];
      rig.proxy.judge = (api, request) => {
        if (api !== API.createTopics) return undefined;
        const { topic, config } = newTopicOf(request);
        if (config['segment.bytes'] < 52_428_800)
          return creationRefused(topic, 44, 'segment.bytes is lower than 52428800');
        created.push(config);
      };
      await (await sinkJobs().start(sink('cloud', { markerTopic: 'cloud-markers' }))).deliver([1]);
      expect(created).toContainEqual({ 'cleanup.policy': 'compact', 'segment.bytes': '52428800' });

      rig.proxy.judge = (api, request) =>
        api === API.createTopics ? creationRefused(newTopicOf(request).topic, 44, 'ask first') : undefined;
      await expect(sinkJobs().start(sink('cloud', { markerTopic: 'cloud-other' }))).rejects.toThrow(
        /POLICY_VIOLATION \(ask first\)\. Create it yourself, with cleanup\.policy=compact\.$/,
      );
    });

    it('needs no new producer when a broker refuses the repeat of a commit', async () => {
      const running = await sinkJobs().start(sink('repeat'));
      await running.deliver([0]);
      const asked = [];
      rig.proxy.judge = (api) => {
        asked.push(api);
        const isRepeat = api === API.endTxn && asked.filter((other) => other === api).length === 2;
        return isRepeat ? commitRefused(48) : undefined;
      };
      await running.deliver([1]);
      await running.deliver([2]);
      expect(asked).not.toContain(API.initProducerId);
      expect(await rig.kafka.readJson('repeat')).toEqual([0, 1, 2]);
    });

    it('fails by name for an error that waiting cannot cure', async () => {
      const names = {
        35: 'UNSUPPORTED_VERSION',
        42: 'INVALID_REQUEST',
        43: 'UNSUPPORTED_FOR_MESSAGE_FORMAT',
        76: 'UNSUPPORTED_COMPRESSION_TYPE',
      };
      for (const [code, name] of Object.entries(names)) {
        rig.proxy.judge = (api) => (api === API.produce ? writeRefused('refusing', Number(code)) : undefined);
        const running = await sinkJobs().start(sink('refusing', { delivery: 'at-least-once' }));
        await expect(running.deliver([1])).rejects.toMatchObject({
          code: 'SANGAM_CONNECTOR',
          message: expect.stringContaining(name),
        });
      }
    });

    it('sends owed output in the compression and the request size that the sink has now', async () => {
      const jobs = sinkJobs();
      const rows = range(300).map((n) => String(n).padEnd(1000));
      const running = await jobs.start(sink('refit', { format: 'text', compression: 'gzip' }));
      await running.write(rows);
      const from = await running.checkpoint();
      const sizes = [];
      rig.proxy.judge = (api, request) => void (api === API.produce && sizes.push(request.length));
      await jobs.start(sink('refit', { format: 'text', maxRequestBytes: 100_000 }), { from });
      expect(await rig.kafka.readCommitted('refit')).toEqual(rows);
      expect(Math.max(...sizes)).toBeGreaterThan(90_000);
      expect(Math.max(...sizes)).toBeLessThanOrEqual(100_000);
    });
  });
}
