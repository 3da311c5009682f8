export * from './data-files.ts';
export type * from './storage.ts';
