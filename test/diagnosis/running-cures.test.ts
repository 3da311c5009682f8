// The cures that are commands or flags, applied on a cluster.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';
import { committedRows } from '../cli/harness.ts';
import { startCluster } from './harness.ts';

let cluster;
beforeAll(async () => {
  cluster = await startCluster(1);
});
afterAll(() => cluster?.close());

const jobOf = (name, source, step = '') => `
  import { existsSync } from 'node:fs';
  import { defineJob, defineSource, fromElements, toFile } from 'sangam';
  export default defineJob('${name}', (job) => {
    job.source('in', ${source})${step}.sink('out', toFile('out'));
  });`;

const ONE_ROW = 'fromElements([{ n: 1 }])';

const rowComes = (job) =>
  waitFor('the row', () => committedRows(join(job.folder, 'out')).length === 1, { everyMs: 200 });

function commandIn(text: string, name: string): string[] {
  expect(text).toContain(`sangam ${name} `);
  return [name, ...new RegExp(`sangam ${name} ([^.]*?)(?:\\.| or )`).exec(text)[1].split(' ')];
}

async function waitingForOneSlot(name) {
  const job = await cluster.submit(jobOf(name, ONE_ROW), '--parallelism=2');
  const cure = await waitFor('the slot to be free', async () => {
    const text = await job.finding('too-few-slots', 'warning');
    return text.includes('1 is free') && text;
  });
  return { job, cure };
}

test('too-few-slots: rescaling to what is free', async () => {
  const { job, cure } = await waitingForOneSlot('rescaled');
  await cluster.command(commandIn(cure, 'rescale'));
  await rowComes(job);
});

test('job-failed: mending the cause and resuming', async () => {
  const step =
    ".filter(() => { if (existsSync(import.meta.dirname + '/prices')) return true; throw new Error('no prices'); })";
  const job = await cluster.submit(jobOf('failed', ONE_ROW, step));
  const cure = await job.finding('job-failed', 'warning');
  writeFileSync(join(job.folder, 'prices'), '');
  await cluster.command(commandIn(cure, 'resume'));
  await rowComes(job);
});

test('awaiting-checkpoint: a lower interval', async () => {
  const thenSilence = `defineSource({ bounded: false, async *read(_, position, signal) {
    if (position === undefined) yield { records: [{ n: 1 }], position: 1 };
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
  } })`;
  const job = await cluster.submit(jobOf('slow', thenSilence), '--checkpoint-interval=10m');
  expect(await job.finding('awaiting-checkpoint', 'warning')).toContain('lower --checkpoint-interval');
  await job.cancel();
  const cured = await cluster.submit(jobOf('quick', thenSilence), '--checkpoint-interval=1s');
  await rowComes(cured);
  await cured.cancel();
});

test('no-records and restarts: writing data, and removing the cause', async () => {
  const has = (file) => `existsSync(import.meta.dirname + '/${file}')`;
  const source = `defineSource({ bounded: true, async *read(_, position) {
    while (position === undefined && !${has('data')}) await new Promise((resolve) => setTimeout(resolve, 50));
    if (position === undefined) yield { records: [{ n: 1 }], position: 1 };
    if (!${has('mended')}) throw new Error('the service is away');
  } })`;
  const job = await cluster.submit(jobOf('waiting', source));
  expect(await job.finding('no-records', 'note')).toContain('that data is written there');
  writeFileSync(join(job.folder, 'data'), '');
  expect(await job.finding('restarts', 'warning')).toMatch(/the service is away.*once the cause is gone/s);
  writeFileSync(join(job.folder, 'mended'), '');
  await rowComes(job);
});

test('too-few-slots: starting a worker', async () => {
  const { job, cure } = await waitingForOneSlot('wide');
  const worker = await startSangam(commandIn(cure, 'worker'), { env: cluster.env });
  onTestFinished(async () => {
    worker.kill();
    await worker.exited;
  });
  await rowComes(job);
});
