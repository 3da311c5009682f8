import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scrape } from '../../packages/dashboard/test-support/scrape.ts';
import { startTestKafka } from '../../tools/kafka/test-client.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { committedRows } from '../cli/harness.ts';
import { startJavaProducer } from '../kafka/support/java-producer.ts';
import { startCluster, T0 } from './harness.ts';

const WINDOW_JOIN = "left.join(right).where(leftKey).equalTo((row) => row.id).window(tumbling('10s'))";
const leftJoin = (upper) =>
  `left.keyBy(leftKey).intervalJoin(right.keyBy((row) => row.id), 'left').between('0s', '${upper}')`;

describe.skipIf(!available('java') || !available('kcat'))('on Kafka, each cure makes the rows come', () => {
  let kafka;
  let cluster;
  beforeAll(async () => {
    [kafka, cluster] = await Promise.all([startTestKafka(), startCluster(14)]);
  });
  afterAll(() => Promise.all([cluster?.close(), kafka?.close()]));

  async function topics(name, left, right, leftPartitions = 1) {
    await Promise.all([kafka.createTopic(`${name}-left`, leftPartitions), kafka.createTopic(`${name}-right`)]);
    await kafka.produce(`${name}-left`, left, { partition: 0 });
    if (right.length > 0) await kafka.produce(`${name}-right`, right);
  }

  async function submit(name, { joining = WINDOW_JOIN, options = '', leftKey = 'row.id' } = {}) {
    const job = await cluster.submit(
      `import { defineJob, fromKafka, toFile, tumbling } from 'sangam';
      export default defineJob('${name}', (job) => {
        const [left, right] = ['left', 'right'].map((side) =>
          job.source(side, fromKafka({ brokers: '${kafka.brokers}', topic: '${name}-' + side }), {
            timestamp: (row) => row.at,
            ${options}
          }));
        const leftKey = (row) => ${leftKey};
        ${joining}.apply((l, r) => [l.id, r?.id ?? null]).name('match').sink('out', toFile('out'));
      });`,
      '--checkpoint-interval=1s',
    );
    const rows = () => committedRows(join(job.folder, 'out'));
    return { ...job, rows, firstRows: () => waitFor('rows', () => rows().length > 0 && rows(), { everyMs: 200 }) };
  }

  /** Copies the topic of this name, with these options on the sink. */
  const copy = (topic, options, interval) =>
    cluster.submit(
      `import { defineJob, fromKafka, toKafka } from 'sangam';
      export default defineJob('${topic}', (job) => {
        const place = { brokers: '${kafka.brokers}', format: 'text' };
        job.source('in', fromKafka({ ...place, topic: '${topic}' }))
          .sink('out', toKafka({ ...place, topic: '${topic}-out', ${options} }));
      });`,
      `--checkpoint-interval=${interval}`,
    );
  const copied = (topic, count) =>
    waitFor('all rows', async () => (await kafka.readCommitted(`${topic}-out`)).length >= count, { everyMs: 1000 });

  test.concurrent('the rows wait for a checkpoint', async () => {
    await Promise.all([kafka.createTopic('waits'), kafka.createTopic('waits-out')]);
    await kafka.produce('waits', ['a']);
    const job = await copy('waits', '', '10m');
    expect(await job.finding('awaiting-checkpoint', 'warning')).toContain("set delivery: 'at-least-once'");
    await job.cancel();
    expect(await kafka.readCommitted('waits-out')).toEqual([]);
    const cured = await copy('waits', "delivery: 'at-least-once'", '10m');
    await copied('waits', 1);
    await cured.cancel();
  });

  test.concurrent('an empty partition holds the watermark', async () => {
    const rows = [
      { id: 'a', at: T0 + 1000 },
      { id: 'b', at: T0 + 3_600_000 },
    ];
    await topics('empty', rows, rows, 2);
    const job = await submit('empty');
    const { msg, time } = await job.warning('watermark-held');
    expect(new Date(time).getTime() - (await job.page()).runningSince).toBeLessThan(30_000);
    for (const text of [msg, await job.why(), await job.logs()]) {
      expect(text).toMatch(/partition empty-left-1 of "left", which has had no record since 20.*idleAfter/s);
    }
    expect(job.rows()).toEqual([]);

    const cured = await submit('empty', { options: "idleAfter: '1s'" });
    expect(await cured.firstRows()).toEqual([['a', 'a']]);
  });

  test.concurrent('one left record is followed by silence', async () => {
    await topics('silent', [{ id: 'a', at: T0 }], []);
    const job = await submit('silent', { joining: leftJoin('2s') });
    await job.warning('inputs-silent');
    const why = await job.why();
    expect(why).toMatch(/next unmatched row of "match".*idleAfter.*followClock: true on "left" and "right"/s);
    expect(why).toMatch(/no record on the right input.*Nothing has come from Kafka silent-right/);
    expect(job.rows()).toEqual([]);

    const cured = await submit('silent', { joining: leftJoin('2s'), options: "idleAfter: '1s', followClock: true" });
    expect(await cured.firstRows()).toEqual([['a', null]]);
  });

  test.concurrent('left keys are numbers and right keys are strings', async () => {
    await topics('types', [{ id: 42, at: T0 }], [{ id: '42', at: T0 + 500 }]);
    const job = await submit('types', { joining: leftJoin('2s') });
    for (const text of [(await job.warning('key-types')).msg, await job.why()]) {
      expect(text).toMatch(/number keys such as 42, .* string keys such as ["']42["'].*left key in String\(\)/s);
    }
    expect(job.rows()).toEqual([]);

    const cured = await submit('types', { joining: leftJoin('2s'), leftKey: 'String(row.id)' });
    expect(await cured.firstRows()).toEqual([[42, '42']]);
  });

  test.concurrent('epoch seconds are read as milliseconds', async () => {
    const rows = [
      { id: 'a', at: T0 / 1000 },
      { id: 'b', at: T0 / 1000 + 60 },
    ];
    await topics('seconds', rows, rows);
    const job = await submit('seconds');
    expect((await job.warning('time-unit')).msg).toContain("timestampUnit: 's'");
    expect(await job.why()).toMatch(/epoch seconds.*1970-01-20.*2024-03-01.*timestampUnit: 's' on "left"/s);
    expect(job.rows()).toEqual([]);

    const cured = await submit('seconds', { options: "timestampUnit: 's'" });
    expect(await cured.firstRows()).toEqual([['a', 'a']]);
  });

  test.concurrent('a quota slows the sink', async ({ onTestFinished }) => {
    const java = await startJavaProducer(kafka.brokers);
    onTestFinished(java.close);
    await java.run([['quota', 'limited', 'producer_byte_rate', 10_000]]);
    await kafka.createTopic('quota');
    await kafka.produce('quota', Array(150).fill('x'.repeat(1000)));
    const job = await copy('quota', "clientId: 'limited'", '1s');
    const finding = /quota slows the writing of "out".*producer_byte_rate.*set compression/s;
    await waitFor('the finding', async () => finding.test(await job.why()), { everyMs: 1000 });

    // Without compression, these would take over three minutes under the same quota.
    await java.run([['quota', 'packing', 'producer_byte_rate', 10_000]]);
    await Promise.all([kafka.createTopic('packed'), kafka.createTopic('packed-out')]);
    await kafka.produce('packed', Array(2000).fill('x'.repeat(1000)));
    const packing = await copy('packed', "clientId: 'packing', compression: 'gzip'", '1s');
    await copied('packed', 2000);
    await packing.cancel();

    await java.run([['quota', 'limited', 'producer_byte_rate', 100_000_000]]);
    // Under the old quota these would take over eight minutes.
    await kafka.produce('quota', Array(5000).fill('x'.repeat(1000)));
    await waitFor('all rows', async () => (await kafka.readCommitted('quota-out')).length === 5150, { everyMs: 1000 });
    await job.cancel();
  });

  test.concurrent('the source of a table skips tombstones', async () => {
    await kafka.createTopic('deletes');
    await kafka.produce('deletes', [{ id: 'a' }, { id: 'b' }, null], { keys: ['a', 'b', 'a'] });
    const run = async (name, options, table) => {
      const job = await cluster.submit(
        `import { defineJob, fromElements, fromKafka, toFile } from 'sangam';
        export default defineJob('${name}', (job) => {
          const topic = fromKafka({ brokers: '${kafka.brokers}', topic: 'deletes', stopAt: 'latest', ${options} });
          const table = job.source('rows', topic).${table};
          job.source('ids', fromElements(['a', 'b'])).keyBy((id) => id).tableJoin(table).apply((id) => id).sink('out', toFile('out'));
        });`,
        '--wait',
      );
      return { rows: committedRows(join(job.folder, 'out')).sort(), why: await job.why() };
    };
    const [options, table] = [
      'envelope: true, tombstones: true',
      'keyBy((message) => message.key).toTable((message) => message.value)',
    ];
    const skipping = await run('deletes', '', 'keyBy((row) => row.id).toTable()');
    expect(skipping.rows).toEqual(['a', 'b']);
    expect(skipping.why.replace(/\s+/g, ' ')).toMatch(
      /"rows" feeds a table and has skipped 1 tombstone.*tombstones: true/,
    );
    expect(await run('deletes-cured', options, table)).toEqual({
      rows: ['b'],
      why: expect.not.stringContaining('tombstone'),
    });
  });

  test.concurrent("a slow reader's lag is a metric", async () => {
    const rows = Array.from({ length: 30_000 }, (_, n) => ({ id: n, at: T0 + n, padding: 'x'.repeat(200) }));
    await topics('lag', rows, rows.slice(0, 1));
    const job = await submit('lag', { options: 'maxRate: 10' });
    await waitFor(
      'the lag of both partitions',
      async () => {
        const { values } = await scrape(cluster.url);
        const [left] = values('sangam_split_lag_records', { job_id: job.id, split: 'lag-left-0' });
        expect(left).toBeGreaterThan(20_000);
        expect(left).toBeLessThanOrEqual(30_000);
        expect(values('sangam_split_lag_records', { job_id: job.id, split: 'lag-right-0' })).toEqual([0]);
        return true;
      },
      { everyMs: 500 },
    );
  });
});
