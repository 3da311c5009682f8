import type { OperationOf } from '@sangam/api';
import { type Batch, type Entry, lengthAt, restampEntry, type Side, sideAt } from '@sangam/records';
import { KeyTimeBuffer, Note, type StateSpace, type TimeRange } from '@sangam/state';
import { z } from 'zod';
import type { OperatorSetup } from '../core/operator.ts';
import { SAVED_UNDER } from '../core/saved-under.ts';
import { type Bounds, type Half, type IntervalLog, partnersOf } from './half.ts';

export const boundsSchema = z.object({ lowerMs: z.int(), upperMs: z.int() });

/**
 * The bounds that the join had before, newest first. A buffered row counts the changes that it has lived through in
 * its header's side byte, so the two together say whether a pair has been given already.
 */
const EARLIER_BOUNDS = new Note('earlier bounds', z.array(boundsSchema));
const MAX_CHANGES = 255;

type Setup = OperatorSetup<OperationOf<'interval-join'>, IntervalLog>;
type Emit = (side: Side, record: Entry, partner: Entry | null) => void;
type BySide<T> = readonly [T, T];

/** Gives the work that carries state over from other bounds, if it was saved under such. Call it before the restore. */
export function carryOver(setup: Setup, halves: BySide<Half>, emit: Emit): (() => Promise<void>) | undefined {
  const { space } = setup;
  const [savedUnder] = space.restoredNotes(SAVED_UNDER);
  const [earlier = []] = space.restoredNotes(EARLIER_BOUNDS);
  const { join, lowerMs, upperMs } = setup.node.operation;
  // A change of `timestampFrom` alone leaves the rows as they are.
  const isSame = savedUnder?.join === join && savedUnder.lowerMs === lowerMs && savedUnder.upperMs === upperMs;
  const old = savedUnder === undefined || isSame ? undefined : boundsSchema.parse(savedUnder);
  const history = old === undefined ? earlier : [old, ...earlier].slice(0, MAX_CHANGES);
  if (history.length > 0) space.keepNote(EARLIER_BOUNDS, () => history);
  if (old === undefined) return undefined;
  const change = new BoundsChange(setup, halves, emit, old, history);
  return () => change.run();
}

/**
 * A row whose time was up under the old bounds is settled: it may have come out unmatched, so it is dropped. The others
 * go on under the new bounds. The join takes a partner in the buffer as proof of a match, so the pairs that only the
 * new bounds allow are given now, and a row that has matched under either no longer waits to come out unmatched.
 */
class BoundsChange {
  private readonly space: StateSpace;
  private readonly rows: BySide<AsyncIterable<Batch>>;
  private readonly waiting: BySide<AsyncIterable<Batch>>;
  private readonly oldPartners: BySide<TimeRange>;

  constructor(
    { space, log }: Setup,
    private readonly halves: BySide<Half>,
    private readonly emit: Emit,
    old: Bounds,
    private readonly history: readonly Bounds[],
  ) {
    this.space = space;
    this.rows = [space.takeLog(log('left')), space.takeLog(log('right'))];
    this.waiting = [space.takeLog(log('left-unmatched')), space.takeLog(log('right-unmatched'))];
    this.oldPartners = [partnersOf(0, old), partnersOf(1, old)];
  }

  async run(): Promise<void> {
    const [left, right] = this.halves;
    await this.withSavedRows(1, async (rights) => {
      await this.giveNewPairs(rights);
      await this.requeue(left, rights);
    });
    if (right.unmatched !== undefined) await this.withSavedRows(0, (lefts) => this.requeue(right, lefts));
    for (const half of this.halves) await this.refill(half);
  }

  private async withSavedRows(side: Side, work: (rows: KeyTimeBuffer) => Promise<void>): Promise<void> {
    let horizon = Number.NEGATIVE_INFINITY;
    const buffer = new KeyTimeBuffer(this.space, null, () => horizon);
    for await (const batch of this.rows[side]) await this.space.forEach(batch, (row) => buffer.add(row));
    await work(buffer);
    horizon = Number.POSITIVE_INFINITY;
    await buffer.release();
  }

  private async giveNewPairs(rights: KeyTimeBuffer): Promise<void> {
    for await (const batch of this.rows[0]) {
      await rights.probe(batch, this.halves[0].partners, {
        admit: (left) => this.isOpen(0, left),
        onPair: (left, right) => {
          if (this.isOpen(1, right) && !this.wasGiven(left, right)) this.emit(0, left, right);
        },
      });
    }
  }

  private async requeue({ side, partners, unmatched }: Half, others: KeyTimeBuffer): Promise<void> {
    if (unmatched === undefined) return;
    for await (const batch of this.waiting[side]) {
      const matched = new Set<number>();
      await others.probe(batch, this.oldPartners[side], { onPair: (row) => matched.add(row.at) });
      await others.probe(batch, partners, {
        onPair: (row, partner) => this.isOpen(side === 0 ? 1 : 0, partner) && matched.add(row.at),
      });
      await this.space.forEach(batch, (row) => {
        if (matched.has(row.at)) return;
        if (row.time + partners.toMs >= this.space.time.of(row.hash)) unmatched.push(row, side);
        else this.emit(side, row, null);
      });
    }
  }

  private async refill({ side, buffer }: Half): Promise<void> {
    for await (const batch of this.rows[side]) {
      await this.space.forEach(batch, (row) => {
        const { chunk, at, time } = row;
        if (!this.isOpen(side, row) || time < buffer.horizonAt(this.space.time.of(row.hash))) return;
        restampEntry(chunk, at, lengthAt(chunk, at), time, Math.min(changesOf(row) + 1, MAX_CHANGES));
        buffer.add(row);
      });
    }
  }

  private isOpen(side: Side, { time, hash }: Entry): boolean {
    return time + this.oldPartners[side].toMs >= this.space.time.of(hash);
  }

  /** Whether any of the bounds under which both rows were buffered took them in. */
  private wasGiven(left: Entry, right: Entry): boolean {
    const gapMs = right.time - left.time;
    const shared = Math.min(changesOf(left), changesOf(right));
    return this.history.some(({ lowerMs, upperMs }, age) => age <= shared && gapMs >= lowerMs && gapMs <= upperMs);
  }
}

function changesOf({ chunk, at }: Entry): number {
  return sideAt(chunk, at);
}
