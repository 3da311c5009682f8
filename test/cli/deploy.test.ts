import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { Cluster } from '../../tools/cluster.ts';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { committedRows, lines } from './harness.ts';

/** Numbers each key's records as they come, so a row that is lost or repeated shows. Its database is away while a file says so. */
const jobWith = (body = '') => `import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineJob, defineSink, defineSource, toFile, valueState } from 'sangam';

const count = valueState('count');
const numbers = defineSource({
  bounded: false,
  async *read(_split, position, signal) {
    for (let n = position ?? 0; ; n++) yield await sleep(20, { records: [n], position: n + 1 }, { signal });
  },
});
const database = defineSink({
  open: () => ({
    write() {
      if (!existsSync(import.meta.dirname + '/away')) return;
      appendFileSync(import.meta.dirname + '/away', 'refused\\n');
      throw new Error('Connection refused');
    },
  }),
});

export default defineJob('numbers', (job) => {
  const counted = job
    .source('numbers', numbers)
    .keyBy((n) => n % 10)
    .process({
      record(n, ctx) {
        const nth = ctx.state(count).get() ?? 0;
        ctx.state(count).set(nth + 1);
        ctx.emit({ n, nth, tag: job.params.tag });
        ${body}
      },
    })
    .name('count');
  counted.sink('out', toFile(job.params.out));
  counted.sink('database', database);
});
`;

let cluster: Cluster;

beforeAll(async () => {
  cluster = await Cluster.start({ workers: 1 });
});
afterEach(async () => {
  for (const { id, endedAt } of await cluster.api.list()) if (endedAt === null) await cluster.api.cancel(id);
});
afterAll(() => cluster?.close());

function scene() {
  const folder = scratchFolder({ 'job.js': jobWith() });
  const [file, out] = [join(folder, 'job.js'), join(folder, 'out')];
  const rows = () => committedRows(out).sort((a, b) => a.n - b.n);
  return {
    ...{ folder, file, out, rows },
    async expectMoreRowsAndEachOnce() {
      const before = rows().length;
      await cluster.until('more rows', () => rows().length > before);
      await cluster.run('stop', (await cluster.api.list()).find(({ endedAt }) => endedAt === null).id);
      expect(rows().map(({ n, nth }) => [n, nth])).toEqual(rows().map((_, n) => [n, Math.floor(n / 10)]));
    },
  };
}

it('deploys, upgrades and rolls back a job under one id, also across a dead job manager', async () => {
  const { folder, file, out, rows, expectMoreRowsAndEachOnce } = scene();
  const deploy = (...flags) => cluster.attempt('deploy', file, '--name', 'live', ...flags);
  const first = ['--param', `out=${out}`, '--param', 'tag=a', '-p', '2', '--checkpoint-interval', '300ms'];
  const both = await Promise.all([deploy(...first), deploy(...first)]);
  const [{ id }, ...others] = await cluster.api.list();
  expect([others, both]).toMatchObject([[], Array(2).fill({ code: 0, stdout: `${id}\n` })]);
  expect(both.filter(({ stderr }) => stderr.includes('is already this version'))).toHaveLength(1);

  const saves = join(folder, 'saves');
  const schedule = ['--savepoint-every', '1s', '--savepoint-to', saves, '--savepoint-keep', '1'];
  expect(await deploy('--param', 'tag=b', ...schedule)).toMatchObject({ code: 0, stdout: `${id}\n` });
  expect(rows().at(-1).tag).toBe('b');
  expect(await cluster.api.status('live')).toMatchObject({ parallelism: 2, checkpointIntervalMs: 300, restarts: 0 });
  expect((await deploy('--dry-run', '--unset-param', 'tag', '--savepoint-every', 'off')).stderr).toMatch(
    /would be replaced in place.*differs: the param "tag"; --savepoint-every from 1 ?s to none/,
  );

  // It reads, gives a wrong row and throws only once the job manager that began the deploy is dead.
  const marker = join(folder, 'tried');
  const wrong = `ctx.emit({ n: -1 }); throw new Error('A bug');`;
  const hold = `await sleep(existsSync('${marker}-again') ? 0 : 1e6, appendFileSync('${marker}', '.'), { signal });`;
  writeFileSync(file, jobWith(wrong).replace('for (let n', `${hold} for (let n`));
  const failing = deploy();
  await cluster.until('the new version to run', () => readdirSync(folder).includes('tried'));
  await cluster.jobManager.kill();
  writeFileSync(`${marker}-again`, '');
  await cluster.jobManager.start();
  expect(await failing).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/old version\.\n.*A bug/) });
  expect(await cluster.run('status', id)).toMatch(/Scheduled savepoint +\S+saves[\s\S]*last deploy failed.*\n.*A bug/);
  await expectMoreRowsAndEachOnce();
  expect(readdirSync(join(saves, `scheduled-${id}`))).toHaveLength(1);

  const { location } = (await cluster.api.status(id)).lastCheckpoint;
  writeFileSync(file, jobWith());
  const submit = (...flags) => cluster.attempt('submit', file, '--param', ...flags);
  expect((await submit(`out=${out}`, '--from', location)).stderr).toContain(
    'taken with parallelism 2, and this job runs with 1',
  );
  expect((await submit(`out=${out}-twin`)).stderr).toContain('Another job named numbers has not ended');
  await cluster.run('remove', 'live');
  expect(readdirSync(join(cluster.storage, 'jobs'))).not.toContain(id);
}, 240_000);

it('rides out an outage of a sink, fails at the timeout of a longer one, and is resumed', async () => {
  const { folder, file, out, expectMoreRowsAndEachOnce } = scene();
  const away = join(folder, 'away');
  const id = await cluster.run(
    'deploy',
    file,
    '--name',
    'outage',
    '--param',
    `out=${out}`,
    '--checkpoint-interval',
    '300ms',
  );
  writeFileSync(away, '');
  await cluster.untilJob(id, 'four refusals', () => lines(readFileSync(away, 'utf8')).length >= 4);
  rmSync(away);
  await cluster.run('deploy', file, '--name', 'outage', '--outage-timeout', '1s');

  writeFileSync(away, '');
  const { failures } = await cluster.untilJob(id, 'the timeout', ({ state }) => state === 'failed');
  expect(failures.at(-1).message).toMatch(/Connection refused[\s\S]*--outage-timeout of 1 ?s/);
  rmSync(away);
  // A twin that waits for slots. The advice about it must keep the state of the job that is resumed.
  writeFileSync(join(folder, 'twin.js'), jobWith().replace("defineJob('numbers'", "defineJob('outage'"));
  const twin = await cluster.run('submit', join(folder, 'twin.js'), '--param', `out=${out}-twin`, '-p', '9');
  expect((await cluster.attempt('resume', id)).stderr).toContain(`run "sangam stop ${id}"`);
  await cluster.api.cancel(twin);
  await expectMoreRowsAndEachOnce();
}, 240_000);

it('takes a version whose input is idle, and rolls back one whose keys have changed', async () => {
  const { file, out, rows } = scene();
  const idle = jobWith().replace('sleep(20,', 'sleep(n < 20 ? 0 : 1e7,');
  const deploy = (code, ...flags) => {
    writeFileSync(file, code);
    return cluster.attempt('deploy', file, '--name', 'idle', '--param', `out=${out}`, ...flags);
  };
  await deploy(idle, '--checkpoint-interval', '300ms');
  await cluster.until('all rows', () => rows().length === 20);
  expect(await deploy(idle, '--param', 'tag=b')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('input is idle'),
  });
  const rekeyed = await deploy(idle.replace('n % 10', 'String(n)'));
  expect(rekeyed).toMatchObject({ code: 1, stderr: expect.stringMatching(/old version\.\n.*key function/) });
}, 240_000);

it('rolls back a version that never connects to a source which the old one was reading', async () => {
  const { file, out, expectMoreRowsAndEachOnce } = scene();
  const flags = ['--name', 'stalled', '--param', `out=${out}`, '--checkpoint-interval', '300ms'];
  await cluster.run('deploy', file, ...flags);
  writeFileSync(file, jobWith().replace('sleep(20,', 'sleep(1e7,'));
  expect(await cluster.attempt('deploy', file, ...flags, '--deploy-timeout', '12s')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/old version\.\n.*no record from "numbers"/),
  });
  await expectMoreRowsAndEachOnce();
}, 240_000);

it('refuses half a schedule of savepoints', async () => {
  const { file, out } = scene();
  const result = await sangam(['run', file, '--param', `out=${out}`, '--savepoint-every', '1h']);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('--savepoint-to') });
});
