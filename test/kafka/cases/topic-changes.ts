import { fromKafka, toKafka } from 'sangam';
import { describe, expect, it } from 'vitest';
import { waitFor } from '../../../tools/wait.ts';
import { follow, hastyClock, range } from '../support/follow.ts';
import { offering, SERVICES } from '../support/imitation.ts';
import { API } from '../support/proxy.ts';
import type { Rig } from '../support/rig.ts';
import { sinkJobs } from './sink.ts';

export function topicChangeCases(rig: Rig): void {
  const topics = () => rig.kafka.admin((admin) => admin.listTopics());
  const remove = async (...names) => {
    await rig.kafka.admin((admin) => admin.deleteTopics({ topics: names }));
    await waitFor('the deletion', async () => !(await topics()).some((topic) => names.includes(topic)));
  };
  const fill = async (topic, rows) => {
    await rig.kafka.createTopic(topic);
    if (rows.length > 0) await rig.kafka.produce(topic, rows);
  };
  const source = (topic, options) => fromKafka({ brokers: rig.brokers, topic, ...options });
  const hasty = { clock: hastyClock };

  describe('when topics are deleted', () => {
    it('notices an input that is created anew and filled, while running and at a restore', async () => {
      await fill('anew', range(100));
      // They are cut off meanwhile, so they never see the topic missing or short.
      const [failing, skipping] = await Promise.all(
        ['fail', 'skip'].map((onLostRecords) => follow(source('anew', { brokers: rig.proxy.brokers, onLostRecords }))),
      );
      await waitFor('the old rows', () => failing.isCaughtUp() && skipping.isCaughtUp());
      const saved = failing.saved();
      rig.proxy.reset();
      rig.proxy.judge = () => 'drop';
      await remove('anew');
      await fill('anew', range(150, 100));
      rig.proxy.reset();

      for (const { errors } of [failing, await follow(source('anew'), saved)]) {
        expect((await waitFor('the failure', () => errors[0])).message).toMatch(
          /up to offset 100.*created anew.*onLostRecords/,
        );
      }
      expect(failing.records).toEqual(range(100));
      await waitFor('the new rows', () => skipping.records.length >= 250);
      expect(skipping.records).toEqual(range(250));
      expect(skipping.warnings).toContainEqual(expect.stringContaining('created anew'));

      const resumed = await follow(source('anew'), [skipping.steps[247].after]);
      await waitFor('the end', resumed.isCaughtUp);
      expect(resumed.records).toEqual([248, 249]);
    });

    it('warns when a topic comes back on a broker that gives no ids', async () => {
      await fill('no-id', [1]);
      const versions = offering(SERVICES.Redpanda);
      let looks = 0;
      rig.proxy.judge = (api, request) => {
        if (api === API.metadata) looks++;
        return versions(api, request);
      };
      const reading = await follow(source('no-id', { brokers: rig.proxy.brokers }));
      await waitFor('the end', reading.isCaughtUp);
      await remove('no-id');
      looks = 0;
      await waitFor('the source to miss it', () => looks >= 2);
      await rig.kafka.createTopic('no-id');
      await waitFor('the warning', () =>
        reading.warnings.some((warning) => /no topic id.*below offset 1/.test(warning)),
      );
    });

    it("goes on without a pattern's topic that was read or empty, and reads the next of that name", async () => {
      await Promise.all([fill('set.empty', []), fill('set.read', [1]), fill('set.stays', [])]);
      const reading = await follow(source(/^set\./), undefined, hasty);
      await waitFor('the end', reading.isCaughtUp);
      const saved = reading.saved();
      // As the release stored them, without ids.
      const old = saved.map(({ id, position: { topic, partition, offset, firstEnd } }) => ({
        id,
        position: { version: 1, topic, partition, offset, firstEnd },
      }));
      await remove('set.empty', 'set.read');
      const [restored, upgraded] = await Promise.all(
        [saved, old].map((splits) => follow(source(/^set\./), splits, hasty)),
      );
      expect(await restored.driver.discover('restart', saved)).toEqual([]);
      await waitFor(
        'the splits to end',
        () => reading.ended.length === 2 && restored.ended.length === 2 && upgraded.isCaughtUp(),
      );

      await fill('set.read', [2, 3]);
      for (const each of [reading, restored, upgraded]) {
        await each.discover();
        await waitFor('the new topic', () => each.records.includes(3));
        expect(each.errors).toEqual([]);
        expect(each.warnings).toContainEqual(expect.stringMatching(/no longer has topic set.empty.*has been read/));
        expect(await each.driver.discover('restart', each.saved())).toEqual([]);
      }
      expect([reading.records, restored.records, upgraded.records]).toEqual([
        [1, 2, 3],
        [2, 3],
        [2, 3],
      ]);
    });

    it("fails for a pattern's topic that takes unread records with it", async () => {
      await fill('lot.unread', []);
      const reading = await follow(source(/^lot\./));
      await rig.kafka.produce('lot.unread', range(5));
      await waitFor('the rows', () => reading.records.length === 5);
      await remove('lot.unread');
      const from = [reading.steps[1].after];
      const [failing, skipping] = await Promise.all(
        ['fail', 'skip'].map((onLostRecords) => follow(source(/^lot\./, { onLostRecords }), from, hasty)),
      );
      expect(await failing.driver.discover('restart', from)).toEqual([]);
      expect((await waitFor('the failure', () => failing.errors[0])).message).toMatch(
        /Offsets 2 to \d had not been read/,
      );
      await waitFor('the split to end', () => skipping.ended.length === 1);
    });

    it('fails for an output topic, also at a restart, until it is created again', async () => {
      const started = await Promise.all(
        ['exactly-once', 'at-least-once'].map(async (delivery) => {
          const [jobs, topic] = [sinkJobs(hastyClock), `gone-${delivery}`];
          const sink = toKafka({ brokers: rig.brokers, topic, delivery });
          const running = await jobs.start(sink);
          return { jobs, topic, sink, running, from: await running.deliver([1]) };
        }),
      );
      await remove(...started.map(({ topic }) => topic));
      const deleted = { code: 'SANGAM_CONNECTOR', message: expect.stringMatching(/has been deleted.*create it again/) };
      await Promise.all(
        started.map(async ({ jobs, topic, sink, running, from }) => {
          await Promise.all(
            [running.deliver([2]), jobs.start(sink, { from })].map((work) =>
              expect(work).rejects.toMatchObject(deleted),
            ),
          );
          expect(await topics()).not.toContain(topic);
          await rig.kafka.createTopic(topic);
          await (await jobs.start(sink, { from })).deliver([2]);
          expect(await rig.kafka.readJson(topic)).toEqual([2]);
        }),
      );
    });
  });
}
