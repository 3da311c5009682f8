import { type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { syncFolder } from '@sangam/storage';
import type { StagedFile } from './part-store.ts';
import type { StagedPart } from './sink-state.ts';

/** A hidden file that becomes a part. */
export class DiskStagedFile implements StagedFile {
  private handle: FileHandle | null = null;
  private chunks: Buffer[] = [];
  private bytes = 0;

  constructor(
    private readonly directory: string,
    private readonly name: string,
  ) {}

  add(chunk: Buffer): void {
    this.chunks.push(chunk);
  }

  /** Writes all that has been added in one call, since a busy task gives I/O few turns. */
  async drain(): Promise<void> {
    if (this.chunks.length === 0) return;
    this.handle ??= await open(join(this.directory, this.name), 'wx');
    const chunks = this.chunks;
    this.chunks = [];
    const bytes = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    const { bytesWritten } = await this.handle.writev(chunks);
    // A disk that fills up takes a part, and says why only at the next write.
    if (bytesWritten < bytes) await this.handle.writeFile(Buffer.concat(chunks).subarray(bytesWritten));
    this.bytes += bytes;
  }

  /** Makes the contents and the name durable. */
  async seal(): Promise<StagedPart> {
    await this.drain();
    await this.handle?.sync();
    await this.handle?.close();
    await syncFolder(this.directory);
    return { name: this.name, bytes: this.bytes };
  }

  async discard(): Promise<void> {
    await this.handle?.close();
    await rm(join(this.directory, this.name), { force: true });
  }
}
