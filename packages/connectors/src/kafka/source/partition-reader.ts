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
  private told: { offset: number; caughtUp: boolean; loaded: boolean; end: number | undefined; revision: number };

  constructor(
    private readonly feed: PartitionFeed,
    private readonly messages: MessageReader,
    private readonly onDrained: () => void,
  ) {
    this.told = { offset: feed.start.offset, caughtUp: false, loaded: false, end: undefined, revision: 0 };
  }

  async next(): Promise<SourceBatch | null> {
    const { feed, told } = this;
    while (feed.position < feed.stop) {
      const index = new RecordIndex(this.messages.readsTombstones);
      feed.drainInto(index);
      this.onDrained();
      // The feed may be moved to another log while these records wait.
      const from = feed.saved;
      if (index.count > 0 && this.messages.prepare) await this.messages.prepare(index);
      const offset = feed.position;
      // Behind an open transaction only the end moves, and the lag has to show that.
      const { isCaughtUp: caughtUp, isLoaded: loaded, highWatermark: end, revision } = feed;
      const hasMoved = offset !== told.offset || revision !== told.revision;
      if (hasMoved || caughtUp !== told.caughtUp || loaded !== told.loaded || end !== told.end) {
        this.told = { offset, caughtUp, loaded, end, revision };
        return new PartitionBatch(index, this.messages, from, feed);
      }
      if (feed.isDeleted) break;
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
    private readonly from: Position,
    { start, saved, position: offset, stop, highWatermark, isCaughtUp, isLoaded }: PartitionFeed,
  ) {
    this.count = index.count;
    this.position = saved;
    this.caughtUp = isCaughtUp;
    this.loaded = isLoaded;
    this.tombstones = index.tombstones;
    this.lag = highWatermark === undefined ? undefined : Math.max(0, Math.min(highWatermark, stop) - offset);
    // A partition that was truncated is read again from before the start.
    const first = offset < start.offset ? 0 : start.offset;
    this.progress = Number.isFinite(stop) ? { done: offset - first, total: stop - first } : undefined;
  }

  read(record: number): unknown {
    return this.messages.read(this.index, record, this.from);
  }

  raw(record: number): string {
    return this.messages.raw(this.index, record);
  }

  place(record: number): string {
    return `${describePartition(this.from)}, offset ${this.index.offset(record)}`;
  }

  ownTimestamp(record: number): number {
    const time = this.index.time(record);
    if (time === NO_TIME) throw new Error('the message has no time of its own. Give the source a timestamp function');
    return time;
  }

  positionAfter(record: number): Json {
    return { ...this.from, offset: this.index.offset(record) + 1 };
  }
}
