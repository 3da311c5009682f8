import { open, readdir, rmdir, unlink } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { messageOf, SangamError } from '@sangam/base';
import { hasCode, removeIfAbandoned, unlessMissing, writeDurably } from './durable-files.ts';
import { checkedPath, prefixOf, SCRATCH_SUFFIX } from './paths.ts';
import type { Storage } from './storage.ts';

/** Storage on a local or shared file system. As on S3, a folder exists only while it holds a file. */
export class DirectoryStorage implements Storage {
  /** `root` is the directory that was opened, which is never removed. */
  constructor(
    readonly location: string,
    private readonly root = location,
  ) {}

  async put(path: string, bytes: Uint8Array): Promise<void> {
    await this.at(checkedPath(path), 'write', (file) => writeDurably(this.root, file, bytes, 'replace'));
  }

  async create(path: string, bytes: Uint8Array): Promise<boolean> {
    return this.at(checkedPath(path), 'write', (file) => writeDurably(this.root, file, bytes, 'create'));
  }

  async get(path: string, range?: { start: number; end: number }): Promise<Buffer | undefined> {
    return this.at(checkedPath(path), 'read', (file) => read(file, range?.start ?? 0, range?.end ?? Infinity));
  }

  async list(directory: string): Promise<string[]> {
    const prefix = prefixOf(directory);
    return (await this.at(prefix, 'list', (folder) => this.walk(folder, prefix))).sort();
  }

  async delete(paths: readonly string[]): Promise<void> {
    const folders = new Set(paths.map((path) => dirname(join(this.location, checkedPath(path)))));
    await Promise.all(paths.map((path) => this.at(path, 'delete', (file) => unlessMissing(unlink(file), 'ENOTDIR'))));
    for (const folder of folders) await this.prune(folder);
  }

  within(directory: string): Storage {
    return new DirectoryStorage(resolve(this.location, prefixOf(directory)), this.root);
  }

  private async walk(folder: string, prefix: string): Promise<string[]> {
    let paths: string[] = [];
    for (const entry of (await unlessMissing(readdir(folder, { withFileTypes: true }), 'ENOTDIR')) ?? []) {
      const { name } = entry;
      if (entry.isDirectory()) {
        // The root of a volume has this folder, which only its administrator may read.
        if (name !== 'lost+found') paths = paths.concat(await this.walk(join(folder, name), `${prefix}${name}/`));
      } else if (!name.endsWith(SCRATCH_SUFFIX)) paths.push(prefix + name);
      else if (await removeIfAbandoned(folder, name)) await this.prune(folder);
    }
    return paths;
  }

  /** Removes a folder and those above it, as far as they hold nothing but what killed writers left. */
  private async prune(deepest: string): Promise<void> {
    try {
      for (let folder = deepest; folder.length > this.root.length; folder = dirname(folder)) {
        for (const name of await readdir(folder)) {
          if (name.endsWith(SCRATCH_SUFFIX)) await removeIfAbandoned(folder, name);
        }
        await rmdir(folder);
      }
    } catch {
      // The folder is in use, or another caller got there first and goes on upwards.
    }
  }

  private async at<T>(path: string, verb: string, work: (absolute: string) => Promise<T>): Promise<T> {
    const absolute = resolve(this.location, path);
    try {
      return await work(absolute);
    } catch (cause) {
      const message = `Cannot ${verb} ${absolute} (${messageOf(cause)}). ${this.cureFor(cause)}`;
      throw new SangamError('SANGAM_UNAVAILABLE', message, { cause });
    }
  }

  private cureFor(error: unknown): string {
    if (hasCode(error, 'ENOSPC', 'EDQUOT')) return `The disk that holds ${this.root} is full: free some space.`;
    if (hasCode(error, 'EACCES', 'EROFS')) return `Let this user read and write ${this.root}.`;
    if (hasCode(error, 'EPERM', 'ENOTSUP')) return `${this.root} must be writable, on a file system with hard links.`;
    return `Check that ${this.root} is a folder, and that its volume is mounted.`;
  }
}

async function read(file: string, start: number, end: number): Promise<Buffer | undefined> {
  const handle = await unlessMissing(open(file, 'r'), 'ENOTDIR');
  if (handle === undefined) return undefined;
  try {
    const stats = await handle.stat();
    if (stats.isDirectory()) return undefined;
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(end, stats.size) - start));
    let filled = 0;
    while (filled < bytes.length) {
      const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return bytes.subarray(0, filled);
  } finally {
    await handle.close();
  }
}
