import { loadBinding } from './bindings.ts';
import { type Database, tuningFor } from './database.ts';
import type { StoreEntry, StoreRange, StoreWrite } from './store.ts';
import { waitForRoom } from './write-room.ts';

type Callback<T = void> = (error: Error | null | undefined, result: T) => void;
type Bounds = { gte?: Buffer; lt: Buffer };

/** The part of Level's `rocksdb` that is used here. It ships no types. */
interface Handle {
  open(options: object, done: Callback): void;
  getMany(keys: readonly Buffer[], done: Callback<(Buffer | undefined)[]>): void;
  batch(operations: { type: 'put' | 'del'; key: Buffer; value: Buffer | undefined }[], done: Callback): void;
  iterator(bounds: Bounds): {
    next(done: (error: Error | null | undefined, key?: Buffer, value?: Buffer) => void): void;
    end(done: Callback): void;
  };
  clear(bounds: Bounds, done: Callback): void;
  compactRange(start: Buffer, end: Buffer, done: Callback): void;
  getProperty(name: string): string;
  close(done: Callback): void;
}

/** RocksDB through the `rocksdb` package, which has no blob files and deletes a range key by key. */
export class LevelDatabase implements Database {
  private constructor(private readonly db: Handle) {}

  static async open(folder: string, memoryBytes: number): Promise<Database> {
    const db = loadBinding<(folder: string) => Handle>('rocksdb')(folder);
    await called((done) => db.open({ ...tuningFor(memoryBytes), compression: false, cacheSize: 0 }, done));
    return new LevelDatabase(db);
  }

  getMany(keys: readonly Buffer[]): Promise<(Buffer | undefined)[]> {
    return called((done) => this.db.getMany(keys, done));
  }

  async write(writes: readonly StoreWrite[]): Promise<void> {
    await this.waitForRoom();
    return called((done) =>
      this.db.batch(
        writes.map(({ key, value }) => ({ type: value === undefined ? 'del' : 'put', key, value })),
        done,
      ),
    );
  }

  async *entries(range: StoreRange): AsyncIterable<StoreEntry> {
    const iterator = this.db.iterator(boundsOf(range));
    const next = (): Promise<StoreEntry | undefined> =>
      called((done) => iterator.next((error, key, value) => done(error, key && value && { key, value })));
    try {
      for (let entry = await next(); entry !== undefined; entry = await next()) yield entry;
    } finally {
      await called((done) => iterator.end(done));
    }
  }

  async deleteRange(range: StoreRange): Promise<void> {
    await this.waitForRoom();
    return called((done) => this.db.clear(boundsOf(range), done));
  }

  async reclaim(deleted: StoreRange | undefined): Promise<void> {
    if (deleted !== undefined) await called((done) => this.db.compactRange(deleted.start, deleted.end, done));
  }

  close(): Promise<void> {
    return called((done) => this.db.close(done));
  }

  /** This binding cannot raise RocksDB's limit of two memtables, so a write must not begin while one is being flushed. */
  private waitForRoom(): Promise<void> {
    return waitForRoom(async (name) => Number(this.db.getProperty(`rocksdb.${name}`)), 1);
  }
}

function boundsOf({ start, end }: StoreRange): Bounds {
  return start.length === 0 ? { lt: end } : { gte: start, lt: end };
}

function called<T = void>(call: (done: Callback<T>) => void): Promise<T> {
  return new Promise((resolve, reject) => call((error, result) => (error ? reject(error) : resolve(result))));
}
