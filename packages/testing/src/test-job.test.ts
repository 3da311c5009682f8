import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineJob, fromElements } from 'sangam';
import { expect, it } from 'vitest';
import { testJob } from './test-job.ts';

it('rejects a call that is under way when the job is closed', async () => {
  let onStuck = () => {};
  const stuck = new Promise<void>((resolve) => {
    onStuck = resolve;
  });
  const test = await testJob(
    defineJob('stuck', (job) => {
      job
        .source('in', fromElements([0]))
        .process({ record() {}, close: () => new Promise(() => onStuck()) })
        .print();
    }),
  );
  const refused = expect(test.end()).rejects.toThrow('This test job has been closed.');
  await stuck;
  await test.close();
  await refused;
});

it('lets timers run while a generator never ends, so that a test can time out and close it', async () => {
  const test = await testJob(
    defineJob('endless', (job) => {
      job
        .source('in', fromElements([0]))
        .flatMap(function* () {
          for (;;) yield 0;
        })
        .filter(() => false)
        .print();
    }),
  );
  const refused = expect(test.push('in', 0)).rejects.toThrow('This test job has been closed.');
  await nextTurn();
  await nextTurn();
  await test.close();
  await refused;
});
