import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../../packages/dashboard/test-support/browser.ts';
import { scrape } from '../../packages/dashboard/test-support/scrape.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { startCluster } from './harness.ts';

const SLOTS = 12;

const jobOf = (name, body) => `
  import { existsSync, writeFileSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { defineJob, defineSink, defineSource, toFile, tumbling } from 'sangam';

  export default defineJob('${name}', (job) => {
    const ticks = (name, { size = 10, everyMs = 100, aheadMs = 0, bounded = false, ...options } = {}) =>
      job.source(name, defineSource({
        bounded,
        async *read(_, position, signal) {
          for (let n = position ?? 0; ; n++) {
            await sleep(everyMs, undefined, { signal });
            yield { records: Array.from({ length: size }, (_, id) => ({ id, at: Date.now() + aheadMs })), position: n + 1 };
          }
        },
      }), { timestamp: (row) => row.at, ...options });
    const byId = (row) => row.id;
    const nowhere = defineSink({ open: () => ({ write() {} }) });
    ${body}
  });`;

describe('on a cluster', () => {
  let cluster;
  beforeAll(async () => {
    cluster = await startCluster(SLOTS);
  });
  afterAll(() => cluster?.close());

  const submit = (name, body, ...flags) => cluster.submit(jobOf(name, body), ...flags);

  test.concurrent('a sink that never flushes holds up a checkpoint', async () => {
    const flush = "async flush() { while (!existsSync(import.meta.dirname + '/relieved')) await sleep(200); }";
    const sink = `defineSink({ open: () => ({ write() {}, ${flush} }) })`;
    const job = await submit('stuck', `ticks('in').sink('out', ${sink});`, '--checkpoint-interval=1s');
    expect(await job.finding('checkpoint-stuck', 'warning')).toMatch(/Checkpoint \d+ has been under way for \d+s/);
    writeFileSync(join(job.folder, 'relieved'), '');
    await job.cured('checkpoint-stuck');
    await job.cancel();
  });

  describe.skipIf(!available('chromium'))('with a browser', { concurrent: true }, () => {
    test('a healthy job is plotted, measured and described, and never warned of', async () => {
      const job = await submit(
        'healthy',
        `ticks('a').join(ticks('b')).where(byId).equalTo(byId).window(tumbling('1s')).apply(byId).name('match').sink('out', toFile('out'));`,
        '--parallelism=2',
        '--checkpoint-interval=2s',
      );
      await waitFor('some history', async () => (await job.page()).history.length >= 6, { everyMs: 500 });
      expect(await job.why()).toMatch(/has been running for.*records from "a".*rows to "out".*Matches: [1-9]/);

      const { values } = await scrape(cluster.url);
      const of = (name, labels = {}) => values(name, { job_id: job.id, ...labels });
      expect(of('sangam_join_matches_total')[0]).toBeGreaterThan(0);
      expect(of('sangam_checkpoint_id')[0]).toBeGreaterThan(0);
      expect(of('sangam_input_watermark_seconds', { side: 'right' })[0]).toBeCloseTo(Date.now() / 1000, -2);
      expect(of('sangam_task_idle_seconds_total', { operator: 'match' })).toHaveLength(2);
      expect((await scrape(cluster.workerUrl)).values('sangam_worker_slots')).toEqual([SLOTS]);

      await using browser = await launchBrowser();
      const page = await browser.newPage();
      await page.goto(cluster.url);
      await page.getByRole('link', { name: 'healthy' }).click();
      const region = page.getByRole('region', { name: 'Join: match' });
      const watermarks = region.getByRole('img', { name: 'Watermarks over time' }).locator('.line');
      await watermarks.first().waitFor({ state: 'attached' });
      for (const line of await watermarks.all()) expect(await line.getAttribute('d')).toMatch(/^M[\d. ]+h0L/);
      expect(await region.getByRole('img').count()).toBe(4);
      expect(await page.getByRole('region', { name: 'Graph' }).textContent()).toMatch(/out [\d.]+K?\/s.*backpressure/);
      await page.getByRole('link', { name: 'Checkpoints' }).click();
      await page.getByRole('region', { name: 'Checkpoints' }).getByRole('row').nth(1).waitFor();
      expect(job.logged()).toEqual([]);
      await job.cancel();
    });
  });

  test.concurrent('a slow function is named as the cause of backpressure', async () => {
    const nap = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.2)';
    const job = await submit(
      'slow-function',
      `ticks('in', { size: 2000, everyMs: 1 }).keyBy(byId).process({ record: (row, ctx) => ctx.emit(${nap}) }).name('score').sink('out', nowhere);`,
    );
    expect(await job.finding('backpressure', 'warning')).toMatch(/runs "score" causes backpressure.*rescale/);
    await job.cancel();
  });

  test.concurrent('a slow sink is named as the cause of backpressure', async () => {
    const write = "write: () => existsSync(import.meta.dirname + '/relieved') ? undefined : sleep(500)";
    const sink = `defineSink({ open: () => ({ ${write} }) })`;
    const job = await submit(
      'slow-sink',
      `ticks('in', { size: 2000, everyMs: 1 }).keyBy(byId).process({ record: (row, ctx) => ctx.emit(row) }).sink('archive', ${sink});`,
    );
    expect(await job.finding('backpressure', 'warning')).toMatch(/sink "archive" causes backpressure.*reading of "in"/);
    writeFileSync(join(job.folder, 'relieved'), '');
    await waitFor('the sink to keep up', async () => !(await job.why()).includes('sink "archive" causes'), {
      everyMs: 2000,
    });
    await job.cancel();
  });

  test.concurrent('each wait in a job is told apart', async () => {
    const job = await submit(
      'waits',
      `const inWindows = (stream, name) => stream.keyBy(byId).window(tumbling('3650d')).apply(() => 0).name(name).sink(name + '-out', nowhere);
      const steady = ticks('steady');
      inWindows(steady, 'decade');
      inWindows(ticks('archive', { bounded: true }), 'backfill');
      ticks('ahead', { aheadMs: 7_200_000 }).filter(() => false).name('none').sink('ahead-out', nowhere);
      steady.sink('parts', toFile('out'));
      ticks('events').connect(ticks('rules', { bounded: true, everyMs: 3_600_000 }).broadcast({ loadFirst: true }))
        .process({ record() {}, broadcast() {} }).name('enrich').sink('enrich-out', nowhere);`,
      '--checkpoint-interval=10m',
    );
    expect(await job.finding('not-due', 'note')).toMatch(/next window of "decade".*slowest input is .*"steady"/);
    expect(await job.finding('unsorted-input', 'note')).toMatch(/"backfill".*all of "archive" is read/);
    expect(await job.finding('future-times', 'warning')).toMatch(/"ahead".*(2h|1h 59m) from now/);
    expect(await job.finding('all-dropped', 'note')).toMatch(/"none" has taken/);
    expect(await job.finding('awaiting-checkpoint', 'warning')).toMatch(/"parts" has [\d,]+ rows.*due in \dm/);
    expect(await job.finding('loading-first', 'warning')).toMatch(/"enrich" holds [\d,]+ records back until "rules"/);
    await job.cancel();
  });

  test.concurrent('too few slots are logged, and a job with no input says so', async () => {
    const body = "ticks('in', { everyMs: 3_600_000 }).sink('out', nowhere);";
    const quiet = await submit('quiet', body);
    expect(await quiet.finding('no-records', 'note')).toContain('No record has come from "in"');
    const wide = await submit('wide', body, '--parallelism=40');
    expect((await wide.warning('too-few-slots')).msg).toMatch(/waits for 40 slots.*on 1 worker.*sangam worker --slots/);
    await Promise.all([wide.cancel(), quiet.cancel()]);
  });

  test.concurrent('a restart and a failure are told with their error', async () => {
    const throwing = (condition) =>
      `ticks('in').map((row) => { if (${condition}) { writeFileSync(mark, ''); throw new Error('no price'); } return row; }).sink('out', nowhere);`;
    const mark = "const mark = import.meta.dirname + '/thrown';";
    const once = await submit('once', mark + throwing('!existsSync(mark)'));
    const always = await submit('always', mark + throwing('true'));
    expect(await once.finding('restarts', 'note')).toMatch(/restarted 1 time.*no price/s);
    expect(await always.finding('job-failed', 'warning')).toMatch(/has failed.*no price.*start the job again/s);
    await once.cancel();
  });
});
