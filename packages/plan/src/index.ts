export * from './describe-job.ts';
export * from './fit-state.ts';
export * from './graph.ts';
export * from './job-bundle.ts';
export * from './plan.ts';
