import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { sangam, scratchFolder, startProgram } from '../../tools/command.ts';
import { JOIN_FILES, lines } from './harness.ts';

const TIMEOUT_MS = 400_000;

/** As from a user's own shell, not from inside this repository's `npm test`. */
const env = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(package|lifecycle|config_local_prefix)/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH.split(':')
    .filter((directory) => !directory.startsWith(ROOT))
    .join(':'),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_loglevel: 'warn',
};

async function succeed(cwd: string, program: string, ...args: string[]) {
  const result = await startProgram(program, args, { cwd, env }).exited;
  expect(result.code, `${result.stdout}${result.stderr}`).toBe(0);
  return result;
}

async function install(source: string): Promise<string> {
  const folder = scratchFolder({ 'package.json': '{ "allowScripts": { "esbuild": false } }' });
  await succeed(folder, 'npm', 'install', source);
  const command = join(folder, 'node_modules/.bin/sangam');
  const { stdout } = await succeed(scratchFolder(JOIN_FILES), command, 'run', 'job.ts', '--parallelism', '2');
  expect(lines(stdout).sort()).toEqual(['a 500', 'b 3000']);
  return command;
}

it(
  'installs from npm pack, and its sangam init gives a project that runs, passes its test and has types',
  async () => {
    const destination = scratchFolder();
    const packed = await succeed(ROOT, 'npm', 'pack', '--pack-destination', destination);
    const command = await install(join(destination, lines(packed.stdout).at(-1)));
    expect(readFileSync(join(command, '../../sangam/dist/THIRD-PARTY-LICENSES.txt'), 'utf8')).toMatch(
      /== zod [\s\S]*MIT/,
    );

    await succeed(destination, command, 'init', 'My Join');
    const project = join(destination, 'My Join');
    expect((await succeed(project, 'npm', 'install')).stderr).toBe('');
    expect(lines((await succeed(project, 'npm', 'start', '--silent')).stdout).sort()).toEqual([
      '{"order":"o-1","total":25,"paidBy":"card"}',
      '{"order":"o-2","total":80.5,"paidBy":"transfer"}',
      '{"order":"o-3","total":12,"paidBy":null}',
      '{"order":"o-4","total":199,"paidBy":null}',
      '{"order":"o-5","total":42,"paidBy":"card"}',
    ]);
    expect((await succeed(project, 'npm', 'test')).stdout).toMatch(/pass 2\b/);
    await succeed(project, 'npx', 'tsc', '--skipLibCheck', 'false');

    // The types are real: the missing side of an outer join must be handled.
    const job = join(project, 'job.ts');
    writeFileSync(job, readFileSync(job, 'utf8').replace('payment?.method', 'payment.method'));
    const check = await startProgram('npm', ['run', 'check'], { cwd: project, env }).exited;
    expect(check.stdout).toContain("'payment' is possibly 'null'");
  },
  TIMEOUT_MS,
);

it(
  'installs from a git URL',
  async () => {
    // A repository of the working tree, so that changes are tested before they are committed.
    const repository = scratchFolder();
    const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    for (const file of files.split('\0').filter((name) => name !== '' && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, file), join(repository, file));
    }
    await succeed(repository, 'git', 'init');
    await succeed(repository, 'git', 'add', '--all');
    await succeed(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '-m',
      'Copy',
    );
    await install(`git+file://${repository}`);
  },
  TIMEOUT_MS,
);

it('sangam init overwrites nothing', async () => {
  const taken = scratchFolder({ 'job.ts': 'mine' });
  expect(await sangam(['init'], { cwd: taken })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already has job.ts'),
  });
  expect(existsSync(join(taken, 'package.json'))).toBe(false);

  const existing = scratchFolder({ 'package.json': '{}', 'README.md': 'mine' });
  expect(await sangam(['init'], { cwd: existing })).toMatchObject({ code: 0 });
  const read = (name) => readFileSync(join(existing, name), 'utf8');
  expect([read('package.json'), read('README.md'), read('job.ts')]).toEqual([
    '{}',
    'mine',
    expect.stringContaining('defineJob'),
  ]);
});
