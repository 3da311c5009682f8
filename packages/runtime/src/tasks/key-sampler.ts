import { KEY_SAMPLE_SIZE, type KeySample, reportedTime } from '@sangam/protocol';
import { type Entry, keyTypeOf, preview } from '@sangam/records';

/** The hash's low bits, which have nothing to do with its key group. */
const RANKS = 2 ** 24;
const KEY_PREVIEW_LENGTH = 80;

/**
 * Keeps the keys of lowest rank. Both sides of a join rank a key alike, so their samples can be compared, and after
 * the first few keys nearly every record is turned away by one comparison.
 */
export class KeySampler {
  private readonly samples = new Map<number, { key: unknown; firstTime: number; lastTime: number }>();
  private highestRank = RANKS;

  offer(entry: Entry): void {
    const rank = entry.hash & (RANKS - 1);
    if (rank > this.highestRank) return;
    const { time } = entry;
    const sample = this.samples.get(rank);
    if (sample !== undefined) {
      sample.lastTime = time;
      return;
    }
    this.samples.set(rank, { key: entry.key, firstTime: time, lastTime: time });
    if (this.samples.size > KEY_SAMPLE_SIZE) this.samples.delete(this.highestRank);
    if (this.samples.size === KEY_SAMPLE_SIZE) this.highestRank = Math.max(...this.samples.keys());
  }

  report(): KeySample[] {
    return [...this.samples]
      .sort(([a], [b]) => a - b)
      .map(([rank, { key, firstTime, lastTime }]) => ({
        rank: rank / RANKS,
        key: preview(key, KEY_PREVIEW_LENGTH),
        type: keyTypeOf(key),
        firstTimestamp: reportedTime(firstTime),
        lastTimestamp: reportedTime(lastTime),
      }));
  }
}
