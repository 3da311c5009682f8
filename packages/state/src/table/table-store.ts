import { outOfRange, sumOf } from '@sangam/base';
import { type Chunk, type EntryRef, hashAt, keyBytesAt } from '@sangam/records';
import { firstIndex } from '../layout/search.ts';
import type { StateBackend } from '../state-backend.ts';
import type { Spillable } from '../state-space.ts';
import { type Chain, isComplete, isDeletion, toChain } from './chain.ts';
import { EntrySet } from './entry-set.ts';
import { askRuns, isOpen } from './look-ups.ts';
import { Shard } from './shard.ts';
import type { TableRun } from './table-run.ts';

/** Less than this of replaced entries is not worth a copy of the rest. */
const MIN_REPLACED_BYTES = 2 ** 20;

/**
 * The chains of a table's keys, undecoded: the newest entries in memory, and the rest in sorted runs on disk. RocksDB
 * holds the runs' blocks. A call into it for each key would cost more than the rest of a small key's work, and could
 * not tell at once that a key is new, as the runs' filters do.
 */
export class TableStore implements Spillable {
  fixedBytes = 0;
  diskBytes = 0;
  private recent: EntrySet;
  /** In hash order, and without gaps. */
  private shards: Shard[];

  constructor(private readonly backend: StateBackend) {
    this.recent = new EntrySet(backend.firstHash, backend.endHash);
    this.shards = [new Shard(backend.firstHash, backend.endHash, [])];
  }

  get hotBytes(): number {
    return this.recent.memoryBytes;
  }

  get isEmpty(): boolean {
    return this.recent.count === 0 && this.diskBytes === 0;
  }

  add(chunk: Chunk, at: number): void {
    const { recent } = this;
    recent.add(chunk, at, isDeletion(chunk, at) && this.mayBeOnDisk(hashAt(chunk, at)));
    const isWasteful = recent.count === 0 || recent.replacedBytes > recent.liveBytes + MIN_REPLACED_BYTES;
    if (isWasteful && recent.replacedBytes > 0) this.recent = recent.compacted();
  }

  /** The chain of an entry's key, or undefined if the disk has to be asked with `read`. */
  find(chunk: Chunk, at: number): Chain | undefined {
    const entries = this.recent.find(chunk, at);
    return isComplete(entries) || !this.mayBeOnDisk(hashAt(chunk, at)) ? toChain(entries) : undefined;
  }

  /** About how much `read` would take for a key, at most. */
  bytesToRead(hash: number): number {
    return sumOf(this.runsWith(hash), (run) => run.bytesOf(hash));
  }

  /**
   * The chains of several entries' keys. The newest run mostly has all of a value, so it is asked first, unless the
   * chains are known to be long. The others are then asked together, and only for the keys that still need them.
   */
  async read(keys: readonly EntryRef[], first: 'newest' | 'all' = 'newest'): Promise<Chain[]> {
    const lookUps = keys.map((key) => ({
      key,
      runs: this.runsWith(hashAt(key.chunk, key.at)),
      entries: this.recent.find(key.chunk, key.at),
    }));
    for (const which of [first, 'all'] as const) {
      const open = lookUps.filter(isOpen);
      if (open.length > 0) await askRuns(this.backend.store, open, which);
    }
    return lookUps.map(({ entries }) => toChain(entries));
  }

  /** The chains from the start of a range of hashes, and up to which hash they are all there. */
  async scan(firstHash: number, wantedEndHash: number): Promise<{ chains: Chain[]; endHash: number }> {
    const shard = this.shardOf(firstHash);
    const endHash = Math.min(wantedEndHash, shard.endHash);
    const merged = new EntrySet(firstHash, endHash);
    for (const run of shard.runs) await run.visit(firstHash, endHash, (chunk, at) => merged.add(chunk, at, false));
    for (const { chunk, at } of this.recent.select(firstHash, endHash)) merged.add(chunk, at, false);
    const chains = new Map<string, Chain>();
    for (const entry of merged.select(firstHash, endHash)) {
      const key = keyBytesAt(entry.chunk, entry.at);
      const chain = chains.get(key);
      if (chain === undefined) chains.set(key, [entry]);
      else chain.push(entry);
    }
    return { chains: [...chains.values()], endHash };
  }

  async spill(): Promise<void> {
    const { backend } = this;
    const { list } = this.recent;
    const order = this.recent.sorted();
    this.recent = new EntrySet(backend.firstHash, backend.endHash);
    const shards: Shard[] = [];
    let start = 0;
    for (const shard of this.shards) {
      const end = firstIndex(order.length, (position) => list.hashOf(order[position] ?? outOfRange()) >= shard.endHash);
      shards.push(...(end === start ? [shard] : await shard.add(backend, list, order.subarray(start, end))));
      start = end;
    }
    this.shards = shards;
    const runs = shards.flatMap((shard) => shard.runs);
    this.fixedBytes = sumOf(runs, (run) => run.memoryBytes);
    this.diskBytes = sumOf(runs, (run) => run.diskBytes);
  }

  /** Gives back the disk space of deleted keys once they are many, which nothing else would while memory is enough. */
  async reclaim(): Promise<void> {
    const { deletions } = this.recent;
    if (deletions > 0 && deletions >= sumOf(this.shards, (shard) => shard.deletionsToMerge)) await this.spill();
  }

  private mayBeOnDisk(hash: number): boolean {
    return this.diskBytes > 0 && this.shardOf(hash).mayHave(hash);
  }

  private runsWith(hash: number): TableRun[] {
    return this.shardOf(hash).runs.filter(({ filter }) => filter.mayHave(hash));
  }

  private shardOf(hash: number): Shard {
    const { shards } = this;
    return shards[firstIndex(shards.length, (index) => (shards[index] ?? outOfRange()).endHash > hash)] ?? outOfRange();
  }
}
