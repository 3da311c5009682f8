export * from './data-files.ts';
export * from './open-storage.ts';
export type * from './storage.ts';
