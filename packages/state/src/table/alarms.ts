import type { EntryRef } from '@sangam/records';
import { ByteWriter, type Cursor, copyKey, endEntry } from '@sangam/records';
import { DueQueue } from '../buffers/due-queue.ts';
import type { StateSpace } from '../state-space.ts';
import type { Cell } from './cell.ts';
import type { KeyedTable } from './keyed-table.ts';

/** Returns a promise only if it has to wait for the disk. */
export type AlarmHandler<Value> = (cell: Cell<Value>, time: number) => void | Promise<void>;

/** Of an alarm that cannot be cancelled. */
export const NO_TICKET = -1;

/**
 * Brings a table's cells back at given times. An alarm is only a reminder: it is not saved, and may ring even if cancelled.
 * The cell's value says what is really due, and its owner sets the alarms again from restored values.
 */
export class Alarms<Value> {
  private readonly queue: DueQueue;
  private readonly writer = new ByteWriter();
  /** The cell whose alarm is ringing, and the next alarm that was set for it meanwhile, which is not in the queue. */
  private ringing: Cell<Value> | undefined = undefined;
  private nextTime = Number.POSITIVE_INFINITY;

  constructor(
    private readonly space: StateSpace,
    private readonly table: KeyedTable<Value>,
  ) {
    this.queue = new DueQueue(space);
  }

  /** No alarm rings before this. Infinity when none is set. */
  get earliest(): number {
    return this.queue.earliest;
  }

  /** Returns a ticket for `cancel`. */
  set(cell: Cell<Value>, time: number): number {
    if (cell !== this.ringing || this.nextTime !== Number.POSITIVE_INFINITY) return this.push(cell, time);
    this.nextTime = time;
    return NO_TICKET;
  }

  /** Sets an alarm for the key of an entry that a restore has read. */
  restore(entry: EntryRef, time: number): void {
    this.queue.push(copyKey(this.writer, entry, time), 0);
  }

  cancel(ticket: number): void {
    this.queue.cancel(ticket);
  }

  /** Rings the alarms up to a time, in order, including those that are set meanwhile. Times are whole numbers. */
  ring(until: number, handle: AlarmHandler<Value>): Promise<void> {
    const { queue, space, table } = this;
    const visit = (alarm: Cursor): void | Promise<void> =>
      table.withCell(alarm, (cell) => this.ringCell(cell, alarm.time, Math.min(until, alarm.nextTime), handle));
    const afterEarlier = async (alarm: Cursor): Promise<void> => {
      await this.ring(alarm.time - 1, handle);
      await visit(alarm);
    };
    return queue.drain(until, (batch) => {
      table.prefetch(batch);
      return space.forEach(batch, (alarm) => (queue.earliest < alarm.time ? afterEarlier(alarm) : visit(alarm)));
    });
  }

  /** Goes on with the cell's next alarms while no other comes first, which spares a key with many a trip through the queue. */
  private ringCell(cell: Cell<Value>, first: number, until: number, handle: AlarmHandler<Value>): void | Promise<void> {
    for (let time = first; ; ) {
      this.ringing = cell;
      const waiting = handle(cell, time);
      time = this.nextTime;
      this.ringing = undefined;
      this.nextTime = Number.POSITIVE_INFINITY;
      if (time === Number.POSITIVE_INFINITY) return waiting;
      if (waiting === undefined && time <= until && time <= this.queue.earliest && !this.space.backpressure.mustPause())
        continue;
      this.push(cell, time);
      return waiting;
    }
  }

  private push(cell: Cell<Value>, time: number): number {
    this.writer.length = 0;
    endEntry(this.writer, cell.beginEntry(this.writer, time));
    return this.queue.push({ chunk: this.writer.chunk, at: 0 }, 0);
  }
}
