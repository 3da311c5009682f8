export { type JobManager, type JobManagerOptions, startJobManager } from './job-manager.ts';
export { Leadership } from './leadership.ts';
export { checkResumable, listStoredJobs, type StoredJobSummary } from './stored-jobs.ts';
