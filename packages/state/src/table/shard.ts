import { outOfRange, sumOf } from '@sangam/base';
import { lengthAt } from '@sangam/records';
import type { EntryList } from '../layout/entry-list.ts';
import type { StateBackend } from '../state-backend.ts';
import { isDeletion, isPatch } from './chain.ts';
import { EntrySet } from './entry-set.ts';
import { TableRun } from './table-run.ts';

/** A merge is done in memory and holds up the task, so a shard is split into pieces of this size. */
const PIECE_BYTES = 4 * 2 ** 20;
/** A shard that has only grown is merged, and so split, at this size. */
const MAX_SHARD_BYTES = 4 * PIECE_BYTES;
/** Of many entries that come, one in this many is weighed. */
const SAMPLE_EVERY = 8;
/** A look-up asks the filter of each. */
const MAX_RUNS = 8;

/** About what a spill brings to a shard. */
interface News {
  readonly bytes: number;
  readonly deletions: number;
  readonly replacedBytes: number;
}

/** What a table has on disk for a range of hashes: a few runs, which are merged as they pile up. */
export class Shard {
  constructor(
    readonly firstHash: number,
    readonly endHash: number,
    /** Oldest first. */
    readonly runs: readonly TableRun[],
    /** About how much of them a merge would drop: what newer entries have replaced, and the deletions themselves. */
    private readonly replacedBytes = 0,
  ) {}

  /** How many more deletions would make it worth merging all the runs to get their space back. */
  get deletionsToMerge(): number {
    return (this.runs[0]?.hashCount ?? 0) / 2 - sumOf(this.runs, (run) => run.deletions);
  }

  mayHave(hash: number): boolean {
    for (const { filter } of this.runs) if (filter.mayHave(hash)) return true;
    return false;
  }

  /** Takes newer entries, listed by hash and then by age, and returns the shards that take this one's place. */
  async add(backend: StateBackend, list: EntryList, order: Int32Array): Promise<Shard[]> {
    if (this.runs.length === 0) return this.split(backend, list, order);
    const news = this.weigh(list, order);
    const replacedBytes = this.replacedBytes + news.replacedBytes;
    const kept = this.runs.slice(0, this.countToKeep(news));
    if (kept.length === this.runs.length) {
      return [this.withRuns([...kept, await TableRun.write(backend, list, order)], replacedBytes)];
    }

    const merging = this.runs.slice(kept.length);
    const merged = new EntrySet(this.firstHash, this.endHash);
    const hasOlder = kept.length > 0;
    for (const run of merging)
      await run.visit(this.firstHash, this.endHash, (chunk, at) => merged.add(chunk, at, hasOlder));
    for (const index of order) merged.add(list.chunkOf(index), list.offsetOf(index), hasOlder);
    for (const run of merging) await run.drop();
    if (!hasOlder) return this.split(backend, merged.list, merged.sorted());
    const run = await TableRun.write(backend, merged.list, merged.sorted());
    const freedBytes = sumOf(merging, ({ diskBytes }) => diskBytes) + news.bytes - run.diskBytes;
    return [this.withRuns([...kept, run], Math.max(0, replacedBytes - freedBytes))];
  }

  private weigh(list: EntryList, order: Int32Array): News {
    const news = { bytes: 0, deletions: 0, replacedBytes: 0 };
    const step = order.length > 64 * SAMPLE_EVERY ? SAMPLE_EVERY : 1;
    for (let position = 0; position < order.length; position += step) {
      const index = order[position] ?? outOfRange();
      const chunk = list.chunkOf(index);
      const at = list.offsetOf(index);
      news.bytes += step * lengthAt(chunk, at);
      if (isDeletion(chunk, at)) {
        news.deletions += step;
        news.replacedBytes += step * lengthAt(chunk, at);
      }
      if (isPatch(chunk, at)) continue;
      const older = this.runs.findLast(({ filter }) => filter.mayHave(list.hashOf(index)));
      if (older !== undefined)
        news.replacedBytes += step * Math.max(lengthAt(chunk, at), older.diskBytes / older.hashCount);
    }
    return news;
  }

  /**
   * How many of the oldest runs stay as they are. All are merged when half of the bytes are dead. Otherwise only like
   * sizes are, so a byte is rewritten a few times.
   */
  private countToKeep(news: News): number {
    const { runs } = this;
    let { bytes } = news;
    const bytesOf = (index: number): number => (runs[index] ?? outOfRange()).diskBytes;
    const allBytes = bytes + sumOf(runs, (run) => run.diskBytes);
    const isWasteful =
      2 * (this.replacedBytes + news.replacedBytes) >= allBytes || news.deletions >= this.deletionsToMerge;
    if (isWasteful || allBytes >= Math.max(MAX_SHARD_BYTES, 2 * bytesOf(0))) return 0;
    if (runs.length < MAX_RUNS) return runs.length;
    let count = runs.length;
    do bytes += bytesOf(--count);
    while (count > 0 && bytesOf(count - 1) <= bytes);
    return count;
  }

  private async split(backend: StateBackend, list: EntryList, order: Int32Array): Promise<Shard[]> {
    if (order.length === 0) return [this.withRuns([])];
    const shards: Shard[] = [];
    let { firstHash } = this;
    let start = 0;
    let bytes = 0;
    for (let end = 1; end <= order.length; end++) {
      const index = order[end - 1] ?? outOfRange();
      bytes += lengthAt(list.chunkOf(index), list.offsetOf(index));
      const isLast = end === order.length;
      if (!isLast && bytes < PIECE_BYTES) continue;
      const endHash = isLast ? this.endHash : list.hashOf(order[end] ?? outOfRange());
      if (endHash === list.hashOf(index)) continue;
      shards.push(new Shard(firstHash, endHash, [await TableRun.write(backend, list, order.subarray(start, end))]));
      firstHash = endHash;
      start = end;
      bytes = 0;
    }
    return shards;
  }

  private withRuns(runs: readonly TableRun[], replacedBytes = 0): Shard {
    return new Shard(this.firstHash, this.endHash, runs, replacedBytes);
  }
}
