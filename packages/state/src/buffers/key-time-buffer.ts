import { type Chunk, hashAt } from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import { EntryList, type EntryRef } from '../layout/entry-list.ts';
import { KeyTimeIndex } from '../layout/key-time-index.ts';
import type { Durable, Spillable, StateSpace } from '../state-space.ts';
import { type ColdMatch, ColdSegment, findInColdSegments, type TimeRange } from './cold-segment.ts';

/** A segment is not closed for its age until it has this many entries. */
const MIN_SEGMENT_COUNT = 1024;
const MAX_SEGMENT_BYTES = 128 * 2 ** 20;
/** Each costs every look-up a little. There are this many only if stray far-future records keep old ones alive. */
const MAX_HOT_SEGMENTS = 48;

class HotSegment {
  readonly list = new EntryList();
  readonly index = new KeyTimeIndex(this.list);
  /** When the horizon passes this, the segment has begun to die and should take no more entries. */
  closesAfter = Number.POSITIVE_INFINITY;

  get memoryBytes(): number {
    return this.list.memoryBytes + this.index.memoryBytes;
  }
}

/**
 * Records that are looked up by key and time, and released by time alone. They are kept in segments by arrival, and a
 * segment is dropped whole, with its index, once all of it has expired.
 */
export class KeyTimeBuffer implements Spillable, Durable {
  private readonly log: ChangeLog;
  private hot: HotSegment[] = [];
  private open: HotSegment | undefined;
  private cold: ColdSegment[] = [];

  constructor(
    private readonly space: StateSpace,
    name: string,
    readonly horizonAt: (watermark: number) => number,
  ) {
    this.log = space.openLog(name, this);
    space.manage(this);
  }

  get hotBytes(): number {
    return this.hot.reduce((sum, segment) => sum + segment.memoryBytes, 0);
  }

  get fixedBytes(): number {
    return this.cold.reduce((sum, segment) => sum + segment.memoryBytes, 0);
  }

  get diskBytes(): number {
    return this.cold.reduce((sum, segment) => sum + segment.run.diskBytes, 0);
  }

  get hasCold(): boolean {
    return this.cold.length > 0;
  }

  /** For a segment that has partly expired, this takes its entries to be spread evenly over its times. */
  get estimatedCount(): number {
    const { horizon } = this;
    let total = 0;
    for (const { count, earliest, latest } of [...this.hot.map((segment) => segment.list), ...this.cold]) {
      total += count * Math.max(0, Math.min(1, (latest + 1 - horizon) / (latest + 1 - earliest)));
    }
    return Math.round(total);
  }

  private get horizon(): number {
    return this.horizonAt(this.space.time.value);
  }

  add(chunk: Chunk, at: number): void {
    const segment = this.open ?? this.openSegment();
    const { list } = segment;
    list.append(chunk, at);
    segment.index.catchUp();
    if (list.count === MIN_SEGMENT_COUNT) segment.closesAfter = list.latest;
    if (list.count % 64 === 0 && segment.memoryBytes > Math.min(this.space.slot.shareBytes / 4, MAX_SEGMENT_BYTES)) {
      this.open = undefined;
    }
  }

  /** Up to `limit` of the entries in memory that have the given entry's key and a time from `from` to `to`. */
  findHot(chunk: Chunk, at: number, from: number, to: number, limit: number): EntryRef[] | undefined {
    let found: EntryRef[] | undefined;
    for (const { list, index } of this.hot) {
      if (list.earliest > to || list.latest < from) continue;
      found = index.find(chunk, at, from, to, limit, found);
      if (found !== undefined && found.length >= limit) break;
    }
    return found;
  }

  /** The matches on disk for many entries of one chunk, a bounded number at a time. */
  findCold(chunk: Chunk, probes: readonly number[], range: TimeRange): AsyncGenerator<ColdMatch[]> {
    const hashes = Int32Array.from(probes, (at) => hashAt(chunk, at));
    return findInColdSegments(this.space.slot.store, this.cold, { chunk, offsets: probes, hashes }, range);
  }

  /** Drops what the watermark has passed. Returns a promise only if the store has work to do. */
  release(): Promise<void> | undefined {
    const { horizon } = this;
    if (this.open !== undefined && Math.min(this.open.closesAfter, this.open.list.latest) < horizon) {
      this.open = undefined;
    }
    if (this.hot.some(({ list }) => list.latest < horizon)) {
      this.hot = this.hot.filter(({ list }) => list.latest >= horizon);
    }
    const hasWork = this.hot.length > MAX_HOT_SEGMENTS || this.cold.some(({ latest }) => latest < horizon);
    return hasWork ? this.tidyStore(horizon) : undefined;
  }

  async spill(): Promise<void> {
    const oldest = this.hot.shift();
    if (oldest === undefined) return;
    if (oldest === this.open) this.open = undefined;
    await this.log.appendNew(oldest.list, this.horizon);
    this.cold.push(await ColdSegment.write(this.space.slot, oldest.list, this.horizon));
  }

  async save(): Promise<void> {
    for (const { list } of this.hot) await this.log.appendNew(list, this.horizon);
  }

  restore(chunk: Chunk, at: number): void {
    this.add(chunk, at);
    const list = this.hot.at(-1)?.list;
    if (list !== undefined) list.savedCount = list.count;
  }

  private openSegment(): HotSegment {
    this.open = new HotSegment();
    this.hot.push(this.open);
    return this.open;
  }

  private async tidyStore(horizon: number): Promise<void> {
    const expired = this.cold.filter(({ latest }) => latest < horizon);
    this.cold = this.cold.filter(({ latest }) => latest >= horizon);
    for (const { run } of expired) await run.drop();
    if (this.hot.length > MAX_HOT_SEGMENTS) await this.spill();
  }
}
