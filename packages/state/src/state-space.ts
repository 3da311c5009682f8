import { invariant, type Json, SangamError } from '@sangam/base';
import { type Batch, ByteWriter, Chunk, lengthAt } from '@sangam/records';
import type { FileRef, SubtaskState } from '@sangam/storage';
import { type Backpressure, type EntryVisitor, forEachEntry } from './backpressure.ts';
import { ChangeLog } from './checkpoint/change-log.ts';
import type { Note } from './checkpoint/note.ts';
import { readLog } from './checkpoint/read-log.ts';
import type { LogId } from './checkpoint/saved-state.ts';
import {
  checkLogs,
  readSavedState,
  type SavedData,
  type SavedState,
  STATE_FORMAT,
  unreadState,
  writeSpans,
} from './checkpoint/saved-state.ts';
import { LargeKeys } from './large-keys.ts';
import { Progress } from './progress.ts';
import type { StateBackend } from './state-backend.ts';
import { MAX_KEY_LIMIT_BYTES } from './state-backend.ts';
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

const MB = 2 ** 20;
const REPLICATED_GROUPS = { first: 0, end: 1 };

export interface SpaceSetup {
  readonly operatorId: string;
  readonly restored: readonly SubtaskState[];
  readonly firstCheckpointId: number;
  /** Whether records come by key group. If not, any subtask may go on with the input of any other. */
  readonly isKeyed: boolean;
  readonly backpressure: Backpressure;
}

/** All the state of one operator in one subtask: its memory, its share of a checkpoint, and its way back from one. */
export class StateSpace {
  /** The operator's watermark, or its clock if it works in processing time. */
  readonly time: Progress;
  readonly operatorId: string;
  readonly backpressure: Backpressure;
  readonly largeKeys: LargeKeys;
  private readonly saved: readonly SavedState[];
  private readonly spillables: Spillable[] = [];
  private readonly logs = new Map<string, { id: LogId; owner: Durable; log: ChangeLog; isReplicated: boolean }>();
  private readonly progresses = new Map<string, Progress>();
  private readonly tallies = new Map<string, Tally>();
  private readonly notes: ((state: SubtaskState) => SubtaskState)[] = [];
  private readonly takenLogs: LogId[] = [];

  constructor(
    readonly backend: StateBackend,
    private readonly setup: SpaceSetup,
  ) {
    this.operatorId = setup.operatorId;
    this.backpressure = setup.backpressure;
    this.largeKeys = new LargeKeys(backend.keyLimitBytes);
    this.saved = setup.restored.map((state) => readSavedState(setup.operatorId, state));
    this.time = this.progress('time');
    backend.usage.set(this, 0);
  }

  get isRestored(): boolean {
    return this.saved.length > 0;
  }

  get memoryBytes(): number {
    return this.sum((spillable) => spillable.hotBytes + spillable.fixedBytes);
  }

  get diskBytes(): number {
    return this.sum((spillable) => spillable.diskBytes);
  }

  /** Visits the entries of a batch, pausing between them while the task's output is full. */
  forEach(batch: Batch, visit: EntryVisitor): Promise<void> {
    return forEachEntry(batch, this.backpressure, visit);
  }

  progress(name: string): Progress {
    invariant(!this.progresses.has(name), `the progress "${name}" is opened once`);
    const spans = this.saved.flatMap((saved) => saved.progress[name] ?? []);
    const lowest = spans.reduce((value, span) => Math.min(value, span.value), Number.POSITIVE_INFINITY);
    const progress = new Progress(
      this.backend,
      this.setup.isKeyed ? spans : spans.map((span) => ({ ...span, value: lowest })),
    );
    this.progresses.set(name, progress);
    return progress;
  }

  tally(name: string): Tally {
    invariant(!this.tallies.has(name), `the tally "${name}" is opened once`);
    const tally = new Tally(
      this.backend,
      this.saved.flatMap((saved) => saved.tallies[name] ?? []),
    );
    this.tallies.set(name, tally);
    return tally;
  }

  /** What the subtasks of the restored checkpoint noted. A note is not saved again unless it is kept. */
  restoredNotes<Value extends Json>(note: Note<Value>): Value[] {
    return note.readFrom(this.setup.restored);
  }

  /** Saves with each checkpoint what `current` then gives, if anything. */
  keepNote<Value extends Json>(note: Note<Value>, current: () => Value | undefined): void {
    this.notes.push((state) => {
      const value = current();
      return value === undefined ? state : note.addTo(state, value);
    });
  }

  /**
   * Keeps a saved log out of the restore, for an operator that builds its state anew from the entries. They have to be
   * read before the next checkpoint, which no longer lists their files.
   */
  takeLog(id: LogId): AsyncIterable<Batch> {
    this.takenLogs.push(id);
    return { [Symbol.asyncIterator]: () => this.batchesOf(id) };
  }

  manage(spillable: Spillable): void {
    this.spillables.push(spillable);
  }

  /** Every subtask restores the whole of a replicated log. Its entries have hash 0, and the owner of that hash writes. */
  openLog(id: LogId, owner: Durable, scope: 'keyed' | 'replicated' = 'keyed'): ChangeLog {
    invariant(!this.logs.has(id.name), `the log "${id.name}" is opened once`);
    const isReplicated = scope === 'replicated';
    const log = new ChangeLog(
      this.backend,
      isReplicated ? REPLICATED_GROUPS : this.backend.groups,
      this.setup.firstCheckpointId,
    );
    this.logs.set(id.name, { id, owner, log, isReplicated });
    return log;
  }

  /** To be called once everything is opened. `mayLapse` names the progress that a changed job need not carry on. */
  async restore(mayLapse: (name: string) => boolean = () => false): Promise<void> {
    for (const saved of this.saved) this.checkAllOpened(saved, mayLapse);
    for (const [name, { owner, log, isReplicated }] of this.logs) {
      if (this.takenLogs.some((taken) => taken.name === name)) continue;
      const range = isReplicated ? REPLICATED_GROUPS : this.backend.groups;
      for (const saved of this.saved) {
        for await (const part of readLog(this.backend.storage, saved, name, range)) {
          part.visit((chunk, at) => owner.restore(chunk, at));
          if (!isReplicated || this.backend.groups.first === 0) log.adopt(part);
          await this.spillToBudget();
        }
      }
    }
  }

  get isOverBudget(): boolean {
    const limitBytes = this.backend.limitBytesOf(this);
    // An index that has outgrown the budget must not squeeze the buffers to nothing: each spill would add to it.
    const fixedBytes = Math.min(
      this.sum((spillable) => spillable.fixedBytes),
      limitBytes / 2,
    );
    const usedBytes = fixedBytes + this.sum((spillable) => spillable.hotBytes);
    this.backend.usage.set(this, usedBytes);
    return usedBytes > limitBytes;
  }

  /** Spills until the operator is within its budget. Only its own task calls this, and holds no table cell meanwhile. */
  async spillToBudget(): Promise<void> {
    while (this.isOverBudget) {
      await this.spillables.reduce((a, b) => (b.hotBytes > a.hotBytes ? b : a)).spill();
      await this.backend.uploads.room();
    }
  }

  /** Resolves once the task may go on. `durable` resolves when the checkpoint's files are in storage. */
  async snapshot(): Promise<{ durable: Promise<SubtaskState> }> {
    await this.spillToBudget();
    for (const { owner } of this.logs.values()) await owner.save();

    const refs: Promise<FileRef>[] = [];
    const data: SavedData = { format: STATE_FORMAT, progress: {}, tallies: {}, logs: {} };
    for (const [name, progress] of this.progresses) data.progress[name] = writeSpans(progress.spans());
    for (const [name, tally] of this.tallies) data.tallies[name] = writeSpans(tally.spans());
    for (const [name, { id, owner, log }] of this.logs) {
      data.logs[name] = {
        version: id.version,
        horizons: writeSpans(this.time.spans().map((span) => ({ ...span, value: owner.horizonAt(span.value) }))),
        parts: log.cut(owner.horizonAt(this.time.value)).map(({ ref, groups, latest }) => ({
          file: refs.push(ref) - 1,
          first: groups.first,
          end: groups.end,
          latest: String(latest),
        })),
      };
    }
    const noted = this.notes.reduce<SubtaskState>((state, add) => add(state), { data, files: [] });
    return { durable: Promise.all(refs).then((files) => ({ ...noted, files })) };
  }

  /** For something that has to fit in memory whole. `bytes` is its size, if it will grow no more. */
  tooLarge(
    what: string,
    { bytes = 0, otherCure = 'keep less, or spread the records over more keys' } = {},
  ): SangamError {
    const { keyLimitBytes } = this.backend;
    const wantedMb = 2 ** Math.ceil(Math.log2(Math.max(bytes, 2 * keyLimitBytes) / MB));
    const raise = wantedMb * MB <= MAX_KEY_LIMIT_BYTES ? `go on with --state-memory ${2 * wantedMb}mb, or ` : '';
    return new SangamError(
      'SANGAM_LIMIT',
      `In "${this.operatorId}", ${what} passed ${Math.round(keyLimitBytes / MB)} MB. It has to fit in memory, and the ` +
        `limit is half of --state-memory, from 16 MB up to 1 GB: ${raise}${otherCure}.`,
    );
  }

  private async *batchesOf({ name }: LogId): AsyncGenerator<Batch> {
    for (const saved of this.saved) {
      for await (const part of readLog(this.backend.storage, saved, name, this.backend.groups)) {
        const entries = new ByteWriter();
        part.visit((chunk, at) => entries.copy(chunk, at, lengthAt(chunk, at)));
        const bytes = entries.take();
        yield { chunk: new Chunk(bytes), start: 0, end: bytes.length };
        await this.spillToBudget();
      }
    }
  }

  private checkAllOpened(saved: SavedState, mayLapse: (name: string) => boolean): void {
    const logs = [...this.logs.values()].map(({ id }) => id);
    checkLogs(this.operatorId, saved, [...logs, ...this.takenLogs]);
    const tally = Object.keys(saved.tallies).find((name) => !this.tallies.has(name));
    if (tally !== undefined) throw unreadState(this.operatorId, `the count "${tally}"`);
    const progress = Object.keys(saved.progress).find((name) => !this.progresses.has(name) && !mayLapse(name));
    if (progress !== undefined) throw unreadState(this.operatorId, `the progress "${progress}"`);
  }

  private sum(of: (spillable: Spillable) => number): number {
    let sum = 0;
    for (const spillable of this.spillables) sum += of(spillable);
    return sum;
  }
}
