import type { OperationOf } from '@sangam/api';
import { broken } from '@sangam/base';
import { type Batch, ByteWriter, type Entry, lengthAt, type Side } from '@sangam/records';
import { type Cell, type CellFormat, DueQueue, KeyedTable, KeyTimeBuffer, readChain } from '@sangam/state';
import { JoinFunction } from '../core/join-function.ts';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';
import { type IntervalLog, partnersOf, resultTime } from './half.ts';

/** About what a key's latest time takes in the log. */
const LATEST_BYTES = 48;

const timeFormat: CellFormat<number> = {
  write: (writer, time) => writer.float64(time),
  read: (reader) => reader.float64(),
  memoryBytesOf: () => 16,
};

/**
 * Joins each left record with its earliest partner. Right records wait until the watermark reaches them, and are then
 * settled in time order. One that is settled takes the left records that it can reach and that its key's previous one
 * could not, so no left record needs a "matched" flag, and a busy key costs no more than its results.
 */
export class FirstMatchJoin implements Operator {
  /** The left records that had no settled partner when they came. */
  private readonly lefts: KeyTimeBuffer;
  private readonly unmatched: DueQueue | undefined;
  private readonly pending: DueQueue;
  /** Of right records with one key and time, only the first. */
  private readonly settled: KeyTimeBuffer;
  /** The time of each key's latest settled record. */
  private readonly latest: KeyedTable<number>;
  private readonly widthMs: number;
  private readonly fn: JoinFunction;

  constructor(private readonly setup: OperatorSetup<OperationOf<'interval-join'>, IntervalLog | 'pending' | 'latest'>) {
    const { space, node, log } = setup;
    const { join, lowerMs, upperMs, apply } = node.operation;
    const horizonAt = (watermark: number): number => watermark - upperMs;
    const waitMs = join === 'left' ? Math.max(0, upperMs) : 0;
    this.widthMs = upperMs - lowerMs;
    this.fn = new JoinFunction(node.id, apply, setup.out, setup.evidence);
    this.lefts = new KeyTimeBuffer(space, log('left'), horizonAt);
    this.unmatched =
      join === 'left' ? new DueQueue(space, { saved: { log: log('left-unmatched'), horizonAt } }) : undefined;
    this.pending = new DueQueue(space, { saved: { log: log('pending'), horizonAt: (watermark) => watermark + 1 } });
    this.settled = new KeyTimeBuffer(space, log('right'), (watermark) => watermark + lowerMs - waitMs);
    this.latest = new KeyedTable(space, log('latest'), timeFormat, {
      expiry: { now: () => space.time.value, isActive: () => true, prune: (cell, time) => this.prune(cell, time) },
      onRestore: (entry) => this.willExpire(readChain(timeFormat, [entry]) ?? broken('it has a value')),
    });
  }

  get hasPendingOutput(): boolean {
    const { timestampFrom } = this.setup.node.operation;
    // A buffered row may yet give a pair its time, which must not be passed while the inputs are idle.
    if (timestampFrom !== undefined && !(timestampFrom === 'left' ? this.lefts : this.settled).isEmpty) return true;
    return this.pending.size > 0 || (this.unmatched?.size ?? 0) > 0;
  }

  held(): Held {
    return { left: this.lefts.estimatedCount, right: this.pending.size + this.settled.estimatedCount };
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    return side === 0 ? this.onLefts(batch) : this.onRights(batch);
  }

  async onWatermark(watermark: number): Promise<void> {
    const partners = partnersOf(0, this.setup.node.operation);
    await this.pending.drain(watermark, (due) => this.settle(due, watermark));
    await this.unmatched?.drain(watermark - partners.toMs - 1, (due) =>
      this.settled.probe(due, partners, { onAlone: (left) => this.emit(left, null) }),
    );
    // Only now, since the buffers let go of records by this time and those above still needed them.
    this.setup.space.time.advance(watermark);
    await this.lefts.release();
    await this.settled.release();
  }

  private onLefts(batch: Batch): Promise<void> {
    const { space, node, evidence } = this.setup;
    const { lowerMs, upperMs } = node.operation;
    return this.settled.forEachWithEarliest(
      batch,
      ({ time, hash }) => ({ fromMs: lowerMs, toMs: Math.min(upperMs, space.time.of(hash) - time) }),
      (left, right) => {
        const { time } = left;
        const watermark = space.time.of(left.hash);
        if (time < watermark) evidence.late(0, left, watermark - time);
        else if (right !== null) this.emit(left, right);
        else if (time + upperMs >= watermark) {
          this.lefts.add(left);
          this.unmatched?.push(left, 0);
        } else if (this.unmatched !== undefined) this.emit(left, null);
      },
    );
  }

  private async onRights(batch: Batch): Promise<void> {
    const { space, evidence } = this.setup;
    let reached: ByteWriter | undefined;
    await space.forEach(batch, (right) => {
      const { chunk, at, time } = right;
      const watermark = space.time.of(right.hash);
      if (time < watermark) return evidence.late(1, right, watermark - time);
      if (right.hasNullKey) return;
      if (time > watermark) this.pending.push(right, 1);
      else {
        reached ??= new ByteWriter();
        reached.copy(chunk, at, lengthAt(chunk, at));
      }
    });
    if (reached === undefined) return;
    await this.settle({ chunk: reached.chunk, start: 0, end: reached.length }, space.time.value);
  }

  /** Takes right records in time order, before which no more can come. */
  private async settle(rights: Batch, watermark: number): Promise<void> {
    const { lowerMs, upperMs } = this.setup.node.operation;
    const sincePreviousMs = new Map<number, number>();
    await this.latest.forEach(rights, (cell, right) => {
      const { time } = right;
      if (cell.value !== undefined) sincePreviousMs.set(right.at, time - cell.value);
      if (cell.value === time) return;
      cell.value = time;
      this.willExpire(time);
      this.latest.changed(cell);
      if (this.unmatched !== undefined || time >= this.settled.horizonAt(watermark)) this.settled.add(right);
    });
    await this.lefts.probe(
      rights,
      ({ at }) => ({ fromMs: Math.max(-upperMs, 1 - lowerMs - (sincePreviousMs.get(at) ?? Infinity)), toMs: -lowerMs }),
      { onPair: (right, left) => this.emit(left, right) },
    );
  }

  private emit(left: Entry, right: Entry | null): void {
    this.fn.call(left, left, right, resultTime(left, right, this.setup.node.operation.timestampFrom));
  }

  private willExpire(time: number): void {
    this.latest.rewrites.willExpire(LATEST_BYTES, time + this.widthMs + 1);
  }

  private prune(cell: Cell<number>, time: number): boolean {
    if (time + this.widthMs >= this.setup.space.time.value) return false;
    cell.value = undefined;
    return true;
  }
}
