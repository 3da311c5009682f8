export { type JobManager, type JobManagerOptions, startJobManager } from './job-manager.ts';
export { Leadership } from './leadership.ts';
