import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Cluster } from '../../tools/cluster.ts';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { lines } from './harness.ts';

const FILES = {
  'app/node_modules/@acme/drivers/package.json': '{}',
  'app/node_modules/plugins/package.json': '{}',
  'app/node_modules/@acme/drivers/index.js':
    "exports.load = (name) => name && require('not-installed'); exports.n = 1;",
  'app/node_modules/plugins/index.js': "module.exports = require(['.', 'two.js'].join('/'));",
  'app/node_modules/plugins/two.js': 'module.exports = 2;',
  'app/node_modules/modern/package.json': '{ "type": "module" }',
  'app/node_modules/modern/index.js': 'export default 3; export const four = 4;',
  'app/package.json': '{ "type": "module" }',
  'app/job.ts': `import { setTimeout as sleep } from 'node:timers/promises';
    import { n } from '@acme/drivers';
    import two from 'plugins';
    import { defineJob, defineSource } from 'sangam';
    export default defineJob('packages', (job) => {
      const ticks = defineSource({
        bounded: !job.params.endless,
        async *read(_split, position = 0, signal) {
          do yield await sleep(20, { records: [position], position: ++position }, { signal });
          while (job.params.endless);
        },
      });
      job.source('in', ticks).map(() => [n, two].join()).print();
    });`,
  'app/modern.ts': `import three, { four } from 'modern';
    import { defineJob, fromElements } from 'sangam';
    export default defineJob('modern', (job) => job.source('in', fromElements([three + four])).print());`,
};

const BOTH = ['--external', 'plugins', '--external', '@acme/drivers'];

it('names each package that cannot be bundled, until the job runs from another folder', async () => {
  const cwd = scratchFolder(FILES);
  const flags = [];
  for (const name of ['@acme/drivers', 'plugins']) {
    const { code, stderr } = await sangam(['run', 'app/job.ts', ...flags], { cwd });
    expect([code, stderr]).toEqual([1, expect.stringContaining(`pass --external ${name},`)]);
    flags.push('--external', name);
  }
  expect(await sangam(['run', 'app/job.ts', ...flags], { cwd })).toMatchObject({ code: 0, stdout: '1,2\n' });

  rmSync(join(cwd, 'app/node_modules/plugins'), { recursive: true });
  expect((await sangam(['plan', 'app/job.ts', ...flags], { cwd })).stderr).toMatch(
    /"plugins" was left out of the bundle with --external, and is not installed here\. Install it .*app/,
  );
});

it.runIf(process.features.require_module)('leaves out an ES module, and keeps its default export', async () => {
  const result = await sangam(['run', 'app/modern.ts', '--external', 'modern'], { cwd: scratchFolder(FILES) });
  expect(result).toMatchObject({ code: 0, stdout: '7\n' });
});

it.each(['./local.ts', 'knex/lib', 'a,b', 'sangam'])('refuses --external %s', async (name) => {
  expect(await sangam(['plan', 'job.ts', '--external', name])).toMatchObject({ code: 2 });
});

it('keeps the packages that a deployed job leaves out', async () => {
  const cluster = await Cluster.start({ workers: 1 });
  onTestFinished(() => cluster.close());
  const job = [join(scratchFolder(FILES), 'app/job.ts'), '--param', 'endless=yes', '--checkpoint-interval', '200ms'];
  await expect(cluster.run('deploy', ...job)).rejects.toThrow('pass --external @acme/drivers');
  const id = await cluster.run('deploy', ...job, ...BOTH);
  expect(await cluster.run('deploy', ...job, '--param', 'version=2')).toBe(id);
  expect(new Set(lines(cluster.workers[0].process.stdout()))).toEqual(new Set(['1,2']));
  await expect(cluster.run('deploy', ...job, '--external', 'off')).rejects.toThrow('pass --external @acme/drivers');
});
