export type { Output } from './test-connectors.ts';
export { type TestJob, type TestJobOptions, testJob } from './test-job.ts';
