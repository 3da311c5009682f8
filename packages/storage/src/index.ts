export * from './checkpoint.ts';
export * from './data-files.ts';
export { HOST_TAG, isRunning, syncFolder, unlessMissing } from './durable-files.ts';
export * from './job-code.ts';
export * from './manifests.ts';
export * from './open-storage.ts';
export * from './saved-signature.ts';
export * from './sealed-files.ts';
export type * from './storage.ts';
