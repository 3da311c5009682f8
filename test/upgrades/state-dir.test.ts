import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sangam, startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';
import { committedRows, expectGatedRows, GATED_JOB, JOIN_FILES, project } from '../cli/harness.ts';

it('lets a run go on when others are refused its state directory, and refuses a backup of it afterwards', async () => {
  const folder = project({
    'job.js': GATED_JOB,
    'renamed.js': GATED_JOB.replace("name('count')", "name('other')"),
    ...JOIN_FILES,
  });
  const at = (name) => join(folder.cwd, name);
  const run = (file, ...flags) => ['run', file, '--state-dir', 'state', '--checkpoint-interval', '100ms', ...flags];
  const first = await startSangam(run('job.js'), folder);
  await waitFor('a commit', () => committedRows(at('out')).length === 100, { details: first.stderr });
  const refusals = await Promise.all([sangam(run('job.ts'), folder), sangam(run('renamed.js'), folder)]);
  expect(refusals).toMatchObject([
    { code: 1, stderr: expect.stringContaining('another job, "gated"') },
    { code: 1, stderr: expect.stringContaining('no longer in the job') },
  ]);
  first.kill('SIGTERM');
  expect(await first.exited).toMatchObject({ code: 0, stderr: expect.stringContaining('Job gated stopped') });

  cpSync(at('state'), at('backup'), { recursive: true });
  writeFileSync(at('go'), '');
  expect(await sangam(run('job.js'), folder)).toMatchObject({ code: 0 });
  rmSync(at('state'), { recursive: true });
  cpSync(at('backup'), at('state'), { recursive: true });
  expect(await sangam(run('job.js'), folder)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/would repeat rows.*backup.*--allow-replay/s),
  });
  expectGatedRows(at('out'), 200);

  const from = join('state', 'jobs', readdirSync(at('state/jobs'))[0]);
  expect(await sangam(['run', 'job.js', '--from', from, '--allow-replay'], folder)).toMatchObject({ code: 0 });
  expect(committedRows(at('out'))).toHaveLength(300);
});
