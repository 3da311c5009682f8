// The page's files are type-checked, and its test is run, with the other blocks of the manual.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Cluster } from '../../tools/cluster.ts';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { startTestKafka } from '../../tools/kafka/test-client.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { lines } from '../cli/harness.ts';
import { readPage } from './pages.ts';

const { blocks } = readPage('docs/tutorial.md');
const linesOf = (...titles) => titles.flatMap((name) => lines(blocks.find(({ title }) => title === name).text));

it.skipIf(!available('java') || !available('kcat'))('can be followed from init to a changed job', async () => {
  const [kafka, cluster] = await Promise.all([startTestKafka(), Cluster.start({ workers: 1 })]);
  onTestFinished(() => Promise.all([cluster.close(), kafka.close()]));
  // With a package.json of its own, the project gets no packed copy of Sangam to install.
  const cwd = scratchFolder({ 'package.json': '{}' });
  const env = { ...cluster.env, SANGAM_DEPLOY_TIMEOUT: '20s' };
  async function type(...commands) {
    let printed = '';
    for (const command of commands) {
      const { code, stdout, stderr } = await sangam(command.split(' ').slice(2), { cwd, env });
      expect(code, stderr).toBe(0);
      printed += stdout;
    }
    return printed;
  }
  async function expectResults(...titles) {
    const expected = linesOf(...titles).sort();
    await cluster.until('the results', async () => (await kafka.readJson('paid-orders')).length >= expected.length);
    expect(lines(await type(...linesOf('read'))).sort()).toEqual(expected);
  }

  expect(lines(await type('npx sangam init', 'npx sangam run job.ts')).sort()).toEqual(linesOf('files').sort());
  for (const { title, text } of blocks.filter(({ title }) => title?.includes('.'))) {
    mkdirSync(dirname(join(cwd, title)), { recursive: true });
    writeFileSync(join(cwd, title), text.replace('localhost:9092', kafka.brokers));
  }
  const id = (await type(...linesOf('feed', 'deploy'))).trim();
  await expectResults('first results');
  const held = /held by partition orders-0 of "orders".*T10:19:55Z.*idleAfter/s;
  await waitFor('the finding', async () => held.test(await type(...linesOf('why'))), { everyMs: 2000 });
  await type(...linesOf('feed more'));
  await expectResults('first results', 'later result');

  writeFileSync(join(cwd, 'job.ts'), readFileSync(join(cwd, 'job.ts'), 'utf8').replace("'15m'", "'30m'"));
  expect(lines(await type(...linesOf('change')))).toEqual([id, id]);
  await kafka.produce('payments', [{ orderId: 'o-6', method: 'cash', at: '2025-03-01T11:10:00Z' }]);
  await cluster.until('the last order', async () => (await kafka.readJson('paid-orders')).length > 5);
  const results = (await kafka.readJson('paid-orders')).map((row) => JSON.stringify(row));
  const last = '{"order":"o-6","total":7,"paidBy":"cash"}';
  expect(results.sort()).toEqual([...linesOf('first results', 'later result'), last].sort());
});
