import type { StoreEntry, StoreRange, StoreWrite } from './store.ts';

/** An open RocksDB, as one binding gives it. Calls may overlap, and then take effect in any order. */
export interface Database {
  getMany(keys: readonly Buffer[]): Promise<(Buffer | undefined)[]>;
  write(writes: readonly StoreWrite[]): Promise<void>;
  entries(range: StoreRange): AsyncIterable<StoreEntry>;
  deleteRange(range: StoreRange): Promise<void>;
  /** Frees the disk space of dead values, and drops the tombstones in the span of recent range deletes. */
  reclaim(deleted: StoreRange | undefined): Promise<void>;
  close(): Promise<void>;
}

const MIB = 1024 * 1024;

/**
 * What both bindings are opened with. Two thirds of the memory go to the two memtables, and the rest is left for the
 * indexes and filters of the open files. There is no block cache: files are not compressed, so the system's page cache
 * serves as well, and it gives way under pressure.
 */
export function tuningFor(memoryBytes: number): { writeBufferSize: number; maxOpenFiles: number } {
  return { writeBufferSize: Math.min(Math.max(Math.floor(memoryBytes / 3), MIB), 64 * MIB), maxOpenFiles: 512 };
}
