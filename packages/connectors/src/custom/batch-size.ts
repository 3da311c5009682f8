const FIRST_RECORDS = 32;
const MOST_RECORDS = 1000;
const MOST_GROWTH = 8;
/** How long a write should take beyond what any write does. A checkpoint waits for those that are queued. */
const WRITE_MS = 1000;

/**
 * How many records a custom sink gets at most in one call. One that is slow for each record gets few, so that little
 * queues in front of a barrier. One that is slow for each call gets as many as a quick one.
 */
export class BatchSize {
  records = FIRST_RECORDS;
  private quickestMs = Number.POSITIVE_INFINITY;

  wrote(records: number, tookMs: number): void {
    this.quickestMs = Math.min(this.quickestMs, tookMs);
    const inTime = (records * (WRITE_MS + 2 * this.quickestMs)) / Math.max(tookMs, 1);
    this.records = Math.ceil(Math.min(inTime, Math.max(this.records, MOST_GROWTH * records), MOST_RECORDS));
  }
}
