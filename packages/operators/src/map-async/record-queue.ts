import { broken } from '@sangam/base';
import {
  type Batch,
  ByteWriter,
  beginEntry,
  type Entry,
  type EntryRef,
  endEntry,
  HEADER_BYTES,
  lengthAt,
  valueStartAt,
} from '@sangam/records';
import { type ChangeLog, DueQueue, type LogId, type StateSpace } from '@sangam/state';

export type QueueLog = 'queued' | 'calling';

// An entry here has its position in place of a time, so that logs release it by position, and its time in place of a key.
const TIME_BYTES = 8;

export function eventTimeOf({ chunk, at }: EntryRef): number {
  return chunk.view.getFloat64(at + HEADER_BYTES, true);
}

/** The records that have no result yet, in order: those whose call has started, in memory, and then those that wait. */
export class RecordQueue {
  queued = 0;
  started = 0;
  given = 0;
  /** What `given` was at the last checkpoint. */
  givenWhenSaved = 0;
  waitingBytes = 0;
  private readonly waiting: DueQueue;
  private readonly calling = new Map<number, EntryRef>();
  private readonly callingLog: ChangeLog;
  private readonly saved: readonly AsyncIterable<Batch>[];
  private readonly writer = new ByteWriter();
  private logged = 0;

  constructor(
    private readonly space: StateSpace,
    log: (name: QueueLog) => LogId,
    private readonly isKeyed: boolean,
  ) {
    // Positions count from the start of an attempt, so saved records are queued anew.
    this.saved = [space.takeLog(log('calling')), space.takeLog(log('queued'))];
    this.waiting = new DueQueue(space, { saved: { log: log('queued'), horizonAt: () => this.started } });
    this.callingLog = space.openLog(log('calling'), {
      horizonAt: () => this.given,
      save: () => this.save(),
      restore: () => broken('a log that is taken is not restored'),
    });
  }

  /** Queues the saved records. A log gives them by key group, so they are first put back in order. */
  async restore(): Promise<void> {
    const sorted = new DueQueue(this.space);
    for (const batches of this.saved) {
      for await (const batch of batches) await this.space.forEach(batch, (entry) => void sorted.push(entry, 0));
    }
    await sorted.drain(Number.MAX_VALUE, (batch) =>
      this.space.forEach(batch, (entry) => this.push(entry, eventTimeOf(entry))),
    );
  }

  push({ chunk, at, hash }: Entry, time: number): void {
    const { writer } = this;
    const valueStart = valueStartAt(chunk, at);
    writer.clear();
    // Records without keys stay together through a rescale, and so in order.
    beginEntry(writer, this.isKeyed ? hash : this.space.backend.firstHash, this.queued++, TIME_BYTES, 0);
    writer.float64(time);
    writer.copy(chunk, valueStart, at + lengthAt(chunk, at) - valueStart);
    endEntry(writer, 0);
    this.waitingBytes += writer.length;
    this.waiting.push({ chunk: writer.chunk, at: 0 }, 0);
  }

  /** Hands over up to `count` waiting records, which stay in checkpoints until `shift` removes them. */
  start(count: number, visit: (record: EntryRef, position: number) => void): Promise<void> {
    return this.waiting.drain(this.started + count - 1, (batch) =>
      this.space.forEach(batch, ({ chunk, at }) => {
        const record = { chunk, at };
        this.waitingBytes -= lengthAt(chunk, at);
        this.calling.set(this.started, record);
        visit(record, this.started++);
      }),
    );
  }

  /** Removes the oldest record, whose result is being given. */
  shift(): EntryRef {
    const record = this.callingAt(this.given);
    this.calling.delete(this.given++);
    return record;
  }

  private callingAt(position: number): EntryRef {
    return this.calling.get(position) ?? broken('a started record is kept until it is given');
  }

  private async save(): Promise<void> {
    this.givenWhenSaved = this.given;
    for (this.logged = Math.max(this.logged, this.given); this.logged < this.started; this.logged++) {
      const { chunk, at } = this.callingAt(this.logged);
      if (!this.callingLog.append(chunk, at)) await this.callingLog.flush();
    }
  }
}
