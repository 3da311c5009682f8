import { outOfRange } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import { type Chunk, hashAt, haveSameKey, lengthAt, timeAt } from '@sangam/records';
import { type ColdRun, ColdRunWriter, readBlocks } from '../layout/cold-run.ts';
import type { EntryList } from '../layout/entry-list.ts';
import { HashFilter } from '../layout/hash-filter.ts';
import { countHashes, sortByHashAndTime } from '../layout/sort-entries.ts';
import { straysAfter } from '../layout/time-sample.ts';
import type { StateBackend } from '../state-backend.ts';
import type { Store } from '../store/store.ts';

/** Small, because a look-up reads a whole block for what is often one record. */
const BLOCK_BYTES = 4096;
const LOOK_UPS_PER_READ = 1024;
const BLOCKS_PER_READ = 256;

/** Times relative to that of the entry that is looking, both inclusive. */
export interface TimeRange {
  readonly fromMs: number;
  readonly toMs: number;
}

/** Entries of one chunk that look for partners. */
export interface Probes {
  readonly chunk: Chunk;
  readonly offsets: readonly number[];
  readonly hashes: Int32Array;
  /** The earliest and the latest time of a partner. */
  readonly from: Float64Array;
  readonly to: Float64Array;
}

export interface ColdMatch extends EntryRef {
  /** The offset of the entry that found it. */
  readonly probeAt: number;
}

/** A buffer's segment on disk, sorted by key and time. A look-up that would find nothing nearly never reads it. */
export class ColdSegment {
  private constructor(
    readonly run: ColdRun,
    readonly filter: HashFilter,
    readonly count: number,
    readonly earliest: number,
    readonly latest: number,
    readonly straysAfter: number,
  ) {}

  static async write(backend: StateBackend, list: EntryList, horizon: number): Promise<ColdSegment> {
    const order = sortByHashAndTime(list).filter((index) => list.timeOf(index) >= horizon);
    const filter = new HashFilter(countHashes(list, order));
    const writer = new ColdRunWriter(backend.store, backend.newStoreId(), BLOCK_BYTES);
    let earliest = list.latest;
    for (let position = 0; position < order.length; position++) {
      const index = order[position] ?? outOfRange();
      const time = list.timeOf(index);
      if (time < earliest) earliest = time;
      filter.add(list.hashOf(index));
      if (!writer.add(list.chunkOf(index), list.offsetOf(index), list.hashOf(index), time)) await writer.flush();
    }
    return new ColdSegment(await writer.finish(), filter, order.length, earliest, list.latest, straysAfter(list));
  }

  async visit(visitor: (chunk: Chunk, at: number) => void): Promise<void> {
    const { run } = this;
    for (let first = 0; first < run.blockCount; first += BLOCKS_PER_READ) {
      const keys = Array.from({ length: Math.min(BLOCKS_PER_READ, run.blockCount - first) }, (_, index) =>
        run.keyOf(first + index),
      );
      for (const chunk of await readBlocks(run.store, keys)) {
        for (let at = 0; at < chunk.bytes.length; at += lengthAt(chunk, at)) visitor(chunk, at);
      }
    }
  }

  get memoryBytes(): number {
    return this.run.memoryBytes + this.filter.memoryBytes;
  }
}

/** A block to read, and the indexes of the probes that want it. */
interface Wanted {
  readonly key: Buffer;
  readonly probes: number[];
}

export async function* findInColdSegments(
  store: Store,
  segments: readonly ColdSegment[],
  probes: Probes,
): AsyncGenerator<ColdMatch[]> {
  let wanted: Wanted[] = [];
  let lookUps = 0;
  for (const segment of segments) {
    const { run } = segment;
    const wantedByBlock = new Map<number, Wanted>();
    for (const probe of candidates(segment, probes)) {
      const hash = probes.hashes[probe] ?? outOfRange();
      const endBlock = run.blocksBefore(hash, (probes.to[probe] ?? outOfRange()) + 1);
      for (let block = run.firstBlockFrom(hash, probes.from[probe] ?? outOfRange()); block < endBlock; block++) {
        let want = wantedByBlock.get(block);
        if (want === undefined) {
          want = { key: run.keyOf(block), probes: [] };
          wantedByBlock.set(block, want);
          wanted.push(want);
        }
        want.probes.push(probe);
        if (++lookUps < LOOK_UPS_PER_READ) continue;
        yield await readMatches(store, wanted, probes);
        wanted = [];
        lookUps = 0;
        wantedByBlock.clear();
      }
    }
  }
  if (wanted.length > 0) yield await readMatches(store, wanted, probes);
}

/** The indexes of the probes that may find something in a segment. */
function candidates({ filter, earliest, latest }: ColdSegment, { hashes, from, to }: Probes): number[] {
  const found: number[] = [];
  for (let probe = 0; probe < hashes.length; probe++) {
    const overlaps = (to[probe] ?? outOfRange()) >= earliest && (from[probe] ?? outOfRange()) <= latest;
    if (overlaps && filter.mayHave(hashes[probe] ?? outOfRange())) found.push(probe);
  }
  return found;
}

async function readMatches(store: Store, wanted: Wanted[], probes: Probes): Promise<ColdMatch[]> {
  const blocks = await readBlocks(
    store,
    wanted.map(({ key }) => key),
  );
  const matches: ColdMatch[] = [];
  blocks.forEach((chunk, index) => {
    for (const probe of (wanted[index] ?? outOfRange()).probes) {
      const probeAt = probes.offsets[probe] ?? outOfRange();
      const hash = hashAt(probes.chunk, probeAt);
      const from = probes.from[probe] ?? outOfRange();
      const to = probes.to[probe] ?? outOfRange();
      for (let at = 0; at < chunk.bytes.length && hashAt(chunk, at) <= hash; at += lengthAt(chunk, at)) {
        if (hashAt(chunk, at) !== hash) continue;
        const time = timeAt(chunk, at);
        if (time >= from && time <= to && haveSameKey(chunk, at, probes.chunk, probeAt)) {
          matches.push({ chunk, at, probeAt });
        }
      }
    }
  });
  return matches;
}
