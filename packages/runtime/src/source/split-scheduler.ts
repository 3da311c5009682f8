import { outOfRange } from '@sangam/base';
import type { Aligner } from '../time/aligner.ts';
import type { AlignmentRule } from '../time/alignment-rules.ts';
import type { SplitTime, SplitWatermarks } from '../time/split-watermarks.ts';
import type { OpenSplit } from './open-split.ts';
import { WaitingSplits } from './waiting-splits.ts';

/** A bounded source may have thousands of files, which cannot all hold a batch. */
const MAX_SPLITS_IN_HAND = 64;
/**
 * With the default drift, a subtask may be this many records further ahead. In a fast replay the drift alone passes
 * in less time than it takes to hear from another slot.
 */
const SLACK_RECORDS = 32_768;

/** Chooses which split of a source subtask to read next, and pauses those that are too far ahead in event time. */
export class SplitScheduler {
  private readonly aligned: { watermarks: SplitWatermarks; rule: AlignmentRule } | undefined;
  /** The recent watermarks of each split, with how many records it had delivered by then. */
  private readonly history = new WeakMap<OpenSplit, { records: number; watermark: number }[]>();
  /** Every split, with its place in the order in which they were added. */
  private readonly ranks = new Map<OpenSplit, number>();
  private readonly waiting: WaitingSplits;
  /** Those that are not waiting, in the same order. */
  private splits: OpenSplit[] = [];
  private added = 0;
  private turn = 0;

  constructor(
    allWatermarks: readonly SplitWatermarks[],
    private readonly aligner: Aligner,
    private readonly isBounded: boolean,
  ) {
    // Only one notion of time is followed: two could each make the other's slowest split wait.
    const [aligned] = allWatermarks.flatMap((watermarks) => {
      const rule = aligner.rules.get(watermarks.node.index);
      return rule === undefined ? [] : { watermarks, rule };
    });
    this.aligned = aligned;
    this.waiting = new WaitingSplits(allWatermarks);
  }

  add(split: OpenSplit): void {
    this.ranks.set(split, this.added++);
    this.splits.push(split);
  }

  /** Takes a split that `next` has given. */
  remove(split: OpenSplit): void {
    this.ranks.delete(split);
    this.splits = this.splits.filter((other) => other !== split);
  }

  clear(): void {
    while (this.waiting.take() !== undefined);
    this.ranks.clear();
    this.splits = [];
  }

  /** Whether a checkpoint can be taken where the splits stand. */
  get isAtPosition(): boolean {
    return this.splits.every((split) => split.isAtPosition);
  }

  get hasPaused(): boolean {
    return this.splits.some(({ isPaused }) => isPaused);
  }

  /** The splits that should have a batch on its way, and how many each may hold. Their watermarks must be published. */
  wanted(): { splits: readonly OpenSplit[]; depth: number } {
    const isCrowded = this.isBounded && this.ranks.size > MAX_SPLITS_IN_HAND;
    if (isCrowded) {
      this.splits = this.splits.filter((split) => {
        const isInHand = split.isRequesting || split.batches.length > 0;
        if (!isInHand) this.waiting.add(split, this.rankOf(split), this.watermarkOf(split));
        return isInHand;
      });
    }
    while (this.splits.length < MAX_SPLITS_IN_HAND) {
      const split = this.waiting.take();
      if (split === undefined) break;
      const rank = this.rankOf(split);
      this.splits.splice(this.splits.findLastIndex((other) => this.rankOf(other) < rank) + 1, 0, split);
    }
    return { splits: this.splits, depth: isCrowded ? 1 : 2 };
  }

  /** Tells the other sources how far back this one has unread records. */
  announce(): void {
    if (this.aligned === undefined) return;
    let lowest = this.waiting.lowestWatermark;
    for (const split of this.splits) {
      const watermark = this.watermarkOf(split);
      if (watermark < lowest && Number.isFinite(watermark) && split.hasBacklog) lowest = watermark;
    }
    this.aligner.setLowest(this.aligned.watermarks.node.index, lowest);
  }

  /** The split that is furthest behind among those that can be read now. */
  next(): OpenSplit | undefined {
    const limit = this.limit();
    let best: OpenSplit | undefined;
    for (const split of this.splits) {
      const [batch] = split.batches;
      split.isPaused = batch != null && batch.count > 0 && this.laggingWatermarkOf(split) > limit;
      if (!split.isAtPosition) return split;
      if (batch !== undefined && !split.isPaused && (best === undefined || this.goesBefore(split, best))) best = split;
    }
    if (best !== undefined) best.lastTurn = ++this.turn;
    return best;
  }

  /** With a drift that the user has set, a split stops even within a batch once its time passes `highest`. */
  boundOf(split: OpenSplit): { time: SplitTime; highest: number } | undefined {
    const time = this.timeOf(split);
    if (time === undefined || this.aligned?.watermarks.rule.maxDriftMs == null) return undefined;
    return { time, highest: this.aligned.watermarks.highestWithin(this.limit()) };
  }

  private rankOf(split: OpenSplit): number {
    return this.ranks.get(split) ?? outOfRange();
  }

  private limit(): number {
    if (this.aligned === undefined) return Number.POSITIVE_INFINITY;
    const { watermarks, rule } = this.aligned;
    return this.aligner.lowestAmong(rule.peers) + (watermarks.rule.maxDriftMs ?? rule.defaultDriftMs);
  }

  /** Among equals, files go in order, and partitions take turns. */
  private goesBefore(split: OpenSplit, other: OpenSplit): boolean {
    const watermark = this.watermarkOf(split);
    const otherWatermark = this.watermarkOf(other);
    return watermark === otherWatermark
      ? !this.isBounded && split.lastTurn < other.lastTurn
      : watermark < otherWatermark;
  }

  private timeOf(split: OpenSplit): SplitTime | undefined {
    return this.aligned && split.times.get(this.aligned.watermarks);
  }

  private watermarkOf(split: OpenSplit): number {
    return this.timeOf(split)?.watermark ?? Number.NEGATIVE_INFINITY;
  }

  /** The watermark that the split had when it had delivered its slack less. */
  private laggingWatermarkOf(split: OpenSplit): number {
    const watermark = this.watermarkOf(split);
    if (this.aligned?.watermarks.rule.maxDriftMs !== null) return watermark;
    const history = this.history.get(split) ?? [];
    this.history.set(split, history);
    const slackRecords = SLACK_RECORDS / this.ranks.size;
    const last = history.at(-1);
    if (last === undefined || split.records - last.records >= slackRecords / 32) {
      history.push({ records: split.records, watermark });
    }
    while ((history[1]?.records ?? Number.POSITIVE_INFINITY) <= split.records - slackRecords) history.shift();
    return Math.min(watermark, history[0]?.watermark ?? watermark);
  }
}
