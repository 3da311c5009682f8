import { mkdir, mkdtemp, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isSangamError, messageOf, SangamError } from '@sangam/base';
import type { StateBinding } from './bindings.ts';
import type { Database } from './database.ts';
import { LevelDatabase } from './level-database.ts';
import { NativeDatabase } from './native-database.ts';
import { Reclaimer } from './reclaimer.ts';
import type { Store, StoreEntry, StoreRange, StoreWrite } from './store.ts';

export interface StoreOptions {
  readonly binding: StateBinding;
  /** The store keeps its files in a new folder below this one, so it never sees those of an earlier store. */
  readonly directory: string;
  /** For RocksDB's own memory: memtables, indexes and filters. */
  readonly memoryBytes: number;
}

/** After a full disk, the optional binding's close may never return. Its slot has failed, and is about to be killed. */
const FAILED_CLOSE_MS = 2000;

const DATABASES = { 'rocksdb-native': NativeDatabase, rocksdb: LevelDatabase };

/** Costs nothing until the first write, which loads the binding and makes the files. Many stores never see one. */
export async function openStore(options: StoreOptions): Promise<Store> {
  return new RocksDbStore(options);
}

/** Calls take effect in the order in which they were made. Only reads overlap. */
class RocksDbStore implements Store {
  private database: Database | undefined;
  private folder: string | undefined;
  private madeDirectory = false;
  private lastChange: Promise<unknown> = Promise.resolve();
  private allCalls: Promise<unknown> = Promise.resolve();
  /** After a failed change the contents are unknown, so no later call may be answered from them. */
  private failure: SangamError | undefined;
  private closing: Promise<void> | undefined;
  private readonly reclaimer = new Reclaimer(async (deleted) => {
    await this.database?.reclaim(deleted).catch((error) => this.fail(error));
  });

  constructor(private readonly options: StoreOptions) {}

  getMany(keys: readonly Buffer[]): Promise<(Buffer | undefined)[]> {
    return this.after(this.lastChange, async () =>
      this.database === undefined || keys.length === 0 ? keys.map(() => undefined) : this.database.getMany(keys),
    );
  }

  scan(range: StoreRange, limitBytes: number): Promise<StoreEntry[]> {
    return this.after(this.lastChange, async () => {
      const found: StoreEntry[] = [];
      if (this.database === undefined || isEmpty(range)) return found;
      let bytes = 0;
      for await (const entry of this.database.entries(range)) {
        found.push(entry);
        bytes += entry.key.length + entry.value.length;
        if (bytes >= limitBytes) break;
      }
      return found;
    });
  }

  write(writes: readonly StoreWrite[]): Promise<void> {
    return this.change(async () => {
      if (writes.length === 0) return;
      this.database ??= await this.open();
      await this.database.write(writes);
      this.reclaimer.changed();
    });
  }

  deleteRange(range: StoreRange): Promise<void> {
    return this.change(async () => {
      if (this.database === undefined || isEmpty(range)) return;
      await this.database.deleteRange(range);
      this.reclaimer.rangeDeleted(range);
    });
  }

  close(): Promise<void> {
    this.closing ??= this.dispose();
    return this.closing;
  }

  private async open(): Promise<Database> {
    const { binding, directory, memoryBytes } = this.options;
    this.madeDirectory = (await mkdir(directory, { recursive: true })) !== undefined;
    this.folder = await mkdtemp(join(directory, 'rocksdb-'));
    return DATABASES[binding].open(this.folder, memoryBytes);
  }

  private async dispose(): Promise<void> {
    await Promise.all([this.allCalls, this.reclaimer.close()]);
    // A database that cannot close cleanly, as on a full disk, is about to be deleted anyway.
    const closed = this.database?.close().catch(() => {});
    await (this.failure === undefined
      ? closed
      : Promise.race([closed, sleep(FAILED_CLOSE_MS, undefined, { ref: false })]));
    if (this.folder !== undefined) await rm(this.folder, { recursive: true, force: true });
    // Others may have put files there since.
    if (this.madeDirectory) await rmdir(this.options.directory).catch(() => {});
  }

  private change(work: () => Promise<void>): Promise<void> {
    const result = this.after(this.allCalls, work);
    this.lastChange = this.allCalls;
    return result;
  }

  private after<T>(earlier: Promise<unknown>, work: () => Promise<T>): Promise<T> {
    if (this.closing !== undefined) return Promise.reject(new Error('The store is closed.'));
    const result = earlier.then(async () => {
      if (this.failure !== undefined) throw this.failure;
      return work().catch((error) => Promise.reject(this.fail(error)));
    });
    this.allCalls = Promise.allSettled([this.allCalls, result]).then(() => {});
    return result;
  }

  private fail(cause: unknown): SangamError {
    this.failure ??= isSangamError(cause) ? cause : explain(cause, this.options.directory);
    return this.failure;
  }
}

function isEmpty({ start, end }: StoreRange): boolean {
  return start.compare(end) >= 0;
}

/** Local state is a copy of what checkpoints hold, so whatever befalls it, a new attempt can succeed. */
function explain(cause: unknown, directory: string): SangamError {
  const reason = messageOf(cause instanceof Error ? (cause.cause ?? cause) : cause);
  const message = /no space left|quota exceeded/i.test(reason)
    ? `The disk that holds the local state in ${directory} is full. Free some space, or move --data-dir to a larger disk.`
    : `The local state in ${directory} cannot be used (${reason}). Check the disk and the rights on --data-dir.`;
  return new SangamError('SANGAM_UNAVAILABLE', message, { cause });
}
