import type { TimeRule } from '@sangam/api';
import type { Clock, Json, Logger } from '@sangam/base';

export interface DriverContext {
  readonly jobName: string;
  /** The source's or sink's name in the job. */
  readonly name: string;
  /** Relative paths start here. */
  readonly workingDirectory: string;
  /** A source's time options. Fields that its schema declares as dates are read by them too. */
  readonly time?: TimeRule | null;
  /** A source that has caught up may let records gather for this long, since a small read costs as much as a large one. */
  readonly gatherMs?: number;
  readonly clock: Clock;
  readonly log: Logger;
  /** Tells that the system has asked for a pause of this length, because of a quota. */
  onThrottle?(pauseMs: number): void;
}

/** A part of a source that is read in order and has a watermark of its own: a partition, a file. */
export interface Split {
  /** Stable, and fit to show a user: `orders-3`, a file's path. */
  readonly id: string;
  /** All that is needed to read on, and where to stop. It is stored in checkpoints, so its shape is a format. */
  readonly position: Json;
  /** For a split that is found while running: what chooses its subtask, if subtasks may come to name it differently. */
  readonly placement?: string;
}

/** A split as a checkpoint has it. */
export interface KnownSplit extends Split {
  readonly ended: boolean;
}

/** Records that were read together. They are decoded one at a time, so that each dies young. */
export interface SourceBatch {
  /** May be 0, to tell of a new position or status. Aim for about a thousand. */
  readonly count: number;
  /** Decodes a record, before its schema is applied. A plain Error says why it is bad: see `reasonOf`. */
  read(index: number): unknown;
  /** The record as text, for a message or the stream of bad records. */
  raw(index: number): string;
  /** Where the record is, in words: `orders.csv, line 7`, `topic orders, partition 0, offset 12`. */
  place(index: number): string;
  /** The record's own time in milliseconds, for a source that has one. */
  ownTimestamp?(index: number): number;
  /** Where to go on after the whole batch. */
  readonly position: Json;
  /** Where to go on after one record. Without it, no checkpoint falls within the batch. */
  positionAfter?(index: number): Json;
  /** Whether the split is known to have no unread records after this batch. */
  readonly caughtUp: boolean;
  /** Whether all that existed when the split was opened has been delivered, with this batch. */
  readonly loaded: boolean;
  /** Deletion markers that were skipped. */
  readonly tombstones?: number;
  /** Unread records after this batch. */
  readonly lag?: number;
  /** How far a bounded split has come, in any unit. */
  readonly progress?: { readonly done: number; readonly total: number };
}

export interface SplitReader {
  /**
   * Waits for the next batch, or gives null at the end of the split. One call is open at a time, and the split is
   * paused by not calling. The previous batch may still be in use. When `caughtUp` or `loaded` changes and there is no
   * record to go with it, an empty batch says so; until the first batch, both count as false.
   */
  next(): Promise<SourceBatch | null>;
}

/** One subtask's access to a source. Making one does no I/O. */
export interface SourceDriver {
  /**
   * For splits that can change their names. It is called at a restart, before `discover`, and gives by their saved ids
   * those that are no longer as they were saved: each as it is now, or null to forget it.
   */
  follow?(known: readonly KnownSplit[]): Promise<ReadonlyMap<string, KnownSplit | null>>;
  /**
   * Finds the splits that are not among `known`, with their start positions resolved. At `first-start` and `restart`
   * it is called on one subtask of the job, before anything is read; while `running`, on each, if `discoverEveryMs`
   * is set. A split that is found after the first start is read from its beginning.
   */
  discover(when: 'first-start' | 'restart' | 'running', known: readonly Split[]): Promise<Split[]>;
  readonly discoverEveryMs?: number;
  /**
   * Whether a split that had ended has more to give, as it may under other options. It is asked at a restart, after
   * `discover`. Without it, a split is opened again only if it ended in a bounded source that is now unbounded.
   */
  hasMore?(split: Split): boolean | Promise<boolean>;
  open(split: Split): SplitReader;
  /** Tells of this subtask's positions in a checkpoint that has completed. It must not throw. */
  publish?(splits: readonly Split[]): void;
  /** Ends all readers, after which the result of an open `next` is ignored. */
  close(): Promise<void>;
}
