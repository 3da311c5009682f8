import type { Stats } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { isAbsolute, join, normalize, resolve } from 'node:path';
import { unlessMissing } from '@sangam/storage';
import { unreadableFile } from '../file-errors.ts';
import { type InputStore, isHidden, type ListedFile } from './input-store.ts';
import { isSameStamp, type Stamp } from './position.ts';

const STATS_AT_ONCE = 256;

const stampOf = ({ size, mtimeMs }: Stats): Stamp => ({ bytes: size, modifiedMs: mtimeMs });

/** It holds no descriptor between reads. */
export class DiskInput implements InputStore {
  readonly smallestReadBytes = 16 * 1024;

  constructor(private readonly workingDirectory: string) {}

  async list(path: string): Promise<ListedFile[]> {
    const names = (await this.namesAt(path)).sort();
    const files: ListedFile[] = [];
    for (let first = 0; first < names.length; first += STATS_AT_ONCE) {
      const some = names.slice(first, first + STATS_AT_ONCE);
      const found = await Promise.all(some.map(async (name) => ({ name, stats: await stat(this.fullName(name)) })));
      for (const { name, stats } of found) if (stats.isFile()) files.push({ name, stamp: stampOf(stats) });
    }
    return files;
  }

  fullName(name: string): string {
    return resolve(this.workingDirectory, name);
  }

  async stamp(name: string): Promise<Stamp | undefined> {
    const stats = await unlessMissing(stat(this.fullName(name)));
    return stats && stampOf(stats);
  }

  async read(name: string, stamp: Stamp, offset: number, bytes: number): Promise<Buffer | undefined> {
    const handle = await open(this.fullName(name));
    try {
      const buffer = Buffer.allocUnsafeSlow(bytes);
      for (let filled = 0; filled < bytes; ) {
        const { bytesRead } = await handle.read(buffer, filled, bytes - filled, offset + filled);
        if (bytesRead === 0) return undefined;
        filled += bytesRead;
      }
      return isSameStamp(stampOf(await handle.stat()), stamp) ? buffer : undefined;
    } finally {
      await handle.close();
    }
  }

  private async namesAt(path: string): Promise<string[]> {
    const found = await unlessMissing(stat(this.fullName(path)));
    if (found?.isFile()) return [normalize(path)];
    if (found?.isDirectory()) {
      return (await readdir(this.fullName(path))).filter((name) => !isHidden(name)).map((name) => join(path, name));
    }
    if (found !== undefined) {
      throw unreadableFile(
        path,
        'it is a pipe or a device, which cannot be read again after a failure. Save it as a file',
      );
    }
    const { glob, isDynamicPattern } = await import('tinyglobby');
    if (!isDynamicPattern(path)) return [];
    return glob(path, { cwd: this.workingDirectory, absolute: isAbsolute(path), expandDirectories: false });
  }
}
