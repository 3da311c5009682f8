import type { OperationOf } from '@sangam/api';
import type { Batch, Entry, Side } from '@sangam/records';
import { DueQueue, KeyTimeBuffer, type TimeRange } from '@sangam/state';
import { JoinFunction } from '../core/join-function.ts';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';
import { carryOver } from './changed-bounds.ts';
import { type Half, type IntervalLog, outerWaitsMs, partnersOf, resultTime } from './half.ts';

type Setup = OperatorSetup<OperationOf<'interval-join'>, IntervalLog>;

/**
 * Joins l and r when l.ts + lower <= r.ts <= l.ts + upper.
 *
 * No record carries a "matched" flag, so state is never rewritten. Any two records that are not late meet, and so a
 * record has matched exactly if the other side's buffer holds a partner for it; an outer side looks once more when the
 * record's time is up. The other buffer keeps its records long enough for that.
 */
export class IntervalJoin implements Operator {
  readonly onStart: (() => Promise<void>) | undefined;
  private readonly halves: readonly [Half, Half];
  private readonly fn: JoinFunction;

  constructor(private readonly setup: Setup) {
    const { id, operation } = setup.node;
    const [leftWaitMs, rightWaitMs] = outerWaitsMs(operation);
    this.fn = new JoinFunction(id, operation.apply, setup.out, setup.evidence);
    this.halves = [
      this.half(0, partnersOf(0, operation), leftWaitMs !== null, rightWaitMs ?? 0),
      this.half(1, partnersOf(1, operation), rightWaitMs !== null, leftWaitMs ?? 0),
    ];
    this.onStart = carryOver(setup, this.halves, (side, record, partner) => this.emit(side, record, partner));
  }

  get hasPendingOutput(): boolean {
    const { timestampFrom } = this.setup.node.operation;
    // A buffered row may yet give a pair its time, which must not be passed while the inputs are idle.
    if (timestampFrom !== undefined && !this.halves[timestampFrom === 'left' ? 0 : 1].buffer.isEmpty) return true;
    return this.halves.some(({ unmatched }) => unmatched !== undefined && unmatched.size > 0);
  }

  held(): Held {
    return { left: this.halves[0].buffer.estimatedCount, right: this.halves[1].buffer.estimatedCount };
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    const half = this.halves[side];
    const { partners, unmatched } = half;
    return this.othersOf(half).probe(batch, partners, {
      admit: (record) => this.admit(half, record),
      onPair: (record, partner) => this.emit(side, record, partner),
      onAlone:
        unmatched &&
        ((record) => {
          if (record.time + partners.toMs >= this.setup.space.time.of(record.hash)) unmatched.push(record, side);
          else this.emit(side, record, null);
        }),
    });
  }

  async onWatermark(watermark: number): Promise<void> {
    for (const half of this.halves) {
      const { side, partners, unmatched } = half;
      await unmatched?.drain(watermark - partners.toMs - 1, (due) =>
        this.othersOf(half).probe(due, partners, { onAlone: (record) => this.emit(side, record, null) }),
      );
    }
    // Only now, since the buffers let go of records by this time and those above still needed them.
    this.setup.space.time.advance(watermark);
    for (const { buffer } of this.halves) await buffer.release();
  }

  /** Stores a record that is not late, for as long as a partner may come. */
  private admit({ side, buffer }: Half, record: Entry): boolean {
    const { time } = record;
    const watermark = this.setup.space.time.of(record.hash);
    if (time < watermark) {
      this.setup.evidence.late(side, record, watermark - time);
      return false;
    }
    if (time >= buffer.horizonAt(watermark)) buffer.add(record);
    return true;
  }

  private emit(side: Side, record: Entry, partner: Entry | null): void {
    const left = side === 0 ? record : partner;
    const right = side === 0 ? partner : record;
    this.fn.call(record, left, right, resultTime(left, right, this.setup.node.operation.timestampFrom));
  }

  private othersOf({ side }: Half): KeyTimeBuffer {
    return this.halves[side === 0 ? 1 : 0].buffer;
  }

  private half(side: Side, partners: TimeRange, isOuter: boolean, otherSideWaitMs: number): Half {
    const { space, log } = this.setup;
    const name = side === 0 ? 'left' : 'right';
    const horizonAt = (watermark: number): number => watermark - partners.toMs;
    return {
      side,
      partners,
      buffer: new KeyTimeBuffer(space, log(name), (watermark) => horizonAt(watermark) - otherSideWaitMs),
      unmatched: isOuter ? new DueQueue(space, { saved: { log: log(`${name}-unmatched`), horizonAt } }) : undefined,
    };
  }
}
