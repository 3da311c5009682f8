import { CommittedRecords } from '../records/committed-records.ts';
import type { RecordIndex } from '../records/record-index.ts';
import type { FetchedPartition } from '../wire/read-requests.ts';
import type { Position } from './position.ts';

/** Counted for each answer, so that a paused partition cannot gather tiny ones without end. */
const ANSWER_OVERHEAD_BYTES = 4096;

/** One partition's records on their way from the fetcher to its reader. */
export class PartitionFeed {
  readonly topic: string;
  readonly partition: number;
  /** As in a position. It falls only if the partition is truncated. */
  firstEnd: number;
  /** The offset of the next record to give to the reader. */
  position: number;
  /** The offset to fetch next. */
  offset: number;
  /** These four are as in a position. */
  topicId: string | undefined;
  epoch: number | undefined;
  seenEnd: number;
  isDeleted: boolean;
  /** The leader epoch under which the log was last found to be the one that has been read so far. */
  leaderEpoch: number | undefined;
  /** Whether it waits for its partition to exist again. */
  isAbsent = false;
  /** Rises when the position changes other than by reading. */
  revision = 0;
  /** Undefined until a broker has told. */
  highWatermark: number | undefined;
  queuedBytes = 0;
  /** Whether the last answer reached the end of what is committed, and is still taken to be true. */
  isAtEnd = false;
  failure: { readonly error: unknown } | undefined;
  /** Where the partition ended when this attempt first heard of it. */
  private endAtOpen = Number.POSITIVE_INFINITY;
  private readonly queue: CommittedRecords[] = [];
  private wakeReader: (() => void) | undefined;

  constructor(
    readonly start: Position,
    /** Infinity for an unbounded read. */
    public stop: number,
  ) {
    this.topic = start.topic;
    this.partition = start.partition;
    this.firstEnd = start.firstEnd;
    this.position = start.offset;
    this.offset = start.offset;
    this.topicId = start.topicId;
    this.epoch = start.epoch;
    this.seenEnd = start.seenEnd ?? 0;
    this.isDeleted = start.isDeleted ?? false;
  }

  /** What a checkpoint would store now. */
  get saved(): Position {
    const { topic, partition, position: offset, firstEnd, topicId, epoch, seenEnd } = this;
    return {
      version: this.start.version,
      topic,
      partition,
      offset,
      firstEnd,
      seenEnd,
      ...(topicId === undefined ? {} : { topicId }),
      ...(epoch === undefined ? {} : { epoch }),
      ...(this.isDeleted ? { isDeleted: true } : {}),
    };
  }

  /** Records of an open transaction are unread too, so this goes by the high watermark. */
  get isCaughtUp(): boolean {
    return this.isAtEnd && this.position >= (this.highWatermark ?? Number.POSITIVE_INFINITY);
  }

  get isLoaded(): boolean {
    return this.position >= Math.max(this.firstEnd, this.endAtOpen);
  }

  accept(fetched: FetchedPartition): void {
    const records = new CommittedRecords(fetched, this.offset);
    if (records.end > this.offset) {
      this.queue.push(records);
      this.queuedBytes += records.bytes + ANSWER_OVERHEAD_BYTES;
      this.offset = records.end;
      this.epoch = records.epoch < 0 ? undefined : records.epoch;
    }
    this.seenEnd = Math.max(this.seenEnd, fetched.stableOffset);
    this.endAtOpen = Math.min(this.endAtOpen, fetched.stableOffset);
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
  forgetEnd(): void {
    this.isAtEnd = false;
    this.changed();
  }

  /** Goes on from `offset`, and waits for nothing beyond `end`, which is where the partition ends now. */
  skipTo(offset: number, end: number): void {
    if (offset < this.offset) {
      // Whatever of the queue is still in the partition is about to be fetched again.
      this.queue.length = 0;
      this.queuedBytes = 0;
      this.position = offset;
      this.epoch = undefined;
    }
    this.offset = offset;
    this.revision++;
    this.seenEnd = Math.min(this.seenEnd, end);
    this.firstEnd = Math.min(this.firstEnd, end);
    this.endAtOpen = Math.min(this.endAtOpen, end);
    if (Number.isFinite(this.stop)) this.stop = Math.min(this.stop, end);
    this.changed();
  }

  /** Forgets the topic that has been read, for whichever has its name next. */
  startAnew(isAbsent: boolean): void {
    this.skipTo(0, 0);
    this.topicId = this.epoch = this.leaderEpoch = undefined;
    this.highWatermark = 0;
    this.isAtEnd = this.isAbsent = isAbsent;
  }

  endAsDeleted(): void {
    this.isDeleted = true;
    this.revision++;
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
