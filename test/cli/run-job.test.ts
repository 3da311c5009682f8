import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runJob } from 'sangam/run';
import { beforeAll, expect, it } from 'vitest';
import { DIST } from '../../tools/build/layout.ts';
import { builtCommand, scratchFolder, startProgram } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';
import { committedRows, expectGatedRows, GATED_JOB, isAlive, project } from './harness.ts';

beforeAll(builtCommand);

const NO_ROWS = { rowsIn: 0, rowsOut: 0, late: 0, bad: 0 };

function gated() {
  const folder = scratchFolder({ 'job.ts': GATED_JOB });
  const out = join(folder, 'out');
  const options = { params: { out }, stateDir: join(folder, 'state'), checkpointInterval: 100 };
  const halfDone = () => waitFor('the first half', () => existsSync(out) && committedRows(out).length === 100);
  return { folder, file: join(folder, 'job.ts'), out, options, halfDone };
}

it('stops with a checkpoint when aborted, resumes by the same call, and then has nothing left to do', async () => {
  const { folder, file, out, options, halfDone } = gated();
  const stop = new AbortController();
  const first = runJob(pathToFileURL(file), { ...options, parallelism: 2, stateMemory: 2 ** 24, signal: stop.signal });
  await Promise.race([first, halfDone()]);
  stop.abort();
  expect(await first).toEqual({ ...NO_ROWS, state: 'stopped', rowsIn: 100, rowsOut: 100 });

  writeFileSync(join(folder, 'go'), '');
  expect(await runJob(file, options)).toEqual({ ...NO_ROWS, state: 'finished', rowsIn: 100, rowsOut: 100 });
  expect(await runJob(file, options)).toEqual({ ...NO_ROWS, state: 'finished' });
  expectGatedRows(out, 200);
});

it('stops a job that is aborted as it starts, and starts none that is aborted already', async () => {
  const { folder, file, out, options } = gated();
  expect(await runJob(file, { ...options, signal: AbortSignal.abort() })).toEqual({ ...NO_ROWS, state: 'stopped' });
  expect(existsSync(options.stateDir)).toBe(false);

  const stop = new AbortController();
  const run = runJob(file, { ...options, signal: stop.signal });
  stop.abort();
  expect(await run).toMatchObject({ state: 'stopped' });
  writeFileSync(join(folder, 'go'), '');
  await runJob(file, options);
  expectGatedRows(out, 200);
});

it('leaves no process behind when its caller is killed', async () => {
  const { file, options, halfDone } = gated();
  const { env, pids } = project({});
  const call = `import(${JSON.stringify(join(DIST, 'run.js'))}).then((it) => it.runJob(...${JSON.stringify([file, options])}))`;
  const caller = startProgram(process.execPath, ['-e', call], { env });
  await halfDone();
  caller.child.kill('SIGKILL');
  await waitFor('the job to end', () => !pids().some(isAlive));
  expect(pids().length).toBeGreaterThanOrEqual(3);
});

it.each([
  ['a function that throws', "throw new Error('no ' + n)", 'SANGAM_USER_FUNCTION', /no 1[\s\S]*job\.ts:3/],
  ['a syntax error', 'return (', 'SANGAM_INVALID_JOB', /job\.ts:3/],
])("rejects with the job's error for %s", async (_, body, code, message) => {
  const folder = scratchFolder({
    'job.ts': `import { defineJob, fromElements } from 'sangam';
      export default defineJob('broken', (job) => job.source('in', fromElements([1]))
        .map((n) => { ${body} }).print());`,
  });
  await expect(runJob(join(folder, 'job.ts'))).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

it('rejects when the job file ends the process', async () => {
  const folder = scratchFolder({ 'job.ts': 'process.exit(0);' });
  await expect(runJob(join(folder, 'job.ts'))).rejects.toThrow('ended with the exit code 0 before the job did');
});

it.each([
  [{ statedir: 'x' }, /no option "statedir".*stateDir/],
  [{ parallelism: 0 }, /--parallelism.*Give a whole number from 1/],
  [{ params: { limits: {} } }, /The param limits must be text/],
  [{ allowReplay: 'no' }, /must be true or false/],
])('refuses the options %j', async (options, message) => {
  await expect(runJob('job.ts', options)).rejects.toMatchObject({
    code: 'SANGAM_USAGE',
    message: expect.stringMatching(message),
  });
});
