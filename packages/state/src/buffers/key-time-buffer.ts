import { outOfRange } from '@sangam/base';
import type { Batch, EntryRef } from '@sangam/records';
import { type Chunk, Cursor, Entry, timeAt } from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { LogId } from '../checkpoint/saved-state.ts';
import { EntryList } from '../layout/entry-list.ts';
import { KeyTimeIndex, LONGEST_CHAIN } from '../layout/key-time-index.ts';
import { straysAfter, usualLatestOf } from '../layout/time-sample.ts';
import type { Durable, Spillable, StateSpace } from '../state-space.ts';
import { ColdSegment, findInColdSegments, type Probes, type TimeRange } from './cold-segment.ts';

/** A segment is not closed for its age until it has this many entries. */
const MIN_SEGMENT_COUNT = 1024;
const MAX_SEGMENT_BYTES = 128 * 2 ** 20;
/** Each costs every look-up a little. There are this many only if many records are far ahead of the others. */
const MAX_HOT_SEGMENTS = 48;

/** No key has more entries in memory. A small integer, which V8 need not box. */
const ALL = 2 ** 30;

/** One range for all entries, or a function that gives each its own. */
type Ranges = TimeRange | ((entry: Entry) => TimeRange);

/** What to do with the entries of a batch that look for partners. */
export interface Probe {
  /** Called first, for each entry in turn. One that it turns away looks for nothing. */
  readonly admit?: (entry: Entry) => boolean;
  readonly onPair?: (entry: Entry, partner: Entry) => void;
  /** Called last, for each entry that has no partner, in memory or on disk. */
  readonly onAlone?: ((entry: Entry) => void) | undefined;
}

class HotSegment {
  readonly list = new EntryList();
  readonly index = new KeyTimeIndex(this.list);
  /** When the horizon passes this, the segment has begun to die and should take no more entries. */
  closesAfter = Number.POSITIVE_INFINITY;
  /** Known once it takes no more entries. */
  straysAfter = Number.POSITIVE_INFINITY;

  get memoryBytes(): number {
    return this.list.memoryBytes + this.index.memoryBytes;
  }
}

/**
 * Records that are looked up by key and time, and released by time alone. They are kept in segments by arrival, and a
 * segment is dropped whole, with its index, once all of it has expired. Strays far in the future would keep theirs for
 * good, so they are moved to a segment of their own.
 */
export class KeyTimeBuffer implements Spillable, Durable {
  private readonly log: ChangeLog | undefined;
  private hot: HotSegment[] = [];
  private open: HotSegment | undefined = undefined;
  private strays: HotSegment | undefined = undefined;
  private cold: ColdSegment[] = [];

  constructor(
    private readonly space: StateSpace,
    /** Null leaves the buffer out of checkpoints. */
    log: LogId | null,
    readonly horizonAt: (watermark: number) => number,
  ) {
    this.log = log === null ? undefined : space.openLog(log, this);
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

  /** For a segment that has partly expired, this takes its entries to be spread evenly over its times. */
  get estimatedCount(): number {
    const { horizon } = this;
    let total = 0;
    for (const { count, earliest, latest } of [...this.hot.map((segment) => segment.list), ...this.cold]) {
      total += count * Math.max(0, Math.min(1, (latest + 1 - horizon) / (latest + 1 - earliest)));
    }
    return Math.round(total);
  }

  /** Whether all that it was given has expired. */
  get isEmpty(): boolean {
    const { horizon } = this;
    return this.hot.every(({ list }) => list.latest < horizon) && this.cold.every(({ latest }) => latest < horizon);
  }

  private get horizon(): number {
    return this.horizonAt(this.space.time.value);
  }

  add({ chunk, at }: EntryRef): void {
    const segment = this.open ?? this.openSegment();
    const { list } = segment;
    list.append(chunk, at);
    segment.index.catchUp();
    if (list.count === MIN_SEGMENT_COUNT) segment.closesAfter = usualLatestOf(list);
    if (list.count % 64 === 0 && segment.memoryBytes > Math.min(this.space.backend.shareBytes / 4, MAX_SEGMENT_BYTES)) {
      this.close(segment);
    }
  }

  /** For each entry of a batch, finds those here that have its key and a time within a range of its own. */
  async probe(batch: Batch, ranges: Ranges, { admit, onPair, onAlone }: Probe): Promise<void> {
    const { backpressure } = this.space;
    const partner = new Entry();
    const admitted: number[] = [];
    let alone: number[] = [];
    for (const entry = new Cursor(batch); entry.next(); ) {
      if (admit === undefined || admit(entry)) {
        const found = this.findHot(entry, rangeOf(entry, ranges), onPair === undefined ? 1 : ALL);
        if (this.cold.length > 0 && (onPair !== undefined || found === undefined)) admitted.push(entry.at);
        if (found === undefined) {
          if (onAlone !== undefined) alone.push(entry.at);
        } else if (onPair !== undefined) {
          for (const { chunk, at } of found) {
            onPair(entry, partner.moveTo(chunk, at));
            if (backpressure.mustPause()) await backpressure.pause();
          }
          continue;
        }
      }
      if (backpressure.mustPause()) await backpressure.pause();
    }

    if (admitted.length > 0) {
      const matched = await this.probeCold(batch.chunk, admitted, ranges, onPair);
      alone = alone.filter((at) => !matched.has(at));
    }
    const entry = new Entry();
    for (const at of alone) {
      onAlone?.(entry.moveTo(batch.chunk, at));
      if (backpressure.mustPause()) await backpressure.pause();
    }
  }

  /**
   * Visits in order those entries of a batch that have no partner here, not even one that an earlier visit has added.
   * Unlike `probe` it is also right for late entries, since it skips partners that have expired.
   */
  async forEachAlone(batch: Batch, range: TimeRange, visit: (entry: Entry) => void): Promise<void> {
    const horizonOf = ({ hash }: Entry): number => this.horizonAt(this.space.time.of(hash));
    const hasHotPartner = (entry: Entry): boolean => {
      const fromMs = Math.max(range.fromMs, horizonOf(entry) - entry.time);
      return fromMs <= range.toMs && this.findHot(entry, { fromMs, toMs: range.toMs }, 1) !== undefined;
    };
    const withColdPartner = new Set<number>();
    if (this.cold.length > 0) {
      const offsets: number[] = [];
      for (const entry = new Cursor(batch); entry.next(); ) if (!hasHotPartner(entry)) offsets.push(entry.at);
      await this.probeCold(batch.chunk, offsets, range, (entry, partner) => {
        if (partner.time >= horizonOf(entry)) withColdPartner.add(entry.at);
      });
    }
    await this.space.forEach(batch, (entry) => {
      if (!withColdPartner.has(entry.at) && !hasHotPartner(entry)) visit(entry);
    });
  }

  /** Visits the entries of a batch in order, each with its earliest partner here, if it has one. */
  async forEachWithEarliest(
    batch: Batch,
    ranges: Ranges,
    visit: (entry: Entry, partner: Entry | null) => void,
  ): Promise<void> {
    const earliest = new Map<number, EntryRef>();
    const offer = (entry: Entry, { chunk, at }: EntryRef): void => {
      const known = earliest.get(entry.at);
      if (known === undefined || timeAt(chunk, at) < timeAt(known.chunk, known.at))
        earliest.set(entry.at, { chunk, at });
    };
    const offsets: number[] = [];
    for (const entry = new Cursor(batch); entry.next(); ) {
      const { fromMs, toMs } = rangeOf(entry, ranges);
      if (fromMs > toMs) continue;
      const { chunk, at, time } = entry;
      offsets.push(at);
      // A key with more entries than this has them sorted, so the earliest is among the first.
      for (const { index } of this.hot) {
        for (const found of index.find(chunk, at, time + fromMs, time + toMs, LONGEST_CHAIN, undefined) ?? []) {
          offer(entry, found);
        }
      }
    }
    if (this.cold.length > 0) await this.probeCold(batch.chunk, offsets, ranges, offer);
    const partner = new Entry();
    await this.space.forEach(batch, (entry) => {
      const found = earliest.get(entry.at);
      visit(entry, found === undefined ? null : partner.moveTo(found.chunk, found.at));
    });
  }

  /** Drops what the watermark has passed. Returns a promise only if there is more to do than that. */
  release(): Promise<void> | undefined {
    const { horizon } = this;
    if (this.open !== undefined && Math.min(this.open.closesAfter, this.open.list.latest) < horizon) {
      this.close(this.open);
    }
    if (this.hot.some(({ list }) => list.latest < horizon)) {
      this.hot = this.hot.filter(({ list }) => list.latest >= horizon);
    }
    const hasWork =
      this.hot.length > MAX_HOT_SEGMENTS ||
      this.hot.some(({ straysAfter }) => straysAfter < horizon) ||
      this.cold.some(({ latest, straysAfter }) => Math.min(latest, straysAfter) < horizon);
    return hasWork ? this.tidy(horizon) : undefined;
  }

  async spill(): Promise<void> {
    const oldest = this.hot.shift();
    if (oldest === undefined) return;
    if (oldest === this.open) this.open = undefined;
    await this.log?.appendNew(oldest.list, this.horizon);
    this.cold.push(await ColdSegment.write(this.space.backend, oldest.list, this.horizon));
  }

  async save(): Promise<void> {
    for (const { list } of this.hot) await this.log?.appendNew(list, this.horizon);
  }

  restore(chunk: Chunk, at: number): void {
    this.add({ chunk, at });
    const { list } = this.hot.at(-1) ?? outOfRange();
    list.savedCount = list.count;
  }

  private findHot({ chunk, at, time }: Entry, range: TimeRange, limit: number): EntryRef[] | undefined {
    const from = time + range.fromMs;
    const to = time + range.toMs;
    let found: EntryRef[] | undefined;
    for (const { list, index } of this.hot) {
      if (list.earliest > to || list.latest < from) continue;
      found = index.find(chunk, at, from, to, limit, found);
      if (found !== undefined && found.length >= limit) break;
    }
    return found;
  }

  /** Returns the offsets of the entries that found a partner on disk. */
  private async probeCold(
    chunk: Chunk,
    offsets: number[],
    ranges: Ranges,
    onPair: Probe['onPair'],
  ): Promise<Set<number>> {
    const { backpressure, backend } = this.space;
    const probes = probesOf(chunk, offsets, ranges);
    const matched = new Set<number>();
    const entry = new Entry().moveTo(chunk, -1);
    const partner = new Entry();
    for await (const matches of findInColdSegments(backend.store, this.cold, probes)) {
      for (const match of matches) {
        if (match.probeAt !== entry.at) matched.add(entry.moveTo(chunk, match.probeAt).at);
        onPair?.(entry, partner.moveTo(match.chunk, match.at));
        if (backpressure.mustPause()) await backpressure.pause();
      }
    }
    return matched;
  }

  private openSegment(): HotSegment {
    this.open = new HotSegment();
    this.hot.push(this.open);
    return this.open;
  }

  private close(segment: HotSegment): void {
    segment.straysAfter = straysAfter(segment.list);
    this.open = undefined;
  }

  private async tidy(horizon: number): Promise<void> {
    const keepStray = (chunk: Chunk, at: number): void => {
      if (timeAt(chunk, at) >= horizon) this.addStray(chunk, at);
    };
    const hot = this.hot.filter(({ straysAfter }) => straysAfter < horizon);
    const cold = this.cold.filter(({ latest, straysAfter }) => Math.min(latest, straysAfter) < horizon);
    this.hot = this.hot.filter((segment) => !hot.includes(segment));
    this.cold = this.cold.filter((segment) => !cold.includes(segment));
    if (this.strays !== undefined && !this.hot.includes(this.strays)) this.strays = undefined;
    for (const { list } of hot) {
      await this.log?.appendNew(list, horizon);
      for (let index = 0; index < list.count; index++) keepStray(list.chunkOf(index), list.offsetOf(index));
    }
    for (const segment of cold) {
      if (segment.latest >= horizon) await segment.visit(keepStray);
      await segment.run.drop();
    }
    if (this.strays !== undefined) this.strays.straysAfter = straysAfter(this.strays.list);
    if (this.hot.length > MAX_HOT_SEGMENTS) await this.spill();
  }

  /** For an entry that is in the log already. */
  private addStray(chunk: Chunk, at: number): void {
    if (this.strays === undefined) {
      this.strays = new HotSegment();
      this.hot.unshift(this.strays);
    }
    const { list, index } = this.strays;
    list.savedCount = list.append(chunk, at) + 1;
    index.catchUp();
  }
}

function rangeOf(entry: Entry, ranges: Ranges): TimeRange {
  return typeof ranges === 'function' ? ranges(entry) : ranges;
}

function probesOf(chunk: Chunk, offsets: readonly number[], ranges: Ranges): Probes {
  const hashes = new Int32Array(offsets.length);
  const from = new Float64Array(offsets.length);
  const to = new Float64Array(offsets.length);
  const entry = new Entry();
  offsets.forEach((at, probe) => {
    const { fromMs, toMs } = rangeOf(entry.moveTo(chunk, at), ranges);
    hashes[probe] = entry.hash;
    from[probe] = entry.time + fromMs;
    to[probe] = entry.time + toMs;
  });
  return { chunk, offsets, hashes, from, to };
}
