import { join } from 'node:path';
import { systemClock } from '@sangam/base';
import { builtInConnectors } from '@sangam/connectors';
import { fromKafka } from 'sangam';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { driverContext, readSource } from '../../../packages/connectors/test-support/drivers.ts';
import { scratchFolder } from '../../../tools/command.ts';
import { freePort } from '../../../tools/free-port.ts';
import { waitFor } from '../../../tools/wait.ts';
import { follow, hastyClock, range, sorted } from '../support/follow.ts';
import { API } from '../support/proxy.ts';
import type { Rig } from '../support/rig.ts';

/** How long a Fetch request of version 12 or 13 from the client `sangam` lets the broker wait. */
const waitMsOf = (request) => request.readInt32BE(25);

export function sourceCases(rig: Rig): void {
  const bounded = (topic, options = {}) => fromKafka({ brokers: rig.brokers, topic, stopAt: 'latest', ...options });

  describe('reading', () => {
    it.each(['none', 'gzip', 'snappy', 'lz4', 'zstd'])(
      'reads %s batches of the Java client and of kcat',
      async (codec) => {
        const topic = `read-${codec}`;
        const rows = range(3000).map((n) => ({ n, text: `${'é'.repeat(n % 50)} compresses well` }));
        await rig.kafka.createTopic(topic);
        await rig.java.run([
          ['open', codec, 'compression.type', codec, 'batch.size', 500_000],
          ...rows.map((row) => ['send', codec, topic, '', JSON.stringify(row)]),
        ]);
        await rig.kafka.produce(topic, rows, { kcat: ['-z', codec] });

        const { records, steps } = await readSource(bounded(topic));
        expect(records).toEqual([...rows, ...rows]);
        expect((await readSource(bounded(topic), {}, [steps[1500].after])).records).toEqual(records.slice(1501));
      },
    );

    it('hides aborted and open transactions, however they interleave', async () => {
      const topic = 'transactions';
      const send = (producer, value, key = '') => [
        ['send', producer, topic, key, value],
        ['flush', producer],
      ];
      await rig.kafka.createTopic(topic);
      await rig.java.run([
        ...['a', 'b', 'c'].flatMap((name) => [
          ['open', name, 'transactional.id', name],
          ['begin', name],
        ]),
        ...send('a', -1),
        ...send('b', -2),
        ...send('c', 1, '\0\0\0\0'),
        ...send('a', -3, '\0\0\0\0'),
        ...send('a', -4),
        ['abort', 'b'],
        ['begin', 'b'],
        ...send('b', 2),
        ['abort', 'a'],
        ['commit', 'c'],
        ['commit', 'b'],
        ['begin', 'a'],
        ...send('a', 3),
      ]);
      const reading = await follow(fromKafka({ brokers: rig.brokers, topic }));
      await waitFor('the committed rows', () => reading.records.length >= 2);
      expect(reading.records).toEqual([1, 2]);
      // The broker writes a commit's marker in its own time, so the open transaction may hold those back too.
      const lag = () => reading.latest['transactions-0'].lag;
      expect(lag()).toBeGreaterThanOrEqual(1);
      await rig.java.run([4, 5, 6, 7].flatMap((value) => send('a', value)));
      await waitFor('the lag to grow behind the open transaction', () => lag() >= 5);
      expect(reading.isCaughtUp()).toBe(false);
      const { records, steps } = await readSource(bounded(topic));
      expect(records).toEqual([1, 2]);
      expect((await readSource(bounded(topic), {}, [steps[0].after])).records).toEqual([2]);

      await rig.java.run([['commit', 'a']]);
      await waitFor('the last commit', reading.isCaughtUp);
      expect(reading.records).toEqual([1, 2, 3, 4, 5, 6, 7]);
    });

    it('reads across the gaps that compaction leaves', async () => {
      const topic = 'compacted';
      await rig.kafka.createTopic(topic, 1, {
        'cleanup.policy': 'compact',
        'segment.ms': '1',
        'min.cleanable.dirty.ratio': '0',
      });
      await rig.kafka.produce(topic, range(100), { keys: range(100).map((n) => (n % 10 === 0 ? `k${n}` : 'same')) });
      await rig.kafka.produce(topic, [100], { keys: ['same'] });
      await rig.kafka.produce(topic, [101], { keys: ['last'] });
      const kept = [...range(11).map((n) => 10 * n), 101];
      await waitFor('compaction', async () => (await rig.kafka.readJson(topic)).length === kept.length, {
        everyMs: 200,
      });
      const { records, steps } = await readSource(bounded(topic));
      expect(records).toEqual(kept);
      expect(steps[3].place).toBe('topic compacted, partition 0, offset 30');
    });

    it('gives envelopes, counts tombstones, and places garbage', async () => {
      await rig.kafka.createTopic('envelopes');
      const values = ['{"id":9007199254740993}', 'garbage', null, '{"id":"x"}', '{"id":1}'];
      await rig.kafka.produce('envelopes', values, { keys: ['ké', 'b', 'c', 'd', ''], kcat: ['-H', 'trace=1'] });
      const schema = z.object({ id: z.bigint() });
      const reading = await follow(fromKafka({ brokers: rig.brokers, topic: 'envelopes', envelope: true, schema }));
      await waitFor('all records', reading.isCaughtUp);
      const [{ ts }] = await rig.kafka.readMessages('envelopes');
      const common = { headers: { trace: '1' }, topic: 'envelopes', partition: 0 };
      expect(reading.records).toEqual([
        { ...common, value: { id: 9007199254740993n }, key: 'ké', offset: 0, timestamp: ts },
        { ...common, value: { id: 1n }, key: null, offset: 4, timestamp: expect.any(Number) },
      ]);
      expect(reading.bad).toMatchObject([
        { raw: 'garbage', place: 'topic envelopes, partition 0, offset 1', reason: expect.stringMatching(/JSON/) },
        { reason: expect.stringMatching(/field 'id'/) },
      ]);
      expect(reading.batches.reduce((sum, { tombstones }) => sum + tombstones, 0)).toBe(1);
    });

    it('starts at the latest offset, at a time, or where its group is, and publishes offsets', async () => {
      const topic = 'starts';
      const time = Date.now() - 60_000;
      await rig.kafka.createTopic(topic);
      await rig.java.run([['open', topic], ...range(5).map((n) => ['send', topic, topic, '', n, time + 1000 * n])]);
      const read = async (options) => (await readSource(bounded(topic, options))).records;
      expect(await read({ startFrom: new Date(time + 1500) })).toEqual([2, 3, 4]);
      expect(await read({ startFrom: new Date(time + 9000) })).toEqual([]);
      expect(await read({ startFrom: 'committed', groupId: 'g' })).toEqual(range(5));

      const latest = await follow(fromKafka({ brokers: rig.brokers, topic, startFrom: 'latest', groupId: 'g' }));
      await rig.kafka.produce(topic, [5, 6]);
      await waitFor('the new records', () => latest.records.length === 2);
      expect(latest.records).toEqual([5, 6]);
      latest.driver.publish([latest.steps[0].after]);
      await waitFor('the published offset', async () => {
        const [{ partitions }] = await rig.kafka.admin((admin) =>
          admin.fetchOffsets({ groupId: 'g', topics: [topic] }),
        );
        return partitions[0].offset === '6';
      });
      expect(await read({ startFrom: 'committed', groupId: 'g' })).toEqual([6]);
    });

    it('finds topics and partitions that come later, and reads them from their beginning', async () => {
      await rig.kafka.createTopic('many.a');
      const reading = await follow(fromKafka({ brokers: rig.brokers, topic: /^many\./g, startFrom: 'latest' }));
      await waitFor('an empty partition to be caught up', reading.isCaughtUp);
      expect(reading.latest['many.a-0']).toMatchObject({ count: 0, loaded: true, lag: 0 });

      await rig.kafka.admin((admin) => admin.createPartitions({ topicPartitions: [{ topic: 'many.a', count: 2 }] }));
      await rig.kafka.createTopic('many.b');
      await rig.kafka.produce('many.a', [1], { partition: 1 });
      await rig.kafka.produce('many.b', [2]);
      expect((await reading.discover()).map(({ id }) => id)).toEqual(['many.a-1', 'many.b-0']);
      await waitFor('both records', () => reading.records.length === 2);
      expect(sorted((await readSource(bounded(['many.a', 'many.b']))).records)).toEqual([1, 2]);
    });

    it('keeps a bounded read to the offsets of its first start', async () => {
      await rig.kafka.createTopic('bounded');
      await rig.kafka.produce('bounded', range(3));
      const { steps } = await readSource(bounded('bounded'));
      await rig.kafka.produce('bounded', range(3, 3));
      expect((await readSource(bounded('bounded'), {}, [steps[0].after])).records).toEqual([1, 2]);
    });

    it('fetches only a little for a paused partition, and reads a backlog beside a poll that never returns', async () => {
      await rig.kafka.createTopic('backlog', 2);
      await rig.kafka.produce('backlog', range(200).fill('x'.repeat(100_000)), { partition: 0 });
      const source = fromKafka({ brokers: rig.proxy.brokers, topic: 'backlog', format: 'text' });
      const driver = await builtInConnectors.source(source, driverContext().context);
      onTestFinished(() => driver.close());
      const [full, empty] = (await driver.discover('first-start', [])).map((split) => driver.open(split));
      let fetchedBytes = 0;
      let polls = 0;
      rig.proxy.onAnswer = (bytes) => (fetchedBytes += bytes);
      rig.proxy.judge = (api, request) => {
        const isPoll = api === API.fetch && waitMsOf(request) > 0;
        return isPoll && ++polls >= 2 ? 'ignore' : undefined;
      };
      await waitFor('the empty partition to be caught up', async () => (await empty.next()).caughtUp);
      await waitFor('a second poll', () => polls >= 2);
      expect(fetchedBytes).toBeLessThan(4 << 20);

      for (let count = 0; count < 200; ) count += (await full.next()).count;
      // The backlog's own poll may have taken the empty partition over, but none has timed out and been sent again.
      expect(polls).toBeLessThanOrEqual(3);
    });

    it('sets only a few timers for each poll while it is idle', async () => {
      await rig.kafka.createTopic('idle', 3);
      await waitFor('the end', (await follow(fromKafka({ brokers: rig.proxy.brokers, topic: 'idle' }))).isCaughtUp);
      const timers = vi.spyOn(globalThis, 'setTimeout');
      onTestFinished(() => timers.mockRestore());
      rig.proxy.judge = vi.fn();
      const polls = () => rig.proxy.judge.mock.calls.filter(([api]) => api === API.fetch);
      await waitFor('three polls', () => polls().length >= 3);
      expect(timers.mock.calls.length).toBeLessThan(5 * rig.proxy.judge.mock.calls.length);
      expect(polls().map(([, request]) => waitMsOf(request))).not.toContain(0);
    });

    it('lets a trickle gather until the next tick, and then reads all of it in one poll', async () => {
      const HOUR = 3_600_000;
      await rig.kafka.createTopic('trickle');
      const ticks: (() => void)[] = [];
      const after = (delayMs, callback) => {
        if (delayMs !== HOUR) return systemClock.after(delayMs, callback);
        ticks.push(callback);
        return () => {};
      };
      const clock = { ...systemClock, now: () => 0, after };
      const source = fromKafka({ brokers: rig.proxy.brokers, topic: 'trickle' });
      const reading = await follow(source, undefined, { gatherMs: HOUR, clock });
      await waitFor('the end', reading.isCaughtUp);
      await rig.kafka.produce('trickle', [1]);
      await waitFor('the first record, which waits for no tick', () => reading.records.length === 1);

      rig.proxy.judge = vi.fn();
      for (const value of [2, 3, 4]) await rig.kafka.produce('trickle', [value]);
      expect(reading.records).toEqual([1]);
      for (const tick of ticks.splice(0)) tick();
      await waitFor('the others', () => reading.records.length === 4);
      expect(reading.records).toEqual([1, 2, 3, 4]);
      expect(rig.proxy.judge.mock.calls.filter(([api]) => api === API.fetch)).toHaveLength(1);
    });

    it('shares connections between sources with equal settings, and outlives the one that closes first', async () => {
      await rig.kafka.createTopic('shared');
      await rig.kafka.produce('shared', [1]);
      const source = fromKafka({ brokers: rig.proxy.brokers, topic: 'shared' });
      const readings = await Promise.all(range(6).map(() => follow(source)));
      await waitFor('all to catch up', () => readings.every(({ isCaughtUp }) => isCaughtUp()));
      // One each for metadata, offsets and backlogs, and one for each poll.
      expect(rig.proxy.connections()).toBeLessThanOrEqual(3 + 6);

      const [last, ...others] = readings;
      await Promise.all(others.map(({ driver }) => driver.close()));
      await rig.kafka.produce('shared', [2]);
      await waitFor('the next row', () => last.records.length === 2);
      await last.driver.close();
      await waitFor('the connections to close', () => rig.proxy.connections() === 0);
    });

    it('is not caught up while it is cut off, and goes on afterwards', async () => {
      await rig.kafka.createTopic('cut-off');
      const reading = await follow(fromKafka({ brokers: rig.proxy.brokers, topic: 'cut-off' }));
      await waitFor('the end', reading.isCaughtUp);
      rig.proxy.judge = () => 'ignore';
      await waitFor('silence to be noticed', () => !reading.isCaughtUp());
      await rig.kafka.produce('cut-off', [1]);
      rig.proxy.reset();
      await waitFor('the end again', reading.isCaughtUp);
      expect([reading.records, reading.errors]).toEqual([[1], []]);
    });
  });

  describe('what a source refuses', () => {
    const connectorError = (pattern) => ({ code: 'SANGAM_CONNECTOR', message: expect.stringMatching(pattern) });

    it('an offset lost to retention, unless told to skip', async () => {
      const topic = 'retention';
      await rig.kafka.createTopic(topic);
      await rig.kafka.produce(topic, range(10));
      const from = [(await readSource(bounded(topic))).steps[1].after];
      await rig.kafka.admin(async (admin) => {
        await admin.fetchTopicOffsets(topic);
        await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '7' }] });
      });
      await expect(readSource(bounded(topic), {}, from)).rejects.toMatchObject(
        connectorError(/Offsets 2 to 6 of topic retention, partition 0 were deleted.*onLostRecords/),
      );
      expect(await readSource(bounded(topic, { onLostRecords: 'skip' }), {}, from)).toMatchObject({
        records: [7, 8, 9],
        warnings: [expect.stringMatching(/Offsets 2 to 6/)],
      });
    });

    it.each([
      ['its offset', 8, [0, 1, 2, 3, 4]],
      ['its end', 3, [3, 4]],
    ])('a partition that was truncated below %s, unless told to skip', async (_, offset, records) => {
      const topic = `cut-back-${offset}`;
      await rig.kafka.createTopic(topic);
      await rig.kafka.produce(topic, range(5));
      const from = [{ id: topic, position: { version: 1, topic, partition: 0, offset, firstEnd: 10 } }];
      await expect(readSource(bounded(topic), {}, from)).rejects.toMatchObject(
        connectorError(/reach offset 10, but it now ends at 5.*onLostRecords/),
      );
      const reading = await readSource(bounded(topic, { onLostRecords: 'skip' }), {}, from);
      expect(reading).toMatchObject({ records, warnings: [expect.stringContaining('truncated')] });
      expect(reading.steps[0].after.position.firstEnd).toBe(5);
    });

    it('a missing topic, and a broker that is not there: for good at a first start, for now at a later one', async () => {
      const nowhere = bounded('t', { brokers: `127.0.0.1:${await freePort()}` });
      const restarted = await builtInConnectors.source(nowhere, driverContext().context);
      onTestFinished(() => restarted.close());
      await rig.kafka.createTopic('deleted');
      const reading = await follow(fromKafka({ brokers: rig.brokers, topic: 'deleted' }), undefined, {
        clock: hastyClock,
      });
      await rig.kafka.admin((admin) => admin.deleteTopics({ topics: ['deleted'] }));
      rig.proxy.judge = () => 'drop';
      await Promise.all([
        expect(waitFor('the deletion to be noticed', () => reading.errors[0])).resolves.toMatchObject(
          connectorError(/no longer has topic deleted/),
        ),
        expect(readSource(bounded('t', { brokers: rig.proxy.behind }))).rejects.toMatchObject(
          connectorError(/advertised\.listeners/),
        ),
        expect(readSource(bounded('absent'))).rejects.toMatchObject(connectorError(/topic absent does not exist/)),
        expect(readSource(bounded(/^absent/))).rejects.toMatchObject(connectorError(/No Kafka topic matches/)),
        expect(readSource(nowhere)).rejects.toMatchObject(connectorError(/127\.0\.0\.1:\d+.*ECONNREFUSED/)),
        expect(restarted.discover('restart', [])).rejects.toMatchObject({ code: 'SANGAM_UNAVAILABLE' }),
      ]);
    });

    it('a record above the limit, as a bad record, and a batch that decompresses beyond it', async () => {
      await rig.kafka.createTopic('huge');
      const produceFile = (bytes) => {
        const file = join(scratchFolder({ message: Buffer.alloc(bytes, 'x') }), 'message');
        return rig.kafka.kcat(['-P', '-t', 'huge', '-z', 'gzip', '-X', 'message.max.bytes=100000000', file]);
      };
      await produceFile(17 << 20);
      await rig.kafka.produce('huge', [1]);
      const { records, bad } = await readSource(bounded('huge'));
      expect(records).toEqual([1]);
      expect(bad.map(({ place, reason }) => `${place}: ${reason}`)).toEqual([
        expect.stringMatching(/offset 0: .*16 MiB/),
      ]);

      await produceFile(65 << 20);
      await expect(readSource(bounded('huge'))).rejects.toMatchObject({
        code: 'SANGAM_LIMIT',
        message: expect.stringMatching(/topic huge, partition 0, offset 2 .*64 MiB/),
      });
    });
  });
}
