import type { Json } from '@sangam/base';
import type { SourceBatch, SplitReader } from '../../driver/source-driver.ts';
import { NO_TIME } from '../records/batch.ts';
import { RecordIndex } from '../records/record-index.ts';
import { describePartition } from '../wire/fields.ts';
import type { MessageReader } from './message-reader.ts';
import type { PartitionFeed } from './partition-feed.ts';
import type { Position } from './position.ts';

/** Turns what a feed has gathered into batches. */
export class PartitionReader implements SplitReader {
  private told: { offset: number; caughtUp: boolean; loaded: boolean; end: number | undefined };

  constructor(
    private readonly start: Position,
    private readonly feed: PartitionFeed,
    private readonly messages: MessageReader,
    private readonly onDrained: () => void,
  ) {
    this.told = { offset: start.offset, caughtUp: false, loaded: false, end: undefined };
  }

  async next(): Promise<SourceBatch | null> {
    const { feed, told } = this;
    while (feed.position < feed.stop) {
      const index = new RecordIndex(this.messages.readsTombstones);
      feed.drainInto(index);
      this.onDrained();
      if (index.count > 0 && this.messages.prepare) await this.messages.prepare(index);
      const offset = feed.position;
      const loaded = offset >= feed.firstEnd;
      // Behind an open transaction only the end moves, and the lag has to show that.
      const { isCaughtUp: caughtUp, highWatermark: end } = feed;
      if (offset !== told.offset || caughtUp !== told.caughtUp || loaded !== told.loaded || end !== told.end) {
        this.told = { offset, caughtUp, loaded, end };
        return new PartitionBatch(index, this.messages, { ...this.start, firstEnd: feed.firstEnd }, feed);
      }
      if (feed.failure !== undefined) throw feed.failure.error;
      await feed.nextChange();
    }
    return null;
  }
}

class PartitionBatch implements SourceBatch {
  readonly count: number;
  readonly position: Json;
  readonly caughtUp: boolean;
  readonly loaded: boolean;
  readonly tombstones: number;
  readonly lag: number | undefined;
  readonly progress: SourceBatch['progress'];

  constructor(
    private readonly index: RecordIndex,
    private readonly messages: MessageReader,
    private readonly start: Position,
    { position: offset, stop, highWatermark, isCaughtUp }: PartitionFeed,
  ) {
    this.count = index.count;
    this.position = { ...start, offset };
    this.caughtUp = isCaughtUp;
    this.loaded = offset >= start.firstEnd;
    this.tombstones = index.tombstones;
    this.lag = highWatermark === undefined ? undefined : Math.max(0, Math.min(highWatermark, stop) - offset);
    // A partition that was truncated is read again from before the start.
    const from = offset < start.offset ? 0 : start.offset;
    this.progress = Number.isFinite(stop) ? { done: offset - from, total: stop - from } : undefined;
  }

  read(record: number): unknown {
    return this.messages.read(this.index, record, this.start);
  }

  raw(record: number): string {
    return this.messages.raw(this.index, record);
  }

  place(record: number): string {
    return `${describePartition(this.start)}, offset ${this.index.offset(record)}`;
  }

  ownTimestamp(record: number): number {
    const time = this.index.time(record);
    if (time === NO_TIME) throw new Error('the message has no time of its own. Give the source a timestamp function');
    return time;
  }

  positionAfter(record: number): Json {
    return { ...this.start, offset: this.index.offset(record) + 1 };
  }
}
