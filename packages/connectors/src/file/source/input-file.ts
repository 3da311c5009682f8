import { createHash } from 'node:crypto';
import { crc32 } from '@node-rs/crc32';
import { SangamError } from '@sangam/base';
import { unreadableFile } from '../file-errors.ts';
import type { InputStore, ListedFile } from './input-store.ts';
import { type FileMark, isSameStamp } from './position.ts';
import type { ReadBudget } from './read-budget.ts';
import type { Reading } from './reading.ts';

export const HEAD_BYTES = 1024;
export const SINCE_THE_CHECKPOINT = 'since the checkpoint that the job resumes from';
export const TOP_BYTES = 64 * 1024;

/** Takes a file's first bytes. */
export function headOf(top: Buffer): string {
  return createHash('sha256').update(top.subarray(0, HEAD_BYTES)).digest('hex').slice(0, 16);
}

/** The bytes of a file that must not change. */
export class InputFile {
  readonly name: string;
  mark: FileMark;
  private readonly store: InputStore;
  private readonly budget: ReadBudget;
  /** Is looked at several times before the records are read, and is all that a small file has. */
  private top: Buffer | null = null;

  constructor({ name, stamp }: ListedFile, reading: Reading) {
    this.name = name;
    this.mark = { ...stamp, checkedBytes: 0, checksum: 0 };
    this.store = reading.storeOf(name);
    this.budget = reading.budget;
  }

  /** `earlier` is the mark from a checkpoint. */
  static async open(name: string, reading: Reading, earlier: FileMark | null): Promise<InputFile> {
    const stamp = await reading.storeOf(name).stamp(name);
    if (stamp === undefined) {
      throw new SangamError(
        'SANGAM_CONNECTOR',
        `Cannot read ${name} for source '${reading.context.name}': it does not exist. Put it back or, if it was ` +
          "renamed, let the source's path cover its new name. On a cluster, every worker must see this path.",
      );
    }
    const file = new InputFile({ name, stamp }, reading);
    if (earlier === null) return file;
    if (stamp.bytes !== earlier.bytes) {
      throw file.changed(`${SINCE_THE_CHECKPOINT} (from ${earlier.bytes} to ${stamp.bytes} bytes)`);
    }
    if (isSameStamp(stamp, earlier)) {
      file.mark = earlier;
      return file;
    }
    // A copy has another time, as when each worker has its own, so the contents decide.
    while (file.mark.checkedBytes < earlier.checkedBytes) {
      const from = file.mark.checkedBytes;
      await file.read(from, Math.min(file.chunkBytes, earlier.checkedBytes - from));
    }
    if (file.mark.checksum !== earlier.checksum) throw file.changed(SINCE_THE_CHECKPOINT);
    return file;
  }

  /** Reads to the end, one chunk ahead of its consumer. `from` must lie within what has been read before. */
  async *chunks(from: number): AsyncGenerator<Buffer> {
    const whole = this.top?.length === this.mark.bytes && this.mark.bytes <= this.chunkBytes ? this.top : null;
    this.top = null;
    if (whole !== null) return yield whole.subarray(from);
    const readAt = (offset: number): Promise<Buffer> | null => {
      if (offset >= this.mark.bytes) return null;
      const reading = this.read(offset, this.chunkBytes);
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

  /** Reads from the start in steps that begin small, and not ahead. */
  async *sample(): AsyncGenerator<Buffer> {
    if (this.mark.bytes === 0) return;
    this.top ??= await this.read(0, TOP_BYTES);
    let offset = this.top.length;
    yield this.top;
    while (offset < this.mark.bytes) {
      const chunk = await this.read(offset, Math.min(offset, this.chunkBytes));
      offset += chunk.length;
      yield chunk;
    }
  }

  /** Gives fewer bytes only at the end of the file. */
  read(offset: number, mostBytes: number): Promise<Buffer> {
    return this.budget.descriptors.run(async () => {
      const chunk = await this.store.read(this.name, this.mark, offset, Math.min(mostBytes, this.mark.bytes - offset));
      if (chunk === undefined) throw this.changed('while the job was reading it');
      this.check(chunk, offset);
      return chunk;
    });
  }

  changed(when: string): SangamError {
    return unreadableFile(
      this.name,
      `it has changed ${when}, so reading on could lose or repeat records. ` +
        'Put the earlier file back, or start the job afresh',
    );
  }

  private get chunkBytes(): number {
    return Math.max(this.budget.chunkBytes, this.store.smallestReadBytes);
  }

  private check(chunk: Buffer, offset: number): void {
    const { bytes, checkedBytes, checksum, head } = this.mark;
    const end = offset + chunk.length;
    if (head === undefined && offset === 0 && end >= Math.min(HEAD_BYTES, bytes)) {
      this.mark = { ...this.mark, head: headOf(chunk) };
    }
    if (end <= checkedBytes || offset > checkedBytes) return;
    this.mark = { ...this.mark, checkedBytes: end, checksum: crc32(chunk.subarray(checkedBytes - offset), checksum) };
  }
}
