import { fromKafka, toKafka } from 'sangam';
import { describe, expect, it } from 'vitest';
import { readSource } from '../../../packages/connectors/test-support/drivers.ts';
import { waitFor } from '../../../tools/wait.ts';
import { grant } from '../support/acls.ts';
import { follow, range, sorted } from '../support/follow.ts';
import { API } from '../support/proxy.ts';
import { PASSWORD, type Rig } from '../support/rig.ts';
import { sinkJobs } from './sink.ts';

const kilobytes = (count) => range(count).map((n) => String(n).padEnd(1000));

export function limitCases(rig: Rig): void {
  describe('under a quota', () => {
    it('waits as long as the broker asks, and sends nothing twice', async () => {
      await rig.java.run([['quota', 'slow-writer', 'producer_byte_rate', 500_000]]);
      const options = { brokers: rig.proxy.brokers, topic: 'quota', clientId: 'slow-writer', format: 'text' };
      const running = await sinkJobs().start(toKafka(options));
      let sentBytes = 0;
      rig.proxy.judge = (api, request) => {
        if (api === API.produce) sentBytes += request.length;
      };
      await running.deliver(kilobytes(1600));
      expect(await rig.kafka.readCommitted('quota')).toEqual(kilobytes(1600));
      expect(sentBytes).toBeLessThan(1_700_000);
    });

    it('gives transactions more time when the quota is too low for theirs, and blames the quota', async () => {
      await rig.java.run([['quota', 'slower-writer', 'producer_byte_rate', 200_000]]);
      const jobs = sinkJobs();
      const options = { topic: 'low-quota', clientId: 'slower-writer', format: 'text', transactionTimeout: '1500ms' };
      const running = await jobs.start(toKafka({ brokers: rig.brokers, ...options }));
      await running.deliver(kilobytes(600));
      expect(await rig.kafka.readCommitted('low-quota')).toEqual(kilobytes(600));
      expect(jobs.warnings).toContainEqual(expect.stringMatching(/'slower-writer' or its user is over a quota/));
      expect(jobs.warnings).toContainEqual(expect.stringMatching(/Transactions may now take up to 15m/));
    });

    it('reads at the pace of the quota, and tells of each pause', async () => {
      await rig.java.run([['quota', 'slow-reader', 'consumer_byte_rate', 200_000]]);
      await rig.kafka.createTopic('read-quota');
      await rig.kafka.produce('read-quota', kilobytes(500), { kcat: ['-X', 'batch.size=50000'] });
      const pauses = [];
      const options = { topic: 'read-quota', clientId: 'slow-reader', format: 'text', stopAt: 'latest' };
      const reading = await readSource(fromKafka({ brokers: rig.brokers, ...options }), {
        onThrottle: (ms) => pauses.push(ms),
      });
      expect(reading.records).toEqual(kilobytes(500));
      expect(pauses).not.toEqual([]);
      expect(reading.warnings.filter((warning) => !warning.includes('over a quota'))).toEqual([]);
    });
  });

  describe('for a user who may not see settings', () => {
    const signIn = () => ({
      brokers: rig.secure.sasl,
      ssl: { ca: rig.secure.cert },
      sasl: { mechanism: 'plain', username: 'app', password: PASSWORD },
    });
    async function allowed(topic, partitions, config) {
      const markerTopic = `${topic}-markers`;
      await Promise.all([rig.kafka.createTopic(topic, partitions, config), rig.kafka.createTopic(markerTopic)]);
      const acl = [
        grant('TOPIC', topic, 'READ'),
        grant('TOPIC', topic, 'WRITE'),
        grant('TRANSACTIONAL_ID', topic, 'WRITE'),
      ];
      await rig.kafka.admin((admin) => admin.createAcls({ acl }));
      return { acl, options: { ...signIn(), topic, markerTopic, transactionalIdPrefix: topic, format: 'text' } };
    }

    it('splits batches that the topic finds too large, and warns that the markers cannot be checked', async () => {
      const { options } = await allowed('narrow', 2, { 'max.message.bytes': '262144' });
      const jobs = sinkJobs();
      for (const delivery of ['exactly-once', 'at-least-once']) {
        await (await jobs.start(toKafka({ ...options, delivery, key: (row) => Number(row) % 7 }))).deliver(
          kilobytes(2000),
        );
      }
      const rows = (await rig.kafka.readCommitted('narrow')).map(Number);
      for (const key of range(7)) {
        const once = range(2000).filter((n) => n % 7 === key);
        expect(rows.filter((n) => n % 7 === key)).toEqual([...once, ...once]);
      }
      expect(jobs.warnings).toContainEqual(
        expect.stringMatching(/cannot be checked that the topic narrow-markers has cleanup/),
      );
    });

    it('names a record that a checkpoint holds and the topic refuses, and goes on without it if told to', async () => {
      const { options } = await allowed('picky', 1, { 'max.message.bytes': '5000', 'cleanup.policy': 'compact' });
      const sink = (more) =>
        toKafka({ ...options, key: (row) => (row === 'keyless' ? null : row.slice(0, 3)), ...more });
      const jobs = sinkJobs();
      const running = await jobs.start(sink());
      await running.write([...range(20), 'big'.repeat(2000), ...range(20, 20), 'keyless', 40].map(String));
      const from = await running.checkpoint();
      const refusal = /MESSAGE_TOO_LARGE.*Its key is "big".*onRefusedRecord: 'skip'/;
      await expect(running.commit(from)).rejects.toThrow(refusal);
      await expect(jobs.start(sink(), { from })).rejects.toThrow(refusal);

      await jobs.start(sink({ onRefusedRecord: 'skip' }), { from });
      expect(await rig.kafka.readJson('picky')).toEqual(range(41));
      expect(jobs.warnings.filter((warning) => warning.endsWith('It is skipped.'))).toEqual([
        expect.stringContaining('"big"'),
        expect.stringMatching(/INVALID_RECORD.*"keyless"/),
      ]);
    });

    it('rides out ACLs that are missing for a moment', async () => {
      const { acl, options } = await allowed('blink', 1, {});
      const writers = await Promise.all(
        ['exactly-once', 'at-least-once'].map((delivery) => sinkJobs().start(toKafka({ ...options, delivery }))),
      );
      const reading = await follow(fromKafka({ ...signIn(), topic: 'blink' }));
      await waitFor('the end', reading.isCaughtUp);
      await rig.kafka.admin(async (admin) => {
        await admin.deleteAcls({ filters: acl });
        await waitFor('the source to be refused', () => !reading.isCaughtUp());
        const delivered = Promise.all(writers.map((writer, n) => writer.deliver([String(n)])));
        await rig.kafka.readJson('blink');
        await admin.createAcls({ acl });
        await delivered;
      });
      await waitFor('both rows', () => reading.errors.length > 0 || reading.records.length === 2);
      expect([sorted(reading.records), reading.errors]).toEqual([[0, 1], []]);
    });
  });
}
