// What the engine's other packages take from the API. Users get index.ts.
export type * from './connectors/description.ts';
export * from './connectors/internal.ts';
export * from './describe-value.ts';
export * from './duration.ts';
export * from './errors.ts';
export type * from './graph/nodes.ts';
export { buildJob, isJobDefinition, type JobDefinition } from './job.ts';
export { BUNDLE_NAME, buildBundledJob } from './job-bundle.ts';
export type * from './json.ts';
export type * from './user-function.ts';
