import type { Chunk, EntryRef } from '@sangam/records';
import type { ColdRun } from '../layout/cold-run.ts';
import { EntryList } from '../layout/entry-list.ts';
import { KeyTimeIndex } from '../layout/key-time-index.ts';

/** A run on disk that holds entries of several panes, sorted by pane and hash. */
export interface PaneRun {
  readonly run: ColdRun;
  /** How many of its panes are still alive. */
  panes: number;
  /** Small panes that fire one after another share blocks. */
  lastRead: { readonly block: number; readonly chunk: Chunk } | undefined;
}

/** One side's entries of a pane that are in memory. */
export class HotSide {
  readonly list = new EntryList();
  /** Made only when a record comes within the allowed lateness. */
  private index: KeyTimeIndex | undefined = undefined;

  get memoryBytes(): number {
    return this.list.memoryBytes + (this.index?.memoryBytes ?? 0);
  }

  find(chunk: Chunk, at: number, endTime: number, found: EntryRef[]): void {
    this.index ??= new KeyTimeIndex(this.list);
    this.index.catchUp();
    this.index.find(chunk, at, Number.NEGATIVE_INFINITY, endTime - 1, Number.POSITIVE_INFINITY, found);
  }
}

/** The records of one stretch of time. */
export class Pane {
  hot: [HotSide | undefined, HotSide | undefined] = [undefined, undefined];
  readonly runs: PaneRun[] = [];
  coldBytes = 0;
  leftCount = 0;
  rightCount = 0;

  constructor(readonly number: number) {}

  get hotBytes(): number {
    return (this.hot[0]?.memoryBytes ?? 0) + (this.hot[1]?.memoryBytes ?? 0);
  }
}
