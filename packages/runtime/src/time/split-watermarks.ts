import type { JobNode, TimeRule } from '@sangam/api';
import type { Clock } from '@sangam/base';
import { doubtingReader } from '@sangam/connectors';
import type { Collector } from '@sangam/operators';
import { type OperatorReport, reportedTime } from '@sangam/protocol';
import type { SlotEnvironment } from '../core/environment.ts';
import type { Stage, TimeSignal } from '../core/stage.ts';
import { combineWatermarks, EndedInputs, isSameStatus, NO_WATERMARK, type TimeStatus } from './combine.ts';

/** One split's progress in event time. */
export class SplitTime {
  isIdle = false;
  /** Kept up by whoever reads the split. It is never idle while this holds. */
  hasBacklog = false;
  sawRecord = false;
  quietMs = 0;
  idleSinceMs = 0;
  /** As of the last `publish`. */
  watermark = Number.NEGATIVE_INFINITY;
  signal: TimeSignal = 'watermark';
  publishedHighest = Number.NEGATIVE_INFINITY;
  advancedAt: number | null = null;

  constructor(public highest: number) {}
}

/** The watermarks of one node that sets event time: one for each split, and one for the subtask to send on. */
export class SplitWatermarks {
  readonly isManual: boolean;
  readonly splits = new Map<string, SplitTime>();
  /** The split that records are coming from. */
  current = new SplitTime(Number.NEGATIVE_INFINITY);
  lateRecords = 0;
  private readonly clock: Clock;
  private readonly readTime: (time: unknown) => number;
  private readonly allowedMs: number;
  /** A record that is further behind than this is not passed on. */
  private readonly lateBeyondMs: number;
  private readonly ended: EndedInputs;
  private futureFrom = Number.NEGATIVE_INFINITY;
  private hasRisen = false;
  private sent: TimeStatus = NO_WATERMARK;
  private hasEnded = false;
  private lowest = Number.POSITIVE_INFINITY;
  private highest = Number.NEGATIVE_INFINITY;
  private futureRecords = 0;
  private maxDisorderMs = 0;

  constructor(
    readonly node: JobNode,
    readonly rule: TimeRule,
    private readonly out: Pick<Stage, 'signal'> & Pick<Collector, 'emit' | 'emitTo'>,
    environment: SlotEnvironment,
  ) {
    this.clock = environment.clock;
    this.isManual = environment.manualWatermarks ?? false;
    this.readTime = doubtingReader(rule, environment.log.child({ task: node.id }));
    const boundMs = rule.outOfOrdernessMs ?? Number.POSITIVE_INFINITY;
    this.allowedMs = this.isManual ? Number.POSITIVE_INFINITY : boundMs;
    this.lateBeyondMs = rule.repeatable ? boundMs : Number.POSITIVE_INFINITY;
    this.ended = new EndedInputs(this.clock);
  }

  /** Whether `tick` has anything to do. */
  get needsTicks(): boolean {
    if (this.rule.idleAfterMs === null || this.isManual || this.hasEnded) return false;
    return this.rule.followClock || [...this.splits.values()].some(({ isIdle }) => !isIdle);
  }

  add(id: string, highest: number): SplitTime {
    this.current = new SplitTime(highest);
    this.splits.set(id, this.current);
    return this.current;
  }

  /** Takes note of a split that has ended, in this attempt or before it. */
  remove(id: string, highest: number): void {
    this.splits.delete(id);
    this.ended.add(highest);
  }

  /** Throws the reason if the record has no readable time. */
  timeOf(record: unknown): number {
    const { timestamp } = this.rule;
    return this.readTime(timestamp?.(record));
  }

  /** Passes on a record of the current split: to the late stream if `repeatable` finds it late. */
  emit(value: unknown, time: number): void {
    this.observe(time);
    if (this.current.highest - time <= this.lateBeyondMs) this.out.emit(value, time);
    else {
      this.lateRecords++;
      this.out.emitTo('late-left', value, time);
    }
  }

  private observe(time: number): void {
    const split = this.current;
    split.sawRecord = true;
    if (split.isIdle) {
      split.isIdle = false;
      this.publish();
    }
    if (time < this.lowest) this.lowest = time;
    if (time > split.highest) {
      if (time > this.highest) this.highest = time;
      if (time >= this.futureFrom && this.isInFuture(time)) return;
      split.highest = time;
      this.hasRisen = true;
      return;
    }
    const behindMs = split.highest - time;
    if (behindMs > this.maxDisorderMs) this.maxDisorderMs = behindMs;
    // Watermarks usually follow a batch. This record may be late, and that must not hang on where a batch ends.
    if (behindMs > this.allowedMs && this.hasRisen) this.publish();
  }

  /** The highest time that a split may reach if its watermark is to stay within a limit. */
  highestWithin(watermark: number): number {
    return watermark + this.allowedMs + 1;
  }

  /** Counts time in which the task was free to read. */
  tick(elapsedMs: number): void {
    for (const split of this.splits.values()) {
      split.quietMs = split.sawRecord || split.hasBacklog ? 0 : split.quietMs + elapsedMs;
      split.sawRecord = false;
      const isIdle = split.quietMs >= (this.rule.idleAfterMs ?? Number.POSITIVE_INFINITY) && split.quietMs > 0;
      if (!isIdle || split.isIdle) continue;
      split.isIdle = true;
      split.idleSinceMs = this.clock.elapsedMs();
    }
  }

  /** Sends the subtask's watermark on, if it has changed. */
  publish(): void {
    if (this.isManual || this.hasEnded) return;
    this.hasRisen = false;
    for (const split of this.splits.values()) this.update(split);
    // A subtask without a split holds nothing back.
    const status = this.ended.lift(
      this.splits.size === 0
        ? { watermark: Number.NEGATIVE_INFINITY, signal: 'idle' }
        : combineWatermarks(this.splits.values()),
    );
    if (isSameStatus(status, this.sent)) return;
    this.sent = status;
    this.out.signal(status.signal, status.watermark);
  }

  /** To be called behind the last record, and before `end` is signalled. */
  end(): void {
    this.hasEnded = true;
    for (const [id, { highest }] of this.splits) this.remove(id, highest);
    this.out.signal('reached', this.ended.reached);
  }

  report(): Pick<OperatorReport, 'watermark' | 'time'> {
    const hasRecords = this.lowest !== Number.POSITIVE_INFINITY;
    return {
      watermark: reportedTime(this.hasEnded ? Number.POSITIVE_INFINITY : this.sent.watermark),
      time: {
        splits: [...this.splits].map(([id, { watermark, isIdle, advancedAt }]) => ({
          id,
          watermark: reportedTime(watermark),
          idle: isIdle,
          advancedAt,
        })),
        lowestTimestamp: hasRecords ? this.lowest : null,
        highestTimestamp: hasRecords ? Math.max(this.highest, this.lowest) : null,
        futureRecords: this.futureRecords,
        maxDisorderMs: this.maxDisorderMs,
        reached: reportedTime(this.ended.reached),
        ...(this.rule.repeatable && { late: this.lateRecords }),
      },
    };
  }

  private update(split: SplitTime): void {
    if (split.hasBacklog) split.isIdle = false;
    if (split.highest !== split.publishedHighest) split.advancedAt = this.clock.now();
    split.publishedHighest = split.highest;
    split.signal = split.isIdle ? (this.rule.followClock ? 'following' : 'idle') : 'watermark';
    const followedMs = split.signal === 'following' ? Math.floor(this.clock.elapsedMs() - split.idleSinceMs) : 0;
    split.watermark = split.highest - this.allowedMs - 1 + followedMs;
  }

  private isInFuture(time: number): boolean {
    this.futureFrom = this.clock.now() + this.rule.maxFutureSkewMs + 1;
    if (time < this.futureFrom) return false;
    this.futureRecords++;
    return true;
  }
}
