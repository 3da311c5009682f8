// What the engine's other packages take from the API. Users get index.ts.

export { invalidJob } from './checks.ts';
export type * from './connectors/description.ts';
export * from './connectors/internal.ts';
export type * from './graph/aggregate.ts';
export * from './graph/nodes.ts';
export type * from './graph/tables.ts';
export { buildJob, isJobDefinition, type JobDefinition } from './job.ts';
export type * from './user-function.ts';
