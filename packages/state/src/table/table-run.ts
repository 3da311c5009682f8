import { outOfRange } from '@sangam/base';
import { type Chunk, hashAt, lengthAt } from '@sangam/records';
import { type ColdRun, ColdRunWriter, readBlocks } from '../layout/cold-run.ts';
import type { EntryList } from '../layout/entry-list.ts';
import { HashFilter } from '../layout/hash-filter.ts';
import { countHashes } from '../layout/sort-entries.ts';
import type { StateBackend } from '../state-backend.ts';
import { isDeletion } from './chain.ts';

const BLOCK_BYTES = 4096;
/** The entries of a hash up to this size are not tracked one by one. */
const USUAL_BYTES = 4 * BLOCK_BYTES;

/** Some of a table's entries on disk, by hash and then by age, behind a Bloom filter. */
export class TableRun {
  private constructor(
    private readonly run: ColdRun,
    readonly filter: HashFilter,
    readonly hashCount: number,
    readonly deletions: number,
    private readonly largeBytes: ReadonlyMap<number, number>,
  ) {}

  /** `order` lists entries of `list` by hash and then by age. */
  static async write(backend: StateBackend, list: EntryList, order: Int32Array): Promise<TableRun> {
    const hashCount = countHashes(list, order);
    const filter = new HashFilter(hashCount);
    const writer = new ColdRunWriter(backend.store, backend.newStoreId(), BLOCK_BYTES);
    const largeBytes = new Map<number, number>();
    let deletions = 0;
    let lastHash = -1;
    let bytesOfHash = 0;
    for (let position = 0; position < order.length; position++) {
      const index = order[position] ?? outOfRange();
      const chunk = list.chunkOf(index);
      const at = list.offsetOf(index);
      const hash = list.hashOf(index);
      const isFirst = hash !== lastHash;
      if (isFirst) filter.add(hash);
      lastHash = hash;
      bytesOfHash = (isFirst ? 0 : bytesOfHash) + lengthAt(chunk, at);
      if (bytesOfHash > USUAL_BYTES) largeBytes.set(hash, bytesOfHash);
      if (isDeletion(chunk, at)) deletions++;
      // Knowing that a block starts with a hash's first entry spares a look-up the block before it.
      if (!writer.add(chunk, at, hash, isFirst ? 0 : 1)) await writer.flush();
    }
    return new TableRun(await writer.finish(), filter, hashCount, deletions, largeBytes);
  }

  get diskBytes(): number {
    return this.run.diskBytes;
  }

  get memoryBytes(): number {
    return this.run.memoryBytes + this.filter.memoryBytes;
  }

  /** About how much a look-up of a hash reads, at most. */
  bytesOf(hash: number): number {
    return this.largeBytes.get(hash) ?? BLOCK_BYTES;
  }

  /** The numbers of the blocks that may hold a range of hashes. */
  blocksOf(firstHash: number, endHash: number): number[] {
    const { run } = this;
    const first = run.firstBlockFrom(firstHash, 1);
    const blocks: number[] = [];
    for (let block = first; block < run.blockCount && run.firstMajorOf(block) < endHash; block++) blocks.push(block);
    return blocks;
  }

  keyOf(block: number): Buffer {
    return this.run.keyOf(block);
  }

  async visit(firstHash: number, endHash: number, visitor: (chunk: Chunk, at: number) => void): Promise<void> {
    const keys = this.blocksOf(firstHash, endHash).map((block) => this.keyOf(block));
    for (const chunk of await readBlocks(this.run.store, keys)) visitHashes(chunk, firstHash, endHash, visitor);
  }

  drop(): Promise<void> {
    return this.run.drop();
  }
}

/** Visits the entries of a run's block that lie in a range of hashes. */
export function visitHashes(
  block: Chunk,
  firstHash: number,
  endHash: number,
  visitor: (chunk: Chunk, at: number) => void,
): void {
  for (let at = 0; at < block.bytes.length && hashAt(block, at) < endHash; at += lengthAt(block, at)) {
    if (hashAt(block, at) >= firstHash) visitor(block, at);
  }
}
