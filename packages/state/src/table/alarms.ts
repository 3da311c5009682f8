import { ByteWriter, type Cursor, endEntry } from '@sangam/records';
import { DueQueue } from '../buffers/due-queue.ts';
import type { StateSpace } from '../state-space.ts';
import type { Cell } from './cell.ts';
import type { CellVisitor, KeyedTable } from './keyed-table.ts';

export type AlarmHandler<Value> = (cell: Cell<Value>, time: number) => void;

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
    return this.queue.push({ chunk: this.writer.chunk, at: 0 }, 0);
  }

  cancel(ticket: number): void {
    this.queue.cancel(ticket);
  }

  /** Rings the alarms up to a time, in order, including those that are set meanwhile. Times are whole numbers. */
  ring(until: number, handle: AlarmHandler<Value>): Promise<void> {
    const { queue, space, table } = this;
    const visit: CellVisitor<Value> = (cell, alarm) => handle(cell, alarm.time);
    const afterEarlier = async (alarm: Cursor): Promise<void> => {
      await this.ring(alarm.time - 1, handle);
      await table.withCell(alarm, visit);
    };
    return queue.drain(until, (batch) => {
      table.prefetch(batch);
      return space.forEach(batch, (alarm) =>
        queue.earliest < alarm.time ? afterEarlier(alarm) : table.withCell(alarm, visit),
      );
    });
  }
}
