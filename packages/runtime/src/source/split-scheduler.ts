import type { Aligner } from '../time/aligner.ts';
import type { AlignmentRule } from '../time/alignment-rules.ts';
import type { SplitTime, SplitWatermarks } from '../time/split-watermarks.ts';
import type { OpenSplit } from './open-split.ts';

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
  private turn = 0;

  constructor(
    private readonly splits: readonly OpenSplit[],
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
  }

  get hasPaused(): boolean {
    return this.splits.some(({ isPaused }) => isPaused);
  }

  /** The splits that should have a batch on its way, and how many each may hold. */
  wanted(): { splits: readonly OpenSplit[]; depth: number } {
    if (!this.isBounded || this.splits.length <= MAX_SPLITS_IN_HAND) return { splits: this.splits, depth: 2 };
    const waiting = this.splits.filter((split) => !split.isRequesting && split.batches.length === 0);
    const room = MAX_SPLITS_IN_HAND - (this.splits.length - waiting.length);
    if (room <= 0) return { splits: [], depth: 1 };
    return { splits: waiting.sort((a, b) => this.watermarkOf(a) - this.watermarkOf(b) || 0).slice(0, room), depth: 1 };
  }

  /** Tells the other sources how far back this one has unread records. */
  announce(): void {
    if (this.aligned === undefined) return;
    let lowest = Number.POSITIVE_INFINITY;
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
    const slackRecords = SLACK_RECORDS / this.splits.length;
    const last = history.at(-1);
    if (last === undefined || split.records - last.records >= slackRecords / 32) {
      history.push({ records: split.records, watermark });
    }
    while ((history[1]?.records ?? Number.POSITIVE_INFINITY) <= split.records - slackRecords) history.shift();
    return Math.min(watermark, history[0]?.watermark ?? watermark);
  }
}
