import { broken, outOfRange } from '@sangam/base';
import { ByteWriter, Chunk, lengthAt } from '@sangam/records';
import type { Store, StoreWrite } from '../store/store.ts';
import { firstIndex } from './search.ts';

const WRITE_BYTES = 900 * 1024;

function storeKey(id: number, position: number): Buffer {
  const key = Buffer.allocUnsafe(8);
  key.writeUInt32BE(id, 0);
  key.writeUInt32BE(position, 4);
  return key;
}

/**
 * Entries that have left memory for the store, in blocks. They are sorted by two numbers of the owner's choice,
 * `major` and then `minor`, and only those of each block's first entry stay in memory.
 */
export class ColdRun {
  private droppedBlocks = 0;

  constructor(
    readonly store: Store,
    private readonly id: number,
    private readonly majors: Float64Array,
    private readonly minors: Float64Array,
    private readonly writtenBytes: number,
  ) {}

  get diskBytes(): number {
    return Math.ceil(this.writtenBytes * (1 - this.droppedBlocks / Math.max(1, this.blockCount)));
  }

  get blockCount(): number {
    return this.majors.length;
  }

  get memoryBytes(): number {
    return 16 * this.blockCount;
  }

  firstMajorOf(block: number): number {
    return this.majors[block] ?? outOfRange();
  }

  /** The first block that may hold an entry at or after this place in the order. */
  firstBlockFrom(major: number, minor: number): number {
    return Math.max(0, this.blocksBefore(major, minor) - 1);
  }

  /** How many blocks start before this place in the order. */
  blocksBefore(major: number, minor: number): number {
    return firstIndex(this.blockCount, (block) => {
      const first = this.majors[block] ?? outOfRange();
      return first > major || (first === major && (this.minors[block] ?? outOfRange()) >= minor);
    });
  }

  keyOf(block: number): Buffer {
    return storeKey(this.id, block);
  }

  /** Deletes the blocks before one if they are most of what is left, so that a stray at the end does not keep them all. */
  dropBefore(block: number): Promise<void> | undefined {
    if (block - this.droppedBlocks < 3 * (this.blockCount - block)) return undefined;
    this.droppedBlocks = block;
    return this.store.deleteRange({ start: storeKey(this.id, 0), end: storeKey(this.id, block) });
  }

  drop(): Promise<void> {
    return this.store.deleteRange({ start: storeKey(this.id, 0), end: storeKey(this.id + 1, 0) });
  }
}

export async function readBlocks(store: Store, keys: readonly Buffer[]): Promise<Chunk[]> {
  return (await store.getMany(keys)).map((bytes) => {
    return new Chunk(bytes ?? broken('the local store holds every block that was written to it'));
  });
}

/** Takes entries in sorted order. */
export class ColdRunWriter {
  private readonly pending = new ByteWriter(8 * 1024);
  /** Where each block that has yet to be stored starts in `pending`. */
  private starts: number[] = [];
  private readonly majors: number[] = [];
  private readonly minors: number[] = [];
  private blockEnd = 0;
  private diskBytes = 0;

  constructor(
    private readonly store: Store,
    private readonly id: number,
    private readonly blockBytes: number,
  ) {}

  /** Returns false when the caller should await `flush` before it adds more. */
  add(chunk: Chunk, at: number, major: number, minor: number): boolean {
    const length = lengthAt(chunk, at);
    if (this.pending.length + length > this.blockEnd) {
      this.starts.push(this.pending.length);
      this.majors.push(major);
      this.minors.push(minor);
      this.blockEnd = this.pending.length + this.blockBytes;
    }
    this.pending.copy(chunk, at, length);
    return this.pending.length < WRITE_BYTES;
  }

  async flush(): Promise<void> {
    const { chunk, length } = this.pending;
    const firstBlock = this.majors.length - this.starts.length;
    const writes: StoreWrite[] = this.starts.map((start, index) => ({
      key: storeKey(this.id, firstBlock + index),
      value: chunk.bytes.subarray(start, this.starts[index + 1] ?? length),
    }));
    if (writes.length > 0) await this.store.write(writes);
    this.diskBytes += length;
    this.pending.clear();
    this.starts = [];
    this.blockEnd = 0;
  }

  async finish(): Promise<ColdRun> {
    await this.flush();
    return new ColdRun(
      this.store,
      this.id,
      new Float64Array(this.majors),
      new Float64Array(this.minors),
      this.diskBytes,
    );
  }
}
