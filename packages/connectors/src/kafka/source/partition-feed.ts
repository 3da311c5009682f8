import { CommittedRecords } from '../records/committed-records.ts';
import type { RecordIndex } from '../records/record-index.ts';
import type { FetchedPartition } from '../wire/read-requests.ts';

/** Counted for each answer, so that a paused partition cannot gather tiny ones without end. */
const ANSWER_OVERHEAD_BYTES = 4096;

/** One partition's records on their way from the fetcher to its reader. */
export class PartitionFeed {
  /** The offset of the next record to give to the reader. */
  position: number;
  /** The offset to fetch next. */
  offset: number;
  /** Undefined until a broker has told. */
  highWatermark: number | undefined;
  queuedBytes = 0;
  /** Whether the last answer reached the end of what is committed, and is still taken to be true. */
  isAtEnd = false;
  failure: { readonly error: unknown } | undefined;
  private readonly queue: CommittedRecords[] = [];
  private wakeReader: (() => void) | undefined;

  constructor(
    readonly topic: string,
    readonly partition: number,
    start: number,
    /** Infinity for an unbounded read. */
    readonly stop: number,
  ) {
    this.position = start;
    this.offset = start;
  }

  /** Records of an open transaction are unread too, so this goes by the high watermark. */
  get isCaughtUp(): boolean {
    return this.isAtEnd && this.position >= (this.highWatermark ?? Number.POSITIVE_INFINITY);
  }

  accept(fetched: FetchedPartition): void {
    const records = new CommittedRecords(fetched, this.offset);
    if (records.end > this.offset) {
      this.queue.push(records);
      this.queuedBytes += records.bytes + ANSWER_OVERHEAD_BYTES;
      this.offset = records.end;
    }
    this.highWatermark = fetched.highWatermark;
    this.isAtEnd = this.offset >= fetched.stableOffset;
    this.changed();
  }

  /** Lists queued records until the index is full. */
  drainInto(index: RecordIndex): void {
    for (let records = this.queue[0]; records !== undefined; records = this.queue[0]) {
      const isDone = records.fill(index, this.stop);
      this.position = records.position;
      if (!isDone) return;
      this.queue.shift();
      this.queuedBytes -= records.bytes + ANSWER_OVERHEAD_BYTES;
    }
    this.position = Math.min(this.offset, this.stop);
  }

  /** Nothing is known of the partition's end until the next answer. */
  loseTouch(): void {
    this.isAtEnd = false;
    this.changed();
  }

  skipTo(offset: number): void {
    this.offset = offset;
    this.changed();
  }

  /** The reader still gets what is queued. */
  fail(error: unknown): void {
    this.failure = { error };
    this.changed();
  }

  nextChange(): Promise<void> {
    return new Promise((resolve) => {
      this.wakeReader = resolve;
    });
  }

  private changed(): void {
    this.wakeReader?.();
    this.wakeReader = undefined;
  }
}
