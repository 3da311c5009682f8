import type { IntervalJoinOperation } from '@sangam/api';
import { type Batch, type Chunk, hashAt, lengthAt, timeAt, valueAt } from '@sangam/records';
import { DueQueue, type EntryRef, KeyTimeBuffer, type StateSpace, type TimeRange } from '@sangam/state';
import type { Collector } from '../collector.ts';
import type { Evidence } from '../evidence.ts';
import type { Operator, OperatorSetup } from '../operator.ts';
import type { Side } from '../side.ts';
import { JoinFunction } from './join-function.ts';

const NO_LIMIT = 2 ** 30;

/** One side of the join. */
interface Half {
  readonly side: Side;
  /** Where a record's partners lie, from its own time. It has had its chance once W > its time + `toMs`. */
  readonly partners: TimeRange;
  readonly buffer: KeyTimeBuffer;
  /** On an outer side, the records that found no partner when they came. */
  readonly unmatched: DueQueue | undefined;
}

/**
 * Joins l and r when l.ts + lower <= r.ts <= l.ts + upper.
 *
 * No record carries a "matched" flag, so state is never rewritten. Any two records that are not late meet, and so a
 * record has matched exactly if the other side's buffer holds a partner for it; an outer side looks once more when the
 * record's time is up. The other buffer keeps its records long enough for that.
 */
export class IntervalJoin implements Operator {
  readonly holdBackMs: number;
  private readonly halves: readonly [Half, Half];
  private readonly space: StateSpace;
  private readonly out: Collector;
  private readonly evidence: Evidence;
  private readonly fn: JoinFunction;

  constructor(setup: OperatorSetup<IntervalJoinOperation>) {
    const { join, lowerMs, upperMs } = setup.node.operation;
    this.space = setup.space;
    this.out = setup.out;
    this.evidence = setup.evidence;
    this.fn = new JoinFunction(setup);
    const padsLeft = join === 'left' || join === 'full';
    const padsRight = join === 'right' || join === 'full';
    const leftWaitMs = padsLeft ? Math.max(0, upperMs) : 0;
    const rightWaitMs = padsRight ? Math.max(0, -lowerMs) : 0;
    this.halves = [
      this.half(0, { fromMs: lowerMs, toMs: upperMs }, padsLeft, rightWaitMs),
      this.half(1, { fromMs: -upperMs, toMs: -lowerMs }, padsRight, leftWaitMs),
    ];
    this.holdBackMs = 1 + Math.max(leftWaitMs, rightWaitMs);
  }

  get watermark(): number {
    return this.space.time.value;
  }

  get hasPendingOutput(): boolean {
    return this.halves.some(({ unmatched }) => unmatched !== undefined && unmatched.size > 0);
  }

  bufferedRows(side: Side): number {
    return this.halves[side].buffer.estimatedCount;
  }

  async onBatch(side: Side, { chunk, start, end }: Batch): Promise<void> {
    const { out } = this;
    const half = this.halves[side];
    const { buffer, partners } = half;
    const others = this.othersOf(half);
    const accepted: number[] = [];
    let alone: number[] = [];
    for (let at = start; at < end; at += lengthAt(chunk, at)) {
      const time = timeAt(chunk, at);
      const watermark = this.space.time.of(hashAt(chunk, at));
      if (time < watermark) {
        this.evidence.late(side, chunk, at, watermark - time);
        if (out.mustPause()) await out.pause();
        continue;
      }
      if (time >= buffer.horizonAt(watermark)) buffer.add(chunk, at);
      if (others.hasCold) accepted.push(at);
      const found = others.findHot(chunk, at, time + partners.fromMs, time + partners.toMs, NO_LIMIT);
      if (found === undefined) {
        if (half.unmatched !== undefined) alone.push(at);
        continue;
      }
      const value = valueAt(chunk, at);
      for (const partner of found) {
        this.pair(side, chunk, at, value, partner);
        if (out.mustPause()) await out.pause();
      }
    }

    if (accepted.length > 0) {
      const matched = await this.pairWithCold(half, chunk, accepted);
      alone = alone.filter((at) => !matched.has(at));
    }
    for (const at of alone) {
      if (timeAt(chunk, at) + partners.toMs >= this.space.time.of(hashAt(chunk, at)))
        half.unmatched?.push(chunk, at, side);
      else {
        this.pad(side, chunk, at);
        if (out.mustPause()) await out.pause();
      }
    }
  }

  async onWatermark(watermark: number): Promise<void> {
    this.space.time.advance(watermark);
    for (const half of this.halves) {
      const until = watermark - half.partners.toMs - 1;
      while (half.unmatched?.hasDue(until)) await this.padIfAlone(half, await half.unmatched.take(until));
    }
    for (const { buffer } of this.halves) await buffer.release();
  }

  private half(side: Side, partners: TimeRange, isOuter: boolean, otherSideWaitMs: number): Half {
    const name = side === 0 ? 'left' : 'right';
    const horizonAt = (watermark: number): number => watermark - partners.toMs;
    return {
      side,
      partners,
      buffer: new KeyTimeBuffer(this.space, name, (watermark) => horizonAt(watermark) - otherSideWaitMs),
      unmatched: isOuter ? new DueQueue(this.space, { saved: { name: `${name}-unmatched`, horizonAt } }) : undefined,
    };
  }

  private othersOf({ side }: Half): KeyTimeBuffer {
    return this.halves[side === 0 ? 1 : 0].buffer;
  }

  /** Returns the offsets of the entries that found a partner on disk. */
  private async pairWithCold(half: Half, chunk: Chunk, offsets: number[]): Promise<Set<number>> {
    const matched = new Set<number>();
    let valueOffset = -1;
    let value: unknown;
    for await (const matches of this.othersOf(half).findCold(chunk, offsets, half.partners)) {
      for (const match of matches) {
        if (match.probeAt !== valueOffset) {
          valueOffset = match.probeAt;
          value = valueAt(chunk, valueOffset);
          if (half.unmatched !== undefined) matched.add(valueOffset);
        }
        this.pair(half.side, chunk, valueOffset, value, match);
        if (this.out.mustPause()) await this.out.pause();
      }
    }
    return matched;
  }

  private async padIfAlone(half: Half, { chunk, start, end }: Batch): Promise<void> {
    const { partners } = half;
    const others = this.othersOf(half);
    let alone: number[] = [];
    for (let at = start; at < end; at += lengthAt(chunk, at)) {
      const time = timeAt(chunk, at);
      if (others.findHot(chunk, at, time + partners.fromMs, time + partners.toMs, 1) === undefined) alone.push(at);
    }
    if (others.hasCold) {
      const matched = new Set<number>();
      for await (const matches of others.findCold(chunk, alone, partners)) {
        for (const { probeAt } of matches) matched.add(probeAt);
      }
      alone = alone.filter((at) => !matched.has(at));
    }
    for (const at of alone) {
      this.pad(half.side, chunk, at);
      if (this.out.mustPause()) await this.out.pause();
    }
  }

  private pair(side: Side, chunk: Chunk, at: number, value: unknown, partner: EntryRef): void {
    const time = timeAt(chunk, at);
    const partnerTime = timeAt(partner.chunk, partner.at);
    const partnerValue = valueAt(partner.chunk, partner.at);
    this.fn.useKeyOf(chunk, at);
    if (side === 0) this.fn.call(value, time, partnerValue, partnerTime, Math.max(time, partnerTime));
    else this.fn.call(partnerValue, partnerTime, value, time, Math.max(time, partnerTime));
  }

  private pad(side: Side, chunk: Chunk, at: number): void {
    const time = timeAt(chunk, at);
    this.fn.useKeyOf(chunk, at);
    if (side === 0) this.fn.call(valueAt(chunk, at), time, null, null, time);
    else this.fn.call(null, null, valueAt(chunk, at), time, time);
  }
}
