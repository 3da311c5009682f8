import { outOfRange } from '@sangam/base';
import { type Chunk, type EntryRef, lengthAt } from '@sangam/records';
import { type ColdRun, ColdRunWriter, readBlocks } from '../layout/cold-run.ts';
import { TimeHeap } from '../layout/time-heap.ts';
import type { StateBackend } from '../state-backend.ts';

const BLOCK_BYTES = 16 * 1024;
/** A run with no more than this left is a remnant, which a few entries far in the future may keep for good. */
const REMNANT_BLOCKS = 2;
/** A block is larger than usual if one entry is. */
const MAX_REMNANT_BYTES = 16 * BLOCK_BYTES;
const REMNANTS_TO_MERGE = 8;

/** How far a run has been taken. Its block is read only when its first entry is due. */
interface RunPosition {
  readonly run: ColdRun;
  block: number;
  chunk: Chunk | undefined;
  at: number;
}

/** The part of a due queue that is on disk: sorted runs, of which the older goes first among equal times. */
export class ColdQueue {
  /** By a number that rises from older to newer, and in that order. */
  private readonly positions = new Map<number, RunPosition>();
  private next = new TimeHeap();
  private runCount = 0;

  constructor(
    private readonly backend: StateBackend,
    private readonly rankOf: (chunk: Chunk, at: number) => number,
  ) {}

  get memoryBytes(): number {
    let bytes = 0;
    for (const { run, chunk } of this.positions.values()) bytes += run.memoryBytes + (chunk?.bytes.length ?? 0);
    return bytes;
  }

  get diskBytes(): number {
    let bytes = 0;
    for (const { run } of this.positions.values()) bytes += run.diskBytes;
    return bytes;
  }

  get isEmpty(): boolean {
    return this.positions.size === 0;
  }

  /** Infinity when it is empty. */
  get earliest(): number {
    return this.next.earliest;
  }

  /** Takes at least one entry, in order, all of which came after those that it has. */
  async add(entries: Iterable<EntryRef>): Promise<void> {
    const position = await this.write(entries);
    this.positions.set(++this.runCount, position);
    this.next.push(this.rankAt(position), this.runCount);
    await this.mergeRemnants();
  }

  /** Hands over the earliest entry, or else reads its block. Returns a promise only if it has to wait for the disk. */
  step(take: (chunk: Chunk, at: number) => void): Promise<void> | undefined {
    const position = this.positions.get(this.next.firstId) ?? outOfRange();
    const { run, chunk } = position;
    if (chunk === undefined) return this.readBlock(position);
    const number = this.next.pop();
    take(chunk, position.at);
    position.at += lengthAt(chunk, position.at);
    if (position.at === chunk.bytes.length) {
      position.chunk = undefined;
      position.at = 0;
      if (++position.block === run.blockCount) {
        this.positions.delete(number);
        return run.drop();
      }
    }
    this.next.push(this.rankAt(position), number);
    return undefined;
  }

  private rankAt({ run, block, chunk, at }: RunPosition): number {
    return chunk === undefined ? run.firstMajorOf(block) : this.rankOf(chunk, at);
  }

  private async readBlock(position: RunPosition): Promise<void> {
    [position.chunk] = await readBlocks(this.backend.store, [position.run.keyOf(position.block)]);
    await position.run.dropBefore(position.block);
  }

  private async write(entries: Iterable<EntryRef>): Promise<RunPosition> {
    const writer = new ColdRunWriter(this.backend.store, this.backend.newStoreId(), BLOCK_BYTES);
    for (const { chunk, at } of entries) if (!writer.add(chunk, at, this.rankOf(chunk, at), 0)) await writer.flush();
    return { run: await writer.finish(), block: 0, chunk: undefined, at: 0 };
  }

  /** Only neighbours are merged, so that equal times keep their order. */
  private async mergeRemnants(): Promise<void> {
    let remnants: [number, RunPosition][] = [];
    for (const [number, position] of this.positions) {
      const { run, block } = position;
      const isRemnant = run.blockCount - block <= REMNANT_BLOCKS && run.diskBytes <= MAX_REMNANT_BYTES;
      if (!isRemnant) remnants = [];
      else if (remnants.push([number, position]) === REMNANTS_TO_MERGE) return this.merge(remnants);
    }
  }

  private async merge(remnants: readonly [number, RunPosition][]): Promise<void> {
    const entries: EntryRef[] = [];
    for (const [, position] of remnants) entries.push(...(await this.restOf(position)));
    entries.sort((a, b) => this.rankOf(a.chunk, a.at) - this.rankOf(b.chunk, b.at) || 0);
    const merged = await this.write(entries);
    for (const [index, [number, { run }]] of remnants.entries()) {
      if (index === 0) this.positions.set(number, merged);
      else this.positions.delete(number);
      await run.drop();
    }
    this.next = new TimeHeap();
    for (const [number, position] of this.positions) this.next.push(this.rankAt(position), number);
  }

  private async restOf({ run, block, at: start }: RunPosition): Promise<EntryRef[]> {
    const keys = Array.from({ length: run.blockCount - block }, (_, index) => run.keyOf(block + index));
    const entries: EntryRef[] = [];
    for (const [index, chunk] of (await readBlocks(run.store, keys)).entries()) {
      for (let at = index === 0 ? start : 0; at < chunk.bytes.length; at += lengthAt(chunk, at))
        entries.push({ chunk, at });
    }
    return entries;
  }
}
