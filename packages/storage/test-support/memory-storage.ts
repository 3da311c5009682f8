import { checkedPath, prefixOf } from '../src/paths.ts';
import type { Storage } from '../src/storage.ts';

/** A storage with no I/O. Tests may look at `files`, and damage them. */
export class MemoryStorage implements Storage {
  readonly location: string;

  constructor(
    /** By path from the root. Shared with every storage that `within` gives. */
    readonly files = new Map<string, Buffer>(),
    private readonly prefix = '',
  ) {
    this.location = `/memory/${prefix}`.slice(0, -1);
  }

  async put(path: string, bytes: Uint8Array): Promise<void> {
    this.files.set(this.keyOf(path), Buffer.from(bytes));
  }

  async create(path: string, bytes: Uint8Array): Promise<boolean> {
    if (this.files.has(this.keyOf(path))) return false;
    await this.put(path, bytes);
    return true;
  }

  async get(path: string, range?: { start: number; end: number }): Promise<Buffer | undefined> {
    const bytes = this.files.get(this.keyOf(path));
    return bytes && Buffer.from(bytes.subarray(range?.start, range?.end));
  }

  async list(directory: string): Promise<string[]> {
    const prefix = this.prefix + prefixOf(directory);
    const keys = [...this.files.keys()].filter((key) => key.startsWith(prefix));
    return keys.map((key) => key.slice(this.prefix.length)).sort();
  }

  async delete(paths: readonly string[]): Promise<void> {
    for (const key of paths.map((path) => this.keyOf(path))) this.files.delete(key);
  }

  within(directory: string): MemoryStorage {
    return new MemoryStorage(this.files, this.prefix + prefixOf(directory));
  }

  private keyOf(path: string): string {
    return this.prefix + checkedPath(path);
  }
}
