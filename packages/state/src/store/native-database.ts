import { truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { loadBinding } from './bindings.ts';
import { type Database, tuningFor } from './database.ts';
import type { StoreEntry, StoreRange, StoreWrite } from './store.ts';
import { waitForRoom } from './write-room.ts';

/** The part of `rocksdb-native` that is used here. It ships no types. */
interface Binding {
  new (path: string, options: object): Handle;
  constants: { garbageCollectionPolicy: { FORCE: number }; bottommostLevelCompaction: { FORCE: number } };
}

interface Handle {
  ready(): Promise<void>;
  read(options: BatchOptions): { get(key: Buffer): Promise<Buffer | null>; tryFlush(): void };
  write(options: BatchOptions): {
    tryPut(key: Buffer, value: Buffer): void;
    tryDelete(key: Buffer): void;
    flush(): Promise<void>;
  };
  iterator(range: { gte: Buffer; lt: Buffer; capacity: number }): AsyncIterable<StoreEntry>;
  deleteRange(start: Buffer, end: Buffer): Promise<void>;
  compactRange(start: Buffer, end: Buffer): Promise<void>;
  compact(options: object): Promise<void>;
  getProperty(name: string): Promise<string | undefined>;
  close(): Promise<void>;
}

interface BatchOptions {
  capacity: number;
  autoDestroy: true;
}

const MIN_BLOB_BYTES = 1024;
const TOLERATED_GARBAGE_BYTES = 16 * 1024 * 1024;
const ENTRIES_PER_READ = 256;
const MAX_MEMTABLES = 2;

/**
 * Blocks of records go into blob files, one for each flushed memtable, so compactions move only their keys. Records
 * expire in about the order in which they came, so a blob file mostly dies whole and is never rewritten.
 */
export class NativeDatabase implements Database {
  private constructor(
    private readonly binding: Binding,
    private readonly db: Handle,
    private readonly folder: string,
  ) {}

  static async open(folder: string, memoryBytes: number): Promise<Database> {
    const RocksDB = loadBinding<Binding>('rocksdb-native');
    const db = new RocksDB(folder, {
      ...tuningFor(memoryBytes),
      // Its size cannot be set in this binding.
      blockCache: false,
      tableCacheIndexAndFilterBlocks: false,
      tableBlockSize: 4096,
      optimizeFiltersForMemory: true,
      enableBlobFiles: true,
      minBlobSize: MIN_BLOB_BYTES,
      // The default of 0 makes a file of every value.
      blobFileSize: 64 * 1024 * 1024,
      // It would keep copying the oldest blobs, which are the next to expire.
      enableBlobGarbageCollection: false,
      // Never reached: see waitForRoom.
      maxWriteBufferNumber: MAX_MEMTABLES + 3,
      maxBackgroundJobs: 2,
      bytesPerSync: 0,
      avoidFlushDuringShutdown: true,
    });
    await db.ready();
    return new NativeDatabase(RocksDB, db, folder);
  }

  async getMany(keys: readonly Buffer[]): Promise<(Buffer | undefined)[]> {
    const batch = this.db.read({ capacity: keys.length, autoDestroy: true });
    const values = Promise.all(keys.map((key) => batch.get(key)));
    batch.tryFlush();
    return (await values).map((value) => value ?? undefined);
  }

  async write(writes: readonly StoreWrite[]): Promise<void> {
    await this.waitForRoom();
    const batch = this.db.write({ capacity: writes.length, autoDestroy: true });
    for (const { key, value } of writes) {
      if (value === undefined) batch.tryDelete(key);
      else batch.tryPut(key, value);
    }
    await batch.flush();
  }

  entries({ start, end }: StoreRange): AsyncIterable<StoreEntry> {
    return this.db.iterator({ gte: start, lt: end, capacity: ENTRIES_PER_READ });
  }

  async deleteRange({ start, end }: StoreRange): Promise<void> {
    await this.waitForRoom();
    await this.db.deleteRange(start, end);
  }

  async reclaim(deleted: StoreRange | undefined): Promise<void> {
    if (deleted !== undefined) await this.db.compactRange(deleted.start, deleted.end);
    // A few long-lived values can keep many blob files alive. They are moved once most of the bytes are dead.
    const garbageBytes = await this.figure('live-blob-file-garbage-size');
    const liveBytes = (await this.figure('live-blob-file-size')) - garbageBytes;
    if (garbageBytes > liveBytes + TOLERATED_GARBAGE_BYTES) {
      const { garbageCollectionPolicy, bottommostLevelCompaction } = this.binding.constants;
      await this.db.compact({
        blobGarbageCollectionPolicy: garbageCollectionPolicy.FORCE,
        blobGarbageCollectionAgeCutoff: 1,
        bottommostLevelCompaction: bottommostLevelCompaction.FORCE,
      });
    }
    // The binding can neither limit RocksDB's info log nor turn it off.
    await truncate(join(this.folder, 'LOG'));
  }

  close(): Promise<void> {
    return this.db.close();
  }

  private waitForRoom(): Promise<void> {
    return waitForRoom((name) => this.figure(name), MAX_MEMTABLES);
  }

  private async figure(name: string): Promise<number> {
    return Number(await this.db.getProperty(`rocksdb.${name}`));
  }
}
