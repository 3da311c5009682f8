import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { waitFor } from '../../tools/wait.ts';
import { startCluster } from './harness.ts';

let cluster;
beforeAll(async () => {
  cluster = await startCluster(4);
});
afterAll(() => cluster?.close());

/** 12 records fall due each second, from 10 s ago, and one subtask handles 10. A file says that the job has caught up. */
const jobOf = (name, ending) => `
  import { writeFileSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { defineJob, defineSink, defineSource } from 'sangam';
  const note = ({ dueAt }) => Date.now() - dueAt < 1500 && writeFileSync(import.meta.dirname + '/caught-up', '');
  const block = (record) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100) && note(record);
  const slowSink = defineSink({ open: () => ({ async write(all) { for (const one of all) note(await sleep(100, one)); } }) });
  const discard = defineSink({ open: () => ({ write() {} }) });
  const source = defineSource({ bounded: false, splits: ['a', 'b'], async *read(_, position, signal) {
    for (let [n, dueAt] = position ?? [0, Date.now() - 10_000]; ; ) {
      if (dueAt > Date.now()) await sleep(dueAt - Date.now(), undefined, { signal });
      yield { records: [{ n, dueAt, padding: 'x'.repeat(60_000) }], position: [++n, (dueAt += 1000 / 6)] };
    }
  } });
  export default defineJob('${name}', (job) => {
    job.source('in', source).${ending};
  });`;

test.concurrent.each([
  ['function', "filter(block).name('slow').sink('out', discard)", /"slow".*sangam rescale \w+ 2\./],
  ['sink', "sink('out', slowSink)", /"out".*raise the parallelism/],
])('backpressure: a job with a slow %s catches up on more slots', { timeout: 400_000 }, async (name, ending, cure) => {
  const job = await cluster.submit(jobOf(name, ending));
  const hasCaughtUp = () => existsSync(join(job.folder, 'caught-up'));
  const look = async () => (await job.page()).findings.find(({ code }) => code === 'backpressure');
  const finding = await waitFor('the finding', look, { timeoutMs: 120_000, everyMs: 250 });
  expect(`${finding.cause} ${finding.cure}`).toMatch(cure);
  expect(hasCaughtUp()).toBe(false);
  await cluster.command(['rescale', job.id, '2']);
  await waitFor('the job to catch up', hasCaughtUp, { timeoutMs: 240_000, everyMs: 200 });
  await job.cancel();
});
