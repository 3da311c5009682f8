import { expect, it } from 'vitest';
import { sangam, startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';
import { lines, project } from './harness.ts';

const ODD_ID = '../a b/ü?#%&"';

const JOB = `import { setTimeout as sleep } from 'node:timers/promises';
import { count, defineJob, defineSink, defineSource, outputTag, tumbling } from 'sangam';

const aside = outputTag('aside');
const nowhere = () => defineSink({ open: () => ({ write() {} }) });
const ticks = defineSource({
  bounded: false,
  splits: ['all'],
  async *read(_split, position, signal) {
    for (let n = position ?? 0; ; n++) {
      await sleep(20, undefined, { signal });
      yield { records: [{ id: 2n ** 64n, at: new Date(1e12), note: '\\x1b]0;x\\x07\\x9b\\u202e' }], position: n + 1 };
    }
  },
});

export default defineJob('ticks', (job) => {
  const source = job.source('ticks', ticks, { timestamp: (tick) => tick.at });
  const huge = source.map(() => ({ body: 'x'.repeat(1e5), end: 1 })).name(${JSON.stringify(ODD_ID)});
  const split = huge.process((_, ctx) => ctx.output(aside, 7)).name('split');
  split.sideOutput(aside).sink('sevens', nowhere());
  source.keyBy(() => 'all').window(tumbling('1d')).apply(() => 0).name('daily').sink('days', nowhere());
  source.mapAsync(() => Promise.reject(new Error('down')), { retries: 0, onError: () => 'stand-in' }).name('asked').sink('answers', nowhere());
  const keyed = source.keyBy(() => 'all');
  keyed.window(tumbling('1mo')).aggregate({ n: count() }).name('monthly').sink('months', nowhere());
  keyed.tableJoin(keyed.toTable(() => 'row'), 'inner', { loadFirst: false }).apply((_, row) => row).name('found').sink('rows', nowhere());
});
`;

it('peeks at a run through its dashboard', async () => {
  const folder = project({ 'job.ts': JOB });
  const tokens = { SANGAM_TOKEN: 'full', SANGAM_READ_TOKEN: 'read' };
  const flags = ['--dashboard', '--http-port', '0', '--token', 'full'];
  const run = await startSangam(['run', 'job.ts', ...flags], { ...folder, env: { ...folder.env, ...tokens } });
  const url = await waitFor('the dashboard', () => /Dashboard: (\S+)/.exec(run.stderr())?.[1], { details: run.stderr });
  await waitFor('the job to run', async () => (await fetch(`${url}readyz`)).ok, { details: run.stderr });
  const peek = (args, token = 'full') =>
    sangam(['peek', 'ticks', ...args, '--dashboard-url', url], { env: { SANGAM_TOKEN: token } });
  const get = async (path) => (await fetch(url + path, { headers: { authorization: 'Bearer full' } })).json();
  const sample = (operator) =>
    get(`api/sample?${new URLSearchParams({ job: 'ticks', operator, limit: 1, waitMs: 1e4 })}`);

  const { stdout } = await peek(['ticks', '--limit', '2', '--within', '1m']);
  const row =
    "      0  main    2001-09-09T01:46:40Z  { id: 18446744073709551616n, at: 2001-09-09T01:46:40.000Z, note: '\\x1B]0;x\\x07\\x9B\\u202e' }";
  expect(lines(stdout).slice(1)).toEqual([row, row]);
  expect(JSON.parse((await peek([ODD_ID, '--limit', '1', '--within', '1m', '--json'])).stdout)).toMatchObject([
    { subtask: 0, output: 'main', timestamp: 1e12, isTruncated: true, value: { body: `${'x'.repeat(500)}…`, end: 1 } },
  ]);
  expect((await sample('split')).records).toMatchObject([{ output: 'side:aside', text: '7' }]);
  expect((await sample('sevens')).records).toMatchObject([{ output: 'main', text: '7' }]);
  expect((await sample('daly')).error).toMatch(
    /has no operator "daly". It has: "ticks", .*"daily", "days", .*"rows"\.$/,
  );
  expect(await peek(['daily', '--within', '200ms'])).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringContaining('"daily" gave no record in 200ms.'),
  });
  expect(await peek(['ticks'], 'read')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('The read-only token does not show records.'),
  });

  const [{ id }] = (await get('api/cluster')).jobs;
  const panel = (name, isReady) =>
    waitFor(`the figures of ${name}`, async () =>
      (await get(`api/jobs/${id}`)).operators.find((operator) => operator.node.id === name && isReady(operator)),
    );
  expect(await panel('daily', ({ openWindows }) => openWindows)).toMatchObject({
    contents: { title: 'Window' },
    openWindows: 1,
    nextWindowEnd: Date.UTC(2001, 8, 10),
  });
  expect(await panel('monthly', ({ nextWindowEnd }) => nextWindowEnd)).toMatchObject({
    contents: { title: 'Window', held: ['slices', null] },
    inputs: [{ bufferedRows: 1 }],
    nextWindowEnd: Date.UTC(2001, 9),
  });
  expect(await panel('found', ({ matchRate }) => matchRate)).toMatchObject({
    contents: { title: 'Table', held: ['waiting rows', 'table rows'] },
    inputs: [{ bufferedRows: 0 }, { bufferedRows: 1 }],
  });
  expect((await sample('found')).records).toMatchObject([{ text: "'row'" }]);
  const { calls } = await panel('asked', (operator) => operator.calls?.replaced);
  expect(calls).toMatchObject({ concurrency: 100, meanMs: null, failed: calls.replaced, timedOut: 0 });
  expect((await sample('asked')).records).toMatchObject([{ text: "'stand-in'" }]);
  run.kill('SIGINT');
  expect((await run.exited).code).toBe(0);
});
