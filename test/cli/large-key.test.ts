import { expect, it } from 'vitest';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { lines } from './harness.ts';

const JOB = `import { count, defineJob, fromElements, tumbling } from 'sangam';
  export default defineJob('sizes', (job) => {
    const windowed = job
      .source('in', fromElements(['small', ...Array(40).fill('hot')]), { timestamp: () => 0 })
      .map((key) => ({ key, text: 'x'.repeat(key === 'hot' ? 2 ** 20 : 1) }))
      .keyBy(({ key }) => key)
      .window(tumbling('1m'));
    if (job.params.aggregate) windowed.aggregate({ rows: count() }).map(({ key, rows }) => key + rows).print();
    else (job.params.skip ? windowed.skipOversizedKeys() : windowed).apply((rows, { key }) => key + rows.length).print();
  });`;

it('goes on past a key that is too large by each cure that the error gives', async () => {
  const cwd = scratchFolder({ 'job.ts': JOB });
  const run = (stateDir, ...flags) => sangam(['run', 'job.ts', '--state-dir', stateDir, ...flags], { cwd });

  const failed = await run('first', '--state-memory', '32mb');
  expect(failed.code).toBe(1);
  expect(failed.stderr).toMatch(/one window of the key 'hot' passed 16 MB.*aggregate\(\).*skipOversizedKeys\(\)/s);
  const raised = await run('first', .../--state-memory \d+mb/.exec(failed.stderr)[0].split(' '));
  expect([raised.code, lines(raised.stdout).sort()]).toEqual([0, ['hot40', 'small1']]);

  const skipped = await run('second', '--state-memory', '32mb', '--param', 'skip=yes');
  expect([skipped.code, lines(skipped.stdout)]).toEqual([0, ['small1']]);
  expect(skipped.stderr).toMatch(/warning: .*has skipped 1 window .* the key 'hot'/);

  const aggregated = await run('third', '--state-memory', '32mb', '--param', 'aggregate=yes');
  expect([aggregated.code, lines(aggregated.stdout).sort()]).toEqual([0, ['hot40', 'small1']]);
});
