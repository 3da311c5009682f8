/** An application that was there before Sangam: CommonJS, TypeScript 5, Jest, valibot and knex. */
export const APPLICATION_PACKAGES = ['typescript@5', 'jest@30', 'valibot@1', 'knex@3', '@types/node@20'];

export const APPLICATION = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { module: 'commonjs', target: 'es2022', strict: true, esModuleInterop: true, outDir: 'out' },
    include: ['src'],
  }),
  'src/job.ts': `import { count, defineJob, fromFile, tumbling } from 'sangam';
    import * as v from 'valibot';

    const View = v.object({ page: v.string(), at: v.number(), seen: v.optional(v.date()) });

    export default defineJob('views', (job) => {
      const views = job.source('views', fromFile('views.jsonl', { schema: View }), {
        timestamp: (view) => view.at,
        onBadRecord: 'skip',
      });
      const rows = views.keyBy((view) => view.page).window(tumbling('1m')).aggregate({ views: count() });
      rows.map((row) => row.key.toUpperCase() + ' ' + row.views).print();
      // @ts-expect-error The types are real.
      views.filter((view) => view.user).print('users');
    });`,
  'src/main.ts': `import { runJob, type RunSummary } from 'sangam/run';
    import type { TestJob } from 'sangam/testing';

    export type Restart = TestJob['restart'];
    runJob('src/job.ts').then((summary: RunSummary) => console.log(JSON.stringify(summary)));`,
  'views.jsonl': '{"page":"a","at":1700000000000}\n{"page":7,"at":1700000000000}\n{"page":"a","at":1700000000001}\n',
  'job.test.js': `const { testJob } = require('sangam/testing');
    const job = require('./out/job').default;

    test('counts views through RocksDB and a restart', async () => {
      const run = await testJob(job, { stateMemory: '64kb', parallelism: 2 });
      const views = Array.from({ length: 3000 }, (_, n) => ({ page: 'p' + (n % 1500), at: n, seen: new Date(n) }));
      await run.push('views', ...views);
      await run.restart({ parallelism: 1 });
      await run.end();
      const rows = run.output('print').map(({ value }) => value);
      await run.close();
      expect(rows.sort()).toEqual(views.slice(0, 1500).map(({ page }) => page.toUpperCase() + ' 2').sort());
    }, 100_000);`,
  'knex-job.ts': `import knex from 'knex';
    import { defineJob, fromElements } from 'sangam';

    const database = knex({ client: 'pg' });
    export default defineJob('queries', (job) => {
      job.source('ids', fromElements([7])).map((id) => database('users').where({ id }).toString()).print();
    });`,
};
