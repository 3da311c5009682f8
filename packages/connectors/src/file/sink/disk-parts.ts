import { mkdir, opendir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { SangamError } from '@sangam/base';
import { syncFolder, unlessMissing } from '@sangam/storage';
import { DiskStagedFile } from './disk-staged-file.ts';
import { partNameOf } from './part-names.ts';
import { type PartStore, partExists, type StagedFile } from './part-store.ts';
import type { StagedPart } from './sink-state.ts';

/** A part is staged as a hidden file, and published by renaming it. */
export class DiskParts implements PartStore {
  constructor(private readonly path: string) {}

  async create(): Promise<void> {
    const firstMade = await mkdir(this.path, { recursive: true });
    for (let made = this.path; firstMade !== undefined && made.length >= firstMade.length; made = dirname(made)) {
      await syncFolder(dirname(made));
    }
  }

  async *names(): AsyncGenerator<string> {
    for await (const { name } of await opendir(this.path, { bufferSize: 1024 })) yield name;
  }

  stage(name: string): StagedFile {
    return new DiskStagedFile(this.path, name);
  }

  async publish({ name, bytes }: StagedPart): Promise<boolean> {
    const stagedPath = join(this.path, name);
    const partPath = join(this.path, partNameOf(name));
    // In this order, another's rename between the two looks cannot make it seem that both exist.
    const part = await unlessMissing(stat(partPath));
    const staged = await unlessMissing(stat(stagedPath));
    if (staged === undefined) return part !== undefined || (await unlessMissing(stat(partPath))) !== undefined;
    if (part !== undefined) throw partExists(partPath);
    if (staged.size !== bytes) {
      throw new SangamError(
        'SANGAM_DAMAGED_STATE',
        `The staged output ${stagedPath} has ${staged.size} bytes, but ${bytes} were written to it.`,
      );
    }
    await unlessMissing(rename(stagedPath, partPath));
    return true;
  }

  touch(name: string): Promise<void> {
    return writeFile(join(this.path, name), '');
  }

  remove(name: string): Promise<void> {
    return rm(join(this.path, name), { force: true });
  }

  sync(): Promise<void> {
    return syncFolder(this.path);
  }
}
