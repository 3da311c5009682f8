import { type Batch, Cursor } from '@sangam/records';

/**
 * How a task holds up whatever is calling its operator. Results are pushed downstream by calls that cannot wait, so
 * the loops of this package wait in their place, after each call of a visitor.
 */
export interface Backpressure {
  /** If true, `pause` is awaited before the next visitor is called. It stays true until then. */
  mustPause(): boolean;
  /** Waits for room downstream, and lets other tasks run. */
  pause(): Promise<void>;
}

/** Returns a promise only if it has to wait for the disk. */
export type EntryVisitor = (entry: Cursor) => void | Promise<void>;

export async function forEachEntry(batch: Batch, backpressure: Backpressure, visit: EntryVisitor): Promise<void> {
  for (const cursor = new Cursor(batch); cursor.next(); ) {
    const waiting = visit(cursor);
    if (waiting !== undefined) await waiting;
    if (backpressure.mustPause()) await backpressure.pause();
  }
}
