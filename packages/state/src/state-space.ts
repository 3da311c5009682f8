import { SangamError } from '@sangam/base';
import type { Chunk } from '@sangam/records';
import type { FileRef, SubtaskState } from '@sangam/storage';
import { ChangeLog } from './checkpoint/change-log.ts';
import { readLog } from './checkpoint/read-log.ts';
import { readSavedState, type SavedData, type SavedState, STATE_FORMAT, writeSpans } from './checkpoint/saved-state.ts';
import { Progress } from './progress.ts';
import type { SlotState } from './slot-state.ts';
import { Tally } from './tally.ts';

/** Something that holds entries in memory and can move them to the store. */
export interface Spillable {
  /** The memory that spilling can give back. */
  readonly hotBytes: number;
  /** The memory that it cannot, such as the index of what is on disk. */
  readonly fixedBytes: number;
  readonly diskBytes: number;
  /** Gives back some memory. */
  spill(): Promise<void>;
}

/** Something whose entries are part of checkpoints. */
export interface Durable {
  /** With the operator's time at `time`, the entries before the horizon are gone. It never falls as time rises. */
  horizonAt(time: number): number;
  /** Appends to its log all that a restore would otherwise lack. */
  save(): Promise<void>;
  /** Takes an entry back. */
  restore(chunk: Chunk, at: number): void;
}

const REPLICATED_GROUPS = { first: 0, end: 1 };

/** All the state of one operator in one subtask: its memory, its share of a checkpoint, and its way back from one. */
export class StateSpace {
  /** The operator's watermark, or its clock if it works in processing time. */
  readonly time: Progress;
  private readonly saved: readonly SavedState[];
  private readonly spillables: Spillable[] = [];
  private readonly logs = new Map<string, { owner: Durable; log: ChangeLog; isReplicated: boolean }>();
  private readonly progresses = new Map<string, Progress>();
  private readonly tallies = new Map<string, Tally>();

  constructor(
    readonly slot: SlotState,
    readonly operatorId: string,
    restored: readonly SubtaskState[],
    private readonly firstCheckpointId: number,
    /** Whether records come by key group. If not, any subtask may go on with the input of any other. */
    private readonly isKeyed = true,
  ) {
    this.saved = restored.map((state) => readSavedState(operatorId, state));
    this.time = this.progress('time');
    slot.usage.set(this, 0);
  }

  get memoryBytes(): number {
    return this.sum((spillable) => spillable.hotBytes + spillable.fixedBytes);
  }

  get diskBytes(): number {
    return this.sum((spillable) => spillable.diskBytes);
  }

  progress(name: string): Progress {
    const spans = this.saved.flatMap((saved) => saved.progress[name] ?? []);
    const lowest = spans.reduce((value, span) => Math.min(value, span.value), Number.POSITIVE_INFINITY);
    const progress = new Progress(this.slot, this.isKeyed ? spans : spans.map((span) => ({ ...span, value: lowest })));
    this.progresses.set(name, progress);
    return progress;
  }

  tally(name: string): Tally {
    const tally = new Tally(
      this.slot,
      this.saved.flatMap((saved) => saved.tallies[name] ?? []),
    );
    this.tallies.set(name, tally);
    return tally;
  }

  manage(spillable: Spillable): void {
    this.spillables.push(spillable);
  }

  /** Every subtask restores the whole of a replicated log. Its entries have hash 0, and the owner of that hash writes. */
  openLog(name: string, owner: Durable, scope: 'keyed' | 'replicated' = 'keyed'): ChangeLog {
    const isReplicated = scope === 'replicated';
    const log = new ChangeLog(this.slot, isReplicated ? REPLICATED_GROUPS : this.slot.groups, this.firstCheckpointId);
    this.logs.set(name, { owner, log, isReplicated });
    return log;
  }

  async restore(): Promise<void> {
    for (const [name, { owner, log, isReplicated }] of this.logs) {
      const range = isReplicated ? REPLICATED_GROUPS : this.slot.groups;
      for (const saved of this.saved) {
        for await (const part of readLog(this.slot.storage, saved, name, range)) {
          part.visit((chunk, at) => owner.restore(chunk, at));
          if (!isReplicated || this.slot.groups.first === 0) log.adopt(part);
          await this.relieve();
        }
      }
    }
  }

  get isOverBudget(): boolean {
    const limitBytes = this.slot.limitBytesOf(this);
    // An index that has outgrown the budget must not squeeze the buffers to nothing: each spill would add to it.
    const fixedBytes = Math.min(
      this.sum((spillable) => spillable.fixedBytes),
      limitBytes / 2,
    );
    const usedBytes = fixedBytes + this.sum((spillable) => spillable.hotBytes);
    this.slot.usage.set(this, usedBytes);
    return usedBytes > limitBytes;
  }

  /** Spills until the operator is within its budget. Only its own task calls this, and holds no table cell meanwhile. */
  async relieve(): Promise<void> {
    while (this.isOverBudget) {
      await this.spillables.reduce((a, b) => (b.hotBytes > a.hotBytes ? b : a)).spill();
    }
  }

  /** Resolves once the task may go on. `durable` resolves when the checkpoint's files are in storage. */
  async snapshot(): Promise<{ durable: Promise<SubtaskState> }> {
    await this.relieve();
    for (const { owner } of this.logs.values()) await owner.save();

    const refs: Promise<FileRef>[] = [];
    const data: SavedData = { format: STATE_FORMAT, progress: {}, tallies: {}, logs: {} };
    for (const [name, progress] of this.progresses) data.progress[name] = writeSpans(progress.spans());
    for (const [name, tally] of this.tallies) data.tallies[name] = writeSpans(tally.spans());
    for (const [name, { owner, log }] of this.logs) {
      data.logs[name] = {
        horizons: writeSpans(this.time.spans().map((span) => ({ ...span, value: owner.horizonAt(span.value) }))),
        parts: log.cut(owner.horizonAt(this.time.value)).map(({ ref, groups, latest }) => ({
          file: refs.push(ref) - 1,
          first: groups.first,
          end: groups.end,
          latest: String(latest),
        })),
      };
    }
    return { durable: Promise.all(refs).then((files) => ({ data, files })) };
  }

  /** For something that has to fit in memory whole. */
  tooLarge(what: string): SangamError {
    const limitMb = Math.round(this.slot.keyLimitBytes / 2 ** 20);
    return new SangamError(
      'SANGAM_LIMIT',
      `In "${this.operatorId}", ${what} passed ${limitMb} MB. It has to fit in memory, and the limit is half of ` +
        '--state-memory, from 16 MB up to 256 MB: raise that, keep less, or spread the records over more keys.',
    );
  }

  private sum(of: (spillable: Spillable) => number): number {
    let sum = 0;
    for (const spillable of this.spillables) sum += of(spillable);
    return sum;
  }
}
