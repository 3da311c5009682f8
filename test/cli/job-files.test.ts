import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { JOIN_FILES, lines } from './harness.ts';

/** Loads a job whose name is worked out as it loads. */
async function nameOf(file: string, files: Record<string, string>): Promise<string> {
  const { stdout, stderr } = await sangam(['plan', file, '--json'], { cwd: scratchFolder(files) });
  expect(stderr).toBe('');
  return JSON.parse(stdout).name;
}

const BODY = "(job) => { job.source('a', fromElements([1])).print(); }";
const esm = (name: string) =>
  `import { defineJob, fromElements } from 'sangam';\nexport default defineJob(${name}, ${BODY});`;

describe('a job file', () => {
  it.each(['module.exports', 'exports.default'])('may be CommonJS that sets %s', async (target) => {
    const source = `#!/usr/bin/env node\nconst { defineJob, fromElements } = require('sangam');
      ${target} = defineJob(require('node:path').basename(__filename) + require('zod').z.string().parse('!'), ${BODY});`;
    expect(await nameOf('job.cjs', { 'job.cjs': source })).toBe('job.cjs!');
  });

  it('imports files and packages, each of which knows its own place, also in a slot', async () => {
    const cwd = scratchFolder({
      'jobs/job.mts': `import { defineJob, fromElements } from 'sangam';
        import settings from './settings.json';
        import { url } from './lib/place.js';
        import folder from 'placed';
        console.log('loading');
        export default defineJob('places', (job) => {
          job.source('a', fromElements([url, folder, __dirname, settings.word])).print();
        });`,
      'jobs/settings.json': '{ "word": "json" }',
      'jobs/lib/place.ts': `import { fileURLToPath } from 'node:url';
        const __filename = fileURLToPath(import.meta.url);
        export const url: string = __filename && import.meta.url;`,
      'node_modules/placed/index.js': "'use strict';\nmodule.exports = (function () { return this; })() ?? __dirname;",
    });
    const { stdout } = await sangam(['run', 'jobs/job.mts'], { cwd });
    expect(lines(stdout).filter((line) => line !== 'loading')).toEqual([
      pathToFileURL(join(cwd, 'jobs/lib/place.ts')).href,
      join(cwd, 'node_modules/placed'),
      join(cwd, 'jobs'),
      'json',
    ]);
  });

  it('may import a native addon', async () => {
    const addon = JSON.stringify(createRequire(import.meta.url).resolve('@node-rs/crc32'));
    const source = `import { crc32 } from ${addon};\n${esm("crc32('123456789').toString(16)")}`;
    expect(await nameOf('job.ts', { 'job.ts': source })).toBe('cbf43926');
  });

  it('gets the zod that is installed beside it', async () => {
    const files = {
      'job.js': `import { z } from 'zod';\n${esm('z')}`,
      'node_modules/zod/index.js': "exports.z = 'own';",
    };
    expect(await nameOf('job.js', files)).toBe('own');
  });

  it("gets zod's translations when it asks for them", async () => {
    const source = `import { z } from 'zod';\nz.config(z.locales.de());\n${esm('z.string().safeParse(1).error.issues[0].message')}`;
    expect(await nameOf('job.ts', { 'job.ts': source })).toContain('Ungültige Eingabe');
  });

  it('can neither keep the command alive nor write among its results', async () => {
    const cwd = scratchFolder({ 'job.ts': `setInterval(() => {}, 1000);\nconsole.log('hello');\n${esm("'noisy'")}` });
    const { code, stdout, stderr } = await sangam(['plan', 'job.ts', '--json'], { cwd });
    expect({ code, name: JSON.parse(stdout).name, stderr }).toEqual({ code: 0, name: 'noisy', stderr: 'hello\n' });
  });
});

it('sangam plan shows operators, chains, exchanges and subtasks', async () => {
  const { stdout } = await sangam(['plan', 'job.ts', '--parallelism', '2'], { cwd: scratchFolder(JOIN_FILES) });
  expect(stdout).toMatchInlineSnapshot(`
    "Job pairs: 4 operators, 3 chains, 2 exchanges, parallelism 2

    Chain 1, 2 subtasks
      left  source: left.jsonl, bounded, unsorted

    Chain 2, 2 subtasks
      right  source: right.jsonl, bounded, unsorted

    Chain 3, 2 subtasks
      <- left   hash exchange from chain 1, left input
      <- right  hash exchange from chain 2, right input
      match     inner interval join, from 0s to 5s
      print     sink: standard output, at-least-once

    Each slot runs one subtask of every chain
      subtask 0  key groups 0 to 63
      subtask 1  key groups 64 to 127
    "
  `);
});
