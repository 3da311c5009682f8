export * from './data-messages.ts';
export * from './failure.ts';
export * from './jobmanager-api.ts';
export * from './reports.ts';
export * from './slot-memory.ts';
export * from './slot-messages.ts';
export * from './status.ts';
export * from './worker-messages.ts';
