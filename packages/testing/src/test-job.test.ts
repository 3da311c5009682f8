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
