import { outOfRange } from '@sangam/base';
import { TimeHeap } from '@sangam/state';
import type { SplitTime, SplitWatermarks } from '../time/split-watermarks.ts';
import type { OpenSplit } from './open-split.ts';

/** The waiting splits by one node's watermark. An entry whose split has moved on is dropped when it comes first. */
interface Ranking {
  readonly watermarks: SplitWatermarks;
  readonly heap: TimeHeap;
  lowest: OpenSplit | undefined;
}

const timeOf = (split: OpenSplit, watermarks: SplitWatermarks): SplitTime =>
  split.times.get(watermarks) ?? outOfRange();

/**
 * The splits of a bounded source that wait for their turn to be read. Their watermarks stand still, so only the lowest
 * is left among those that a node combines, and a step of the task costs the same however many there are.
 */
export class WaitingSplits {
  private readonly byRank = new Map<number, OpenSplit>();
  private readonly withoutWatermark = new TimeHeap();
  private readonly withWatermark = new TimeHeap();
  private readonly rankings: Ranking[];

  constructor(allWatermarks: readonly SplitWatermarks[]) {
    this.rankings = allWatermarks.map((watermarks) => ({ watermarks, heap: new TimeHeap(), lowest: undefined }));
  }

  /** Among the splits that have one. Infinity if none has. */
  get lowestWatermark(): number {
    return this.withWatermark.earliest;
  }

  /** Splits leave by `watermark`, and among equals by `rank`, which is each split's own. */
  add(split: OpenSplit, rank: number, watermark: number): void {
    this.byRank.set(rank, split);
    (Number.isFinite(watermark) ? this.withWatermark : this.withoutWatermark).push(watermark, rank);
    for (const ranking of this.rankings) {
      ranking.watermarks.splits.delete(split.id);
      ranking.heap.push(timeOf(split, ranking.watermarks).watermark, rank);
      this.showLowest(ranking);
    }
  }

  take(): OpenSplit | undefined {
    if (this.byRank.size === 0) return undefined;
    const rank = (this.withoutWatermark.size > 0 ? this.withoutWatermark : this.withWatermark).pop();
    const split = this.byRank.get(rank) ?? outOfRange();
    this.byRank.delete(rank);
    for (const ranking of this.rankings) {
      if (ranking.lowest === split) ranking.lowest = undefined;
      ranking.watermarks.splits.set(split.id, timeOf(split, ranking.watermarks));
      this.showLowest(ranking);
    }
    return split;
  }

  private showLowest(ranking: Ranking): void {
    const { watermarks, heap } = ranking;
    for (; heap.size > 0; heap.pop()) {
      const split = this.byRank.get(heap.firstId);
      if (split === undefined || timeOf(split, watermarks).watermark !== heap.earliest) continue;
      if (split === ranking.lowest) return;
      if (ranking.lowest !== undefined) watermarks.splits.delete(ranking.lowest.id);
      watermarks.splits.set(split.id, timeOf(split, watermarks));
      ranking.lowest = split;
      return;
    }
  }
}
