import { ByteWriter, endEntry, lengthAt, timeAt } from '@sangam/records';
import { DueQueue } from '../buffers/due-queue.ts';
import type { StateSpace } from '../state-space.ts';
import type { Cell } from './cell.ts';
import type { KeyedTable } from './keyed-table.ts';

/** Returns a promise only if it has to wait. */
export type AlarmHandler<Value> = (cell: Cell<Value>, time: number) => Promise<void> | undefined;

/**
 * Brings a table's cells back at given times. An alarm is only a reminder: it is not saved, and may ring even if cancelled.
 * The cell's value says what is really due, and its owner sets the alarms again from restored values.
 */
export class Alarms<Value> {
  private readonly queue: DueQueue;
  private readonly writer = new ByteWriter();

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
    this.writer.length = 0;
    endEntry(this.writer, cell.beginEntry(this.writer, time));
    return this.queue.push(this.writer.chunk, 0, 0);
  }

  cancel(ticket: number): void {
    this.queue.cancel(ticket);
  }

  /** Rings the alarms up to a time, in order, including those that are set meanwhile. Times are whole numbers. */
  async ring(until: number, handle: AlarmHandler<Value>): Promise<void> {
    while (this.queue.hasDue(until)) {
      const batch = await this.queue.take(until);
      const { chunk } = batch;
      this.table.prefetch(batch);
      for (let at = batch.start; at < batch.end; at += lengthAt(chunk, at)) {
        const time = timeAt(chunk, at);
        if (this.queue.earliest < time) await this.ring(time - 1, handle);
        const waiting = handle(this.table.find(chunk, at) ?? (await this.table.load(batch, at)), time);
        if (waiting !== undefined) await waiting;
      }
      await this.space.relieve();
    }
  }
}
