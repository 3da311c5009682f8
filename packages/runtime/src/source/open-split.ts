import type { Json } from '@sangam/base';
import type { SourceBatch, SplitReader } from '@sangam/connectors';
import type { SplitReport } from '@sangam/protocol';
import type { SplitTime, SplitWatermarks } from '../time/split-watermarks.ts';
import type { SavedSplit } from './source-state.ts';

/** Stands for a node's id where a test's hand-set watermark is saved. No node has a blank one. */
const HAND_SET = '';

/** The highest time that a node had seen in a saved split. */
export function savedHighest({ highest }: SavedSplit, nodeId: string): number {
  return highest.find(([id]) => id === nodeId)?.[1] ?? Number.NEGATIVE_INFINITY;
}

/** A split that this subtask is reading. */
export class OpenSplit {
  readonly id: string;
  /** The batch in hand and the one after it. Null is the end of the split. */
  readonly batches: (SourceBatch | null)[] = [];
  /** How many records of the batch in hand have been emitted. */
  done = 0;
  isRequesting = false;
  isPaused = false;
  isLoaded = false;
  records = 0;
  lastTurn = 0;
  lastRecordAt: number | null = null;
  /** Only with manual watermarks. MAX_VALUE stands for Infinity, which JSON cannot carry. */
  handSetWatermark: number;
  readonly times = new Map<SplitWatermarks, SplitTime>();
  private position: Json;
  private latest: Pick<SourceBatch, 'caughtUp' | 'lag' | 'progress'> = { caughtUp: false };

  constructor(
    saved: SavedSplit,
    private readonly reader: SplitReader,
    allWatermarks: readonly SplitWatermarks[],
    private readonly openedAt: number,
  ) {
    this.id = saved.id;
    this.position = saved.position;
    this.handSetWatermark = savedHighest(saved, HAND_SET);
    for (const watermarks of allWatermarks) {
      this.times.set(watermarks, watermarks.add(saved.id, savedHighest(saved, watermarks.node.id)));
    }
    this.noteBacklog();
  }

  get hasBacklog(): boolean {
    return !this.latest.caughtUp || this.batches.some((batch) => batch !== null && batch.count > 0);
  }

  /** Whether a checkpoint can be taken where the split stands. */
  get isAtPosition(): boolean {
    return this.done === 0 || this.batches[0]?.positionAfter !== undefined;
  }

  /** Asks for the next batch, unless one is on its way or `depth` are at hand. */
  request(depth: number, onBatch: () => void, onError: (error: unknown) => void): void {
    if (this.isRequesting || this.batches.length >= depth || this.batches.at(-1) === null) return;
    this.isRequesting = true;
    this.reader.next().then((batch) => {
      this.isRequesting = false;
      this.batches.push(batch);
      this.noteBacklog();
      onBatch();
    }, onError);
  }

  /** Makes this the split that the chain's records are counted towards. */
  enter(): void {
    for (const [watermarks, time] of this.times) watermarks.current = time;
  }

  finishBatch({ position, caughtUp, lag, progress, loaded }: SourceBatch): void {
    this.batches.shift();
    this.done = 0;
    this.position = position;
    this.latest = { caughtUp, lag, progress };
    this.isLoaded ||= loaded;
    this.noteBacklog();
  }

  save(ended: boolean): SavedSplit {
    const within = this.done > 0 ? this.batches[0]?.positionAfter?.(this.done - 1) : undefined;
    const highest = [...this.times].map(([{ node }, time]): [string, number] => [node.id, time.highest]);
    highest.push([HAND_SET, this.handSetWatermark]);
    return {
      id: this.id,
      position: within === undefined ? this.position : within,
      ended,
      highest: highest.filter(([, time]) => Number.isFinite(time)),
    };
  }

  report(ended: boolean): SplitReport {
    const { id, records, openedAt, lastRecordAt, latest } = this;
    const unread = this.isPaused ? 'paused' : 'reading';
    const status = ended ? 'ended' : this.hasBacklog ? unread : 'caught-up';
    return { id, status, records, openedAt, lastRecordAt, lag: this.lag(), progress: latest.progress ?? null };
  }

  /** Records that have been fetched but not emitted count as unread. */
  private lag(): number | null {
    const { lag } = this.batches.findLast((batch) => batch !== null) ?? this.latest;
    return lag === undefined ? null : this.batches.reduce((sum, batch) => sum + (batch?.count ?? 0), lag - this.done);
  }

  private noteBacklog(): void {
    const { hasBacklog } = this;
    for (const time of this.times.values()) time.hasBacklog = hasBacklog;
  }
}
