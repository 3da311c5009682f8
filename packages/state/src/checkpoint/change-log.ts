import type { KeyGroupRange } from '@sangam/records';
import { ByteWriter, type Chunk, knownShapes, lengthAt, timeAt } from '@sangam/records';
import type { EntryList } from '../layout/entry-list.ts';
import type { StateBackend } from '../state-backend.ts';
import { intoSections, type LogPart, mergeParts, pickMerge } from './log-parts.ts';
import type { SavedPart } from './read-log.ts';
import { isReleased } from './saved-state.ts';

const MAX_FILE_BYTES = 4 * 2 ** 20;
const MIN_FILE_BYTES = 64 * 1024;
const MERGED_BYTES_PER_CHECKPOINT = 16 * 2 ** 20;

/**
 * What one collection has in checkpoint storage: a row of immutable files of entries. An entry is written once, at a
 * checkpoint or when it leaves memory, so a checkpoint never has to read the local store.
 */
export class ChangeLog {
  /** All that was ever appended, in this attempt. */
  appendedBytes = 0;
  private parts: LogPart[] = [];
  private staged = new ByteWriter();
  private stagedLatest = Number.NEGATIVE_INFINITY;
  private generation = 0;
  private readonly fileBytes: number;

  constructor(
    private readonly backend: StateBackend,
    private readonly groups: KeyGroupRange,
    private checkpointId: number,
  ) {
    this.fileBytes = Math.min(Math.max(backend.budgetBytes / 16, MIN_FILE_BYTES), MAX_FILE_BYTES);
  }

  get bytes(): number {
    return this.parts.reduce((sum, part) => sum + part.bytes, this.staged.length);
  }

  /** Takes over a file of the restored checkpoint, which need not be written again. */
  adopt({ ref, groups, latest, bytes }: SavedPart): void {
    if (bytes > 0) this.parts.push({ ref: Promise.resolve(ref), groups, latest, bytes, generation: 0 });
  }

  /** Returns false when the caller should await `flush` before it appends more. */
  append(chunk: Chunk, at: number): boolean {
    const length = lengthAt(chunk, at);
    this.staged.copy(chunk, at, length);
    this.appendedBytes += length;
    const time = timeAt(chunk, at);
    if (time > this.stagedLatest) this.stagedLatest = time;
    return this.staged.length < this.fileBytes;
  }

  /** Appends those entries of a list that it has not been offered before and that are still alive. */
  async appendNew(list: EntryList, horizon: number): Promise<void> {
    while (list.savedCount < list.count) {
      const index = list.savedCount++;
      if (isReleased(list.timeOf(index), horizon)) continue;
      if (!this.append(list.chunkOf(index), list.offsetOf(index))) await this.flush();
    }
  }

  /** Starts to upload what is staged, and waits only if too much is on its way already. */
  flush(): Promise<void> {
    this.upload();
    return this.backend.uploads.room();
  }

  /** Draws a line under the files so far, for `dropOlderGenerations`. */
  startGeneration(): void {
    this.upload();
    this.generation++;
  }

  dropOlderGenerations(): void {
    this.parts = this.parts.filter((part) => part.generation === this.generation);
  }

  /** The files of a checkpoint. They are durable when their refs have resolved. */
  cut(horizon: number): LogPart[] {
    this.upload();
    this.staged = new ByteWriter();
    this.parts = this.parts.filter((part) => !isReleased(part.latest, horizon));
    for (let mergedBytes = 0; mergedBytes < MERGED_BYTES_PER_CHECKPOINT; ) {
      const picked = pickMerge(this.parts);
      if (picked === undefined) break;
      const { start, count } = picked;
      const merged = mergeParts(this.parts.slice(start, start + count), this.groups, this.checkpointId, this.backend);
      this.parts.splice(start, count, merged);
      mergedBytes += merged.bytes;
    }
    this.checkpointId++;
    return [...this.parts];
  }

  private upload(): void {
    const bytes = this.staged.length;
    if (bytes === 0) return;
    const sections = intoSections(this.staged, this.groups, this.backend.keyGroups);
    const ref = this.backend.files.write(this.checkpointId, { shapes: knownShapes(), sections });
    this.backend.uploads.track(ref, bytes);
    this.parts.push({ ref, groups: this.groups, latest: this.stagedLatest, bytes, generation: this.generation });
    this.staged.length = 0;
    this.stagedLatest = Number.NEGATIVE_INFINITY;
  }
}
