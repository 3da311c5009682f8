import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { sangam, scratchFolder, startProgram } from '../../tools/command.ts';
import { lines } from '../cli/harness.ts';
import { brokenLinksOf, pagesIn } from '../docs/pages.ts';
import { APPLICATION, APPLICATION_PACKAGES } from './application.ts';
import { commandIn, env, install, succeed, TIMEOUT_MS } from './install.ts';

let application: string;
let installed: string;

beforeAll(async () => {
  const destination = scratchFolder();
  const packed = await succeed(ROOT, 'npm', 'pack', '--pack-destination', destination);
  application = await install([join(destination, lines(packed.stdout).at(-1)), ...APPLICATION_PACKAGES], APPLICATION);
  installed = join(application, 'node_modules/sangam');
}, TIMEOUT_MS);

it(
  'has types for TypeScript 5 with CommonJS, and works under Jest and from code',
  async () => {
    await succeed(application, 'npx', 'tsc');
    await succeed(application, 'npx', 'tsc', '--noEmit', '--module', 'nodenext', '--skipLibCheck');
    expect((await succeed(application, 'npx', 'jest')).stderr).toMatch(/Tests: +1 passed/);
    expect(lines((await succeed(application, 'node', 'out/main.js')).stdout)).toEqual([
      'A 2',
      '{"state":"finished","rowsIn":2,"rowsOut":1,"late":0,"bad":1}',
    ]);
  },
  TIMEOUT_MS,
);

it('names the flag for a job that imports knex, which then runs', async () => {
  const failed = await startProgram(commandIn(application), ['run', 'knex-job.ts'], { cwd: application, env }).exited;
  expect(failed.code).toBe(1);
  const cure = /pass (--external knex),/.exec(failed.stderr)[1].split(' ');
  const { stdout } = await succeed(application, commandIn(application), 'run', 'knex-job.ts', ...cure);
  expect(stdout).toBe('select * from "users" where "id" = 7\n');
});

it('has the manual, with no dead link', () => {
  expect(pagesIn('docs', 'examples').flatMap((page) => brokenLinksOf(page, installed))).toEqual([]);
  expect(existsSync(join(installed, 'README.md'))).toBe(true);
});

it('has source maps that lead to its TypeScript', async () => {
  const program = "import('sangam').then(({ tumbling }) => tumbling('soon')).catch(({ stack }) => console.log(stack))";
  const { stdout } = await succeed(application, 'node', '--enable-source-maps', '-e', program);
  expect(stdout).toMatch(/packages\/api\/src\/windows\.ts:\d+/);
});

it('holds a copy of no library that speaks to the network', () => {
  const licences = readFileSync(join(installed, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
  expect([...licences.matchAll(/^== (\S+)/gm)].map(([, name]) => name)).toEqual(['commander', 'nanotar', 'zod']);
  expect(licences).toMatch(/== zod [\s\S]*MIT/);
});

it(
  'gives, with sangam init, a project that runs, passes its test and has types',
  async () => {
    const [destination, command] = [scratchFolder(), commandIn(application)];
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

    expect(existsSync(join(project, 'node_modules/sangam/docs/images/dashboard.png'))).toBe(true);

    // The types are real: the missing side of an outer join must be handled.
    const job = join(project, 'job.ts');
    writeFileSync(job, readFileSync(job, 'utf8').replace('payment?.method', 'payment.method'));
    const check = await startProgram('npm', ['run', 'check'], { cwd: project, env }).exited;
    expect(check.stdout).toContain("'payment' is possibly 'null'");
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
