// Every `ts` block of the manual is type-checked, and is either a job file or a script.
// - A block whose fence has title="name" is saved under that name, for the page's other blocks to import or read.
// - A job is run by the command. One that needs a service or never ends is only built.
// - A block titled "output" is what the `ts` block before it must print, in any order.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildJob } from '@sangam/api';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { sangam, startProgram } from '../../tools/command.ts';
import { typeErrorsIn } from '../support/compiler.ts';
import { pagesIn } from './pages.ts';

/** Inside the checkout, so that blocks find its packages. */
const WORK = join(ROOT, '.cache', `docs-${process.pid}`);
const SERVICES = ['kafka', 'mysql', 'postgres', 'socket'];

const pages = pagesIn('docs').map((page) => ({ ...page, folder: join(WORK, page.path) }));
const fileOf = (folder, block) => join(folder, block.title ?? `line-${block.line}.ts`);

const programs = pages.flatMap(({ path, folder, blocks }) =>
  blocks.flatMap((block, index) => {
    if (block.language !== 'ts') return [];
    const following = blocks.slice(index + 1).find(({ language, title }) => language === 'ts' || title === 'output');
    const output = following?.title === 'output' ? following.text : undefined;
    return { place: `${path}:${block.line}`, folder, file: fileOf(folder, block), text: block.text, output };
  }),
);

beforeAll(() => {
  for (const { folder, blocks } of pages) {
    mkdirSync(folder, { recursive: true });
    symlinkSync(join(ROOT, 'examples'), join(folder, 'examples'));
    for (const block of blocks.filter(({ language, title }) => language === 'ts' || title !== undefined)) {
      mkdirSync(dirname(fileOf(folder, block)), { recursive: true });
      writeFileSync(fileOf(folder, block), block.text);
    }
  }
  const tsconfig = { extends: join(ROOT, 'tsconfig.json'), include: ['.', join(ROOT, 'packages')] };
  writeFileSync(join(WORK, 'tsconfig.json'), JSON.stringify(tsconfig));
});

afterAll(() => rmSync(WORK, { recursive: true, force: true }));

const linesOf = (text) => text.trimEnd().split('\n').sort();

function expectSuccess({ code, stdout, stderr }, output) {
  expect(code, `${stdout}${stderr}`).toBe(0);
  if (output !== undefined) expect(linesOf(stdout)).toEqual(linesOf(output));
}

function runsAlone({ nodes }) {
  const connectors = nodes.flatMap(({ operation }) => operation.connector ?? []);
  return connectors.every(({ system, bounded }) => bounded !== false && !SERVICES.includes(system));
}

describe('the TypeScript in the manual', () => {
  const isJob = ({ text }) => /^export default defineJob\(/m.test(text);

  it('type-checks', async () => {
    expect(await typeErrorsIn(programs.map(({ file }) => file))).toEqual([]);
  });

  it.each(programs.filter(isJob))('is a working job at $place', async ({ file, folder, output }) => {
    const job = buildJob((await import(file)).default, {});
    if (runsAlone(job)) expectSuccess(await sangam(['run', file], { cwd: folder }), output);
    else expect(output, 'Output is shown for a job that this test cannot run').toBeUndefined();
  });

  it.each(programs.filter((program) => !isJob(program)))(
    'is a working script at $place',
    async ({ file, folder, output }) => {
      const tsx = join(ROOT, 'node_modules/.bin/tsx');
      const script = startProgram(tsx, ['--tsconfig', join(WORK, 'tsconfig.json'), file], { cwd: folder });
      expectSuccess(await script.exited, output);
    },
  );
});
