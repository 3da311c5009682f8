export { DataFolders } from './data-folders.ts';
export { shareMemory } from './slot-sizes.ts';
export { startWorker, type WorkerOptions } from './start-worker.ts';
export type { Worker } from './worker.ts';
