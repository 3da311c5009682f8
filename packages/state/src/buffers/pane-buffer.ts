import { broken, outOfRange, SangamError } from '@sangam/base';
import type { EntryRef, Side } from '@sangam/records';
import { type Chunk, hashAt, haveSameKey, keyAt, lengthAt, restampEntry, sideAt, timeAt } from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { LogId } from '../checkpoint/saved-state.ts';
import { ColdRunWriter } from '../layout/cold-run.ts';
import type { EntryList } from '../layout/entry-list.ts';
import { sortByHashAndTime } from '../layout/sort-entries.ts';
import { TimeHeap } from '../layout/time-heap.ts';
import type { Progress } from '../progress.ts';
import type { Durable, Spillable, StateSpace } from '../state-space.ts';
import { KeyRows } from './key-rows.ts';
import { KeySizes } from './key-sizes.ts';
import { HotSide, Pane, type PaneRun } from './pane.ts';
import { largestKeyOf, readColdPanes } from './read-cold-panes.ts';
import { ARRIVAL_BYTES, inArrivalOrder, RowGrouping, type Selection } from './row-grouping.ts';

const BLOCK_BYTES = 8 * 1024;
const PANE_BYTES = 250;
const MAX_PANES = 2_000_000;

/** A key that lacks a needed side may be skipped. */
export type NeededSides = Pick<Selection, 'needsLeft' | 'needsRight'>;

export interface PaneLayout {
  readonly panesPerWindow: number;
  paneOf(time: number): number;
  /** The start of the first pane that is alive when the operator's time is `time`. */
  horizonAt(time: number): number;
  /** Called for a pane's first record. */
  onNewPane(pane: number): void;
  /** Called in place of a visitor for a key whose window is over the limit. */
  readonly onOversized: (key: unknown) => void;
}

/** A window: whole panes from `firstPane` to `lastPane`, but nothing from `endTime` on. */
export interface PaneSpan {
  readonly firstPane: number;
  readonly lastPane: number;
  readonly endTime: number;
}

/** The records of fixed windows, from both sides. Each is stored once, in its pane, however many windows hold it. */
export class PaneBuffer implements Spillable, Durable {
  hotBytes = 0;
  readonly counts: [number, number] = [0, 0];
  private readonly log: ChangeLog;
  private readonly arrivals: Progress;
  private arrival: number;
  private readonly panes = new Map<number, Pane>();
  private readonly order = new TimeHeap();
  private recent: Pane | undefined = undefined;
  private readonly runs = new Set<PaneRun>();
  private readonly sizes: KeySizes;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly layout: PaneLayout,
  ) {
    this.log = space.openLog(log, this);
    this.arrivals = space.progress('arrivals');
    this.arrival = Math.max(0, this.arrivals.highest);
    this.sizes = new KeySizes(space, layout.panesPerWindow);
    space.manage(this);
  }

  get fixedBytes(): number {
    let bytes = this.panes.size * PANE_BYTES;
    for (const { run } of this.runs) bytes += run.memoryBytes + BLOCK_BYTES;
    return bytes;
  }

  get diskBytes(): number {
    let bytes = 0;
    for (const { run } of this.runs) bytes += run.diskBytes;
    return bytes;
  }

  horizonAt(time: number): number {
    return this.layout.horizonAt(time);
  }

  add({ chunk, at }: EntryRef, time: number, side: Side): void {
    const length = lengthAt(chunk, at);
    const list = this.append(chunk, at, time, side, ARRIVAL_BYTES);
    const copy = list.chunkOf(list.count - 1);
    const copyAt = list.offsetOf(list.count - 1);
    restampEntry(copy, copyAt, length + ARRIVAL_BYTES, time, side);
    copy.view.setFloat64(copyAt + length, this.arrival++, true);
  }

  restore(chunk: Chunk, at: number): void {
    const list = this.append(chunk, at, timeAt(chunk, at), sideAt(chunk, at) === 0 ? 0 : 1, 0);
    list.savedCount = list.count;
  }

  /** Of the panes that hold records. */
  numbers(): Iterable<number> {
    return this.panes.keys();
  }

  hasAny(span: PaneSpan): boolean {
    return this.panesOf(span).length > 0;
  }

  /** Visits each key that has records in a window. */
  async forEachKey(span: PaneSpan, needs: NeededSides, visit: (rows: KeyRows) => void): Promise<void> {
    const { backpressure } = this.space;
    const skipped: EntryRef[] = [];
    for await (const grouping of this.group(span, needs, skipped)) {
      for (let rows = grouping.next(); rows !== undefined; rows = grouping.next()) {
        if (!isAmong(rows.first, skipped)) visit(rows);
        if (backpressure.mustPause()) await backpressure.pause();
      }
    }
  }

  /** Visits what a window holds for the key of the given entry. */
  async withKey(span: PaneSpan, entry: EntryRef, visit: (rows: KeyRows) => void): Promise<void> {
    const { backpressure } = this.space;
    const skipped: EntryRef[] = [];
    const rows = await this.findKey(span, entry, skipped);
    if (!isAmong(entry, skipped)) visit(rows);
    if (backpressure.mustPause()) await backpressure.pause();
  }

  /** Groups a window's records by key. A window that is partly on disk comes in pieces, each of which fits in memory. */
  private async *group(span: PaneSpan, needs: NeededSides, skipped: EntryRef[]): AsyncGenerator<RowGrouping> {
    const { backend } = this.space;
    const panes = this.panesOf(span);
    const hot = (side: Side): EntryList[] => panes.flatMap((pane) => pane.hot[side]?.list ?? []);
    const pieceBytes = Math.max(backend.shareBytes / 4, 2 * BLOCK_BYTES);
    const pieces = Math.ceil(panes.reduce((sum, pane) => sum + pane.coldBytes, 0) / pieceBytes);
    const usualWidth = Math.ceil((backend.endHash - backend.firstHash) / Math.max(1, pieces));
    let width = usualWidth;
    for (let firstHash = backend.firstHash; firstHash < backend.endHash; ) {
      const endHash = Math.min(firstHash + width, backend.endHash);
      const lists: [EntryList[], EntryList[]] = [hot(0), hot(1)];
      if (pieces > 0) {
        const cold = await this.readCold(panes, firstHash, endHash, skipped);
        if (cold === undefined) {
          width = Math.ceil((endHash - firstHash) / 2);
          continue;
        }
        lists[0].unshift(cold[0]);
        lists[1].unshift(cold[1]);
      }
      yield new RowGrouping(lists, {
        needsLeft: needs.needsLeft,
        needsRight: needs.needsRight,
        endTime: span.endTime,
        firstHash,
        endHash,
      });
      firstHash = endHash;
      width = Math.min(width * 2, usualWidth);
    }
  }

  private async findKey(span: PaneSpan, { chunk, at }: EntryRef, skipped: EntryRef[]): Promise<KeyRows> {
    const panes = this.panesOf(span);
    const hash = hashAt(chunk, at);
    const cold = panes.some((pane) => pane.runs.length > 0)
      ? await this.readCold(panes, hash, hash + 1, skipped)
      : undefined;
    const find = (side: Side): EntryRef[] => {
      const found: EntryRef[] = [];
      const list = cold?.[side];
      for (let index = 0; list !== undefined && index < list.count; index++) {
        const entry = { chunk: list.chunkOf(index), at: list.offsetOf(index) };
        if (list.timeOf(index) < span.endTime && haveSameKey(entry.chunk, entry.at, chunk, at)) found.push(entry);
      }
      for (const pane of panes) {
        this.hotBytes -= pane.hotBytes;
        pane.hot[side]?.find(chunk, at, span.endTime, found);
        this.hotBytes += pane.hotBytes;
      }
      return inArrivalOrder(found);
    };
    return new KeyRows(find(0), find(1));
  }

  /** The limit holds wherever the records are, so that a job does not pass or fail by what happened to be spilled. */
  fits(rows: KeyRows): boolean {
    if (rows.bytes <= this.space.backend.keyLimitBytes) return true;
    this.refuse(rows.first);
    return false;
  }

  /** Drops the panes that no open window holds. */
  async release(): Promise<void> {
    const firstAlive = this.layout.paneOf(this.horizonAt(this.space.time.value));
    while (this.order.earliest < firstAlive) {
      const pane = this.panes.get(this.order.pop()) ?? broken('a listed pane is open');
      this.panes.delete(pane.number);
      this.recent = undefined;
      this.hotBytes -= pane.hotBytes;
      this.counts[0] -= pane.leftCount;
      this.counts[1] -= pane.rightCount;
      this.sizes.forget(pane.number);
      for (const source of pane.runs) {
        const { run } = source;
        await (--source.panes === 0 && this.runs.delete(source)
          ? run.drop()
          : run.dropBefore(run.firstBlockFrom(pane.number + 1, 0)));
      }
    }
  }

  async spill(): Promise<void> {
    await this.save();
    const { backend } = this.space;
    const panes = [...this.panes.values()].filter((pane) => pane.hotBytes > 0).sort((a, b) => a.number - b.number);
    const writer = new ColdRunWriter(backend.store, backend.newStoreId(), BLOCK_BYTES);
    for (const pane of panes) await writePane(writer, pane);
    const source: PaneRun = { run: await writer.finish(), panes: panes.length, lastRead: undefined };
    this.runs.add(source);
    for (const pane of panes) {
      pane.runs.push(source);
      pane.coldBytes += pane.hotBytes;
      pane.hot = [undefined, undefined];
    }
    this.hotBytes = 0;
  }

  async save(): Promise<void> {
    this.arrivals.advance(this.arrival);
    const horizon = this.horizonAt(this.space.time.value);
    for (const { hot } of this.panes.values()) {
      for (const side of hot)
        if (side && side.list.savedCount < side.list.count) await this.log.appendNew(side.list, horizon);
    }
  }

  private append(chunk: Chunk, at: number, time: number, side: Side, roomBytes: number): EntryList {
    const number = this.layout.paneOf(time);
    const pane = this.recent?.number === number ? this.recent : (this.panes.get(number) ?? this.openPane(number));
    this.recent = pane;
    this.sizes.count(chunk, at, number);
    let hot = pane.hot[side];
    if (hot === undefined) {
      hot = new HotSide();
      pane.hot[side] = hot;
    } else this.hotBytes -= hot.list.memoryBytes;
    hot.list.appendWithRoom(chunk, at, time, roomBytes);
    this.hotBytes += hot.list.memoryBytes;
    if (side === 0) pane.leftCount++;
    else pane.rightCount++;
    this.counts[side]++;
    return hot.list;
  }

  private openPane(number: number): Pane {
    if (this.panes.size >= MAX_PANES) {
      throw new SangamError(
        'SANGAM_LIMIT',
        `"${this.space.operatorId}" has ${MAX_PANES} windows open at once, which is the limit. Use longer windows, or ` +
          'give its sources an outOfOrderness so that windows close while the input is read.',
      );
    }
    const pane = new Pane(number);
    this.panes.set(number, pane);
    this.order.push(number, number);
    this.layout.onNewPane(number);
    return pane;
  }

  private panesOf({ firstPane, lastPane }: PaneSpan): Pane[] {
    if (lastPane - firstPane >= this.panes.size) {
      return [...this.panes.values()].filter(({ number }) => number >= firstPane && number <= lastPane);
    }
    const panes: Pane[] = [];
    for (let number = firstPane; number <= lastPane; number++) {
      const pane = this.panes.get(number);
      if (pane !== undefined) panes.push(pane);
    }
    return panes;
  }

  /** Undefined if the range holds too much for memory and should be split. A key that is too much alone joins `skipped`. */
  private async readCold(
    panes: Pane[],
    firstHash: number,
    endHash: number,
    skipped: EntryRef[],
  ): Promise<[EntryList, EntryList] | undefined> {
    const { store, keyLimitBytes: limitBytes } = this.space.backend;
    const paneOf = (time: number): number => this.layout.paneOf(time);
    for (;;) {
      const { lists, isWhole } = await readColdPanes({ store, panes, paneOf, firstHash, endHash, limitBytes, skipped });
      if (isWhole) return lists;
      if (endHash - firstHash > 1) return undefined;
      const largest = largestKeyOf(lists);
      this.refuse(largest);
      skipped.push(largest);
    }
  }

  private refuse({ chunk, at }: EntryRef): void {
    this.layout.onOversized(keyAt(chunk, at));
  }
}

function isAmong({ chunk, at }: EntryRef, keys: readonly EntryRef[]): boolean {
  for (const key of keys) if (haveSameKey(key.chunk, key.at, chunk, at)) return true;
  return false;
}

/** Writes both sides of a pane together, by hash. */
async function writePane(writer: ColdRunWriter, pane: Pane): Promise<void> {
  const sides = pane.hot.flatMap((side) =>
    side ? { list: side.list, order: sortByHashAndTime(side.list), done: 0 } : [],
  );
  const nextHash = ({ list, order, done }: (typeof sides)[number]): number =>
    done < order.length ? list.hashOf(order[done] ?? outOfRange()) : Number.POSITIVE_INFINITY;
  const [first, second = first] = sides;
  if (first === undefined || second === undefined) return;
  while (first.done < first.order.length || second.done < second.order.length) {
    const side = nextHash(first) <= nextHash(second) ? first : second;
    const { list } = side;
    const index = side.order[side.done++] ?? outOfRange();
    if (!writer.add(list.chunkOf(index), list.offsetOf(index), pane.number, list.hashOf(index))) await writer.flush();
  }
}
