import { defineJob, type Job } from 'sangam';
import { testJob } from 'sangam/testing';
import { onTestFinished } from 'vitest';

/** Starts a job in the harness, and closes it when the current test ends. */
export async function start(describe: (job: Job) => void, options?: Parameters<typeof testJob>[1]) {
  const test = await testJob(defineJob('test', describe), options);
  onTestFinished(() => test.close());
  return { test, values: (sink = 'rows') => test.output(sink).map(({ value }) => value) };
}

export const event = (id: string, ts: number, key: unknown = 'a') => ({ id, ts, key });
