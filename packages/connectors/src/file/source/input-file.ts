import { open, stat } from 'node:fs/promises';
import { crc32 } from '@node-rs/crc32';
import type { SangamError } from '@sangam/base';
import { unreadableFile } from '../file-errors.ts';
import type { FileMark } from './position.ts';
import type { ReadBudget } from './read-budget.ts';

/** The bytes of a file that must not change. It holds no descriptor between reads. */
export class InputFile {
  private constructor(
    readonly name: string,
    private readonly path: string,
    private readonly budget: ReadBudget,
    public mark: FileMark,
  ) {}

  /** `earlier` is the mark from a checkpoint. */
  static async open(name: string, path: string, budget: ReadBudget, earlier: FileMark | null): Promise<InputFile> {
    const { size, mtimeMs } = await stat(path);
    const file = new InputFile(name, path, budget, { bytes: size, modifiedMs: mtimeMs, checkedBytes: 0, checksum: 0 });
    if (earlier === null) return file;
    const since = 'since the checkpoint that the job resumes from';
    if (size !== earlier.bytes) throw file.changed(`${since} (from ${earlier.bytes} to ${size} bytes)`);
    if (mtimeMs === earlier.modifiedMs) {
      file.mark = earlier;
      return file;
    }
    // A copy has another time, as when each worker has its own, so the contents decide.
    while (file.mark.checkedBytes < earlier.checkedBytes) {
      const from = file.mark.checkedBytes;
      await file.read(from, Math.min(budget.chunkBytes, earlier.checkedBytes - from));
    }
    if (file.mark.checksum !== earlier.checksum) throw file.changed(since);
    return file;
  }

  /** Reads to the end, one chunk ahead of its consumer. `from` must lie within what has been read before. */
  async *chunks(from: number): AsyncGenerator<Buffer> {
    const readAt = (offset: number): Promise<Buffer> | null => {
      if (offset >= this.mark.bytes) return null;
      const reading = this.read(offset, this.budget.chunkBytes);
      // A consumer that stops early never awaits it.
      reading.catch(() => {});
      return reading;
    };
    let offset = from;
    for (let ahead = readAt(offset); ahead !== null; ) {
      const chunk = await ahead;
      offset += chunk.length;
      ahead = readAt(offset);
      yield chunk;
    }
  }

  /** Reads from the start in small steps, and not ahead. */
  async *sample(stepBytes: number): AsyncGenerator<Buffer> {
    for (let offset = 0; offset < this.mark.bytes; ) {
      const chunk = await this.read(offset, stepBytes);
      offset += chunk.length;
      yield chunk;
    }
  }

  private read(offset: number, mostBytes: number): Promise<Buffer> {
    return this.budget.descriptors.run(async () => {
      const handle = await open(this.path);
      try {
        const buffer = Buffer.allocUnsafeSlow(Math.min(mostBytes, this.mark.bytes - offset));
        const { bytesRead } = await handle.read(buffer, 0, buffer.length, offset);
        const { size, mtimeMs } = await handle.stat();
        if (bytesRead === 0 || size !== this.mark.bytes || mtimeMs !== this.mark.modifiedMs) {
          throw this.changed('while the job was reading it');
        }
        const chunk = buffer.subarray(0, bytesRead);
        this.check(chunk, offset);
        return chunk;
      } finally {
        await handle.close();
      }
    });
  }

  private check(chunk: Buffer, offset: number): void {
    const { checkedBytes, checksum } = this.mark;
    const end = offset + chunk.length;
    if (end <= checkedBytes) return;
    this.mark = { ...this.mark, checkedBytes: end, checksum: crc32(chunk.subarray(checkedBytes - offset), checksum) };
  }

  private changed(when: string): SangamError {
    return unreadableFile(
      this.name,
      `it has changed ${when}, so reading on could lose or repeat records. ` +
        'Put the earlier file back, or start the job afresh',
    );
  }
}
