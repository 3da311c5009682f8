import { readdirSync } from 'node:fs';
import { isRunning } from '@sangam/storage';
import { describe, expect, it } from 'vitest';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';

const IMPORTS = "import { defineJob, fromElements, fromMySql, secret } from 'sangam';";

/** The body begins on line 3. */
const folderWith = (body) =>
  scratchFolder({ 'job.ts': `${IMPORTS}\nexport default defineJob('job', (job) => {\n${body}\n});\n` });
const run = (body, args = [], env = {}) => sangam(['run', 'job.ts', ...args], { cwd: folderWith(body), env });

/** A job whose one record is shuffled, and then meets the statement in one of the slots. */
const meeting = (statement) => `job.source('in', fromElements(['x'])).keyBy((x) => x).process({ record(x, ctx) {
  ${statement}
} }).print();`;

describe('a slot that goes wrong again and again fails its job, with the cause and not the links that broke', () => {
  it.each([
    [
      'throws',
      "throw new Error('no ' + x);",
      [],
      /no x[\s\S]*at job\.ts:4:\d+\n {2}4 \| throw new Error\('no ' \+ x\);/,
    ],
    ['exits', 'process.exit(3);', [], /The slot of subtask \d exited with code 3/],
    ['loops', 'for (;;);', ['--slot-timeout', '2s'], /gave no heartbeat for 2000 ms/],
    [
      'leaks',
      'for (const all = []; ; ) all.push(Array(4e6).fill(0.5));',
      ['--state-memory', '1mb'],
      /out of memory at its limit of 514 MiB/,
    ],
    [
      'leaks buffers, which its heap does not limit',
      'globalThis.kept = Buffer.alloc(400e6, 1); for (const end = Date.now() + 1100; Date.now() < end; );',
      ['--state-memory', '1mb', '--memory', '512mb'],
      /grew past its share of 384.0 MB/,
    ],
  ])('when it %s', async (_, statement, args, cause) => {
    const { code, stderr } = await run(meeting(statement), ['--parallelism', '2', ...args]);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toContain('lost its link');
    expect(code).toBe(1);
  });
});

it('refuses a state budget beyond its memory, and lowers the default one', async () => {
  const body = "job.source('in', fromElements([1])).print();";
  const refused = await run(body, ['--memory', '1gb', '--state-memory', '200gb']);
  expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('The job cannot fit') });
  const [, cure] = /Give --state-memory (\w+)/.exec(refused.stderr);
  const cured = await run(body, ['--memory', '1gb', '--state-memory', cure]);
  expect(cured).toMatchObject({ code: 0, stdout: '1\n', stderr: expect.not.stringContaining('warning') });
  const lowered = await run(body, ['--memory', '640mb']);
  expect(lowered).toMatchObject({ code: 0, stdout: '1\n', stderr: expect.stringContaining('lowered to 129.0 MB') });
});

it('refuses a job that builds another graph on the worker', async () => {
  const { code, stderr } = await run("job.source('in-' + process.pid, fromElements([1])).print();");
  expect(stderr).toMatch(/builds another graph.*"in-\d+" differs/);
  expect(code).toBe(1);
});

it("keeps the cluster's token from a job, and a secret from its errors", async () => {
  const body = `job.source('users', fromMySql({ url: secret('DB_URL'), query: 'select 1' })).print();
    if (process.send) setImmediate(() => { throw new Error(process.env.DB_URL + ' and ' + process.env.SANGAM_TOKEN); });`;
  const { stderr } = await run(body, [], { DB_URL: 'not a url: hunter2', SANGAM_TOKEN: 'the-token' });
  expect(stderr).toMatch(/nothing caught: <secret DB_URL> and undefined\n {2}at job\.ts:4:/);
  expect(stderr).not.toContain('hunter2');
});

it('prints whole lines from several slots, and all of them before it ends', async () => {
  const body = `job.source('in', fromElements(Array.from({ length: 60 }, (_, n) => n))).keyBy((n) => n)
    .process({ record: (n, ctx) => ctx.emit(String(n).padStart(2, '0').repeat(50_000)) }).print();`;
  const { code, stdout } = await run(body, ['--parallelism', '2']);
  const lines = stdout.trimEnd().split('\n').sort();
  expect(lines.map((line, n) => line === String(n).padStart(2, '0').repeat(50_000))).toEqual(Array(60).fill(true));
  expect(code).toBe(0);
});

it('ends a spinning slot when its worker is killed, and removes its folder', async () => {
  const data = scratchFolder();
  const cwd = folderWith(meeting("require('node:fs').writeSync(1, process.pid + '\\n'); for (;;);"));
  const command = await startSangam(['run', 'job.ts', '--data-dir', data, '--state-dir', 'state'], { cwd });
  const slot = Number(
    await waitFor('the slot to spin', () => command.stdout() || undefined, { details: command.stderr }),
  );
  expect(readdirSync(data)).toEqual([expect.stringMatching(/^sangam-slot-/)]);
  command.kill('SIGKILL');
  await waitFor('the slot to end', () => !isRunning(slot));
  expect(readdirSync(data)).toEqual([]);
});
