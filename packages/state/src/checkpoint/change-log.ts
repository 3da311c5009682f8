import { sumOf } from '@sangam/base';
import type { KeyGroupRange } from '@sangam/records';
import { ByteWriter, type Chunk, knownShapes, lengthAt, timeAt } from '@sangam/records';
import type { EntryList } from '../layout/entry-list.ts';
import type { StateBackend } from '../state-backend.ts';
import { intoSections, type LogPart, mergeParts, pickDead, pickMerge, sampleTimes } from './log-parts.ts';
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
  private merging: Promise<unknown> = Promise.resolve();
  private readonly fileBytes: number;

  constructor(
    private readonly backend: StateBackend,
    private readonly groups: KeyGroupRange,
    private checkpointId: number,
  ) {
    this.fileBytes = Math.min(Math.max(backend.budgetBytes / 8, MIN_FILE_BYTES), MAX_FILE_BYTES);
  }

  get bytes(): number {
    return this.parts.reduce((sum, part) => sum + part.bytes, this.staged.length);
  }

  /** Takes over a file of the restored checkpoint, which need not be written again. */
  adopt({ ref, groups, latest, bytes, times }: SavedPart): void {
    if (bytes > 0) this.parts.push({ ref: Promise.resolve(ref), groups, latest, bytes, times, generation: 0 });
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
    this.merge(() => pickDead(this.parts, horizon), horizon, Math.max(this.bytes / 2, MERGED_BYTES_PER_CHECKPOINT));
    this.merge(() => pickMerge(this.parts), horizon, MERGED_BYTES_PER_CHECKPOINT);
    this.checkpointId++;
    return [...this.parts];
  }

  /** Starts to upload what is staged. For a caller that cannot wait: the next spill waits in its place. */
  upload(): void {
    const bytes = this.staged.length;
    if (bytes === 0) return;
    const sections = intoSections(this.staged, this.groups, this.backend.keyGroups);
    const ref = this.backend.files.write(this.checkpointId, { shapes: knownShapes(), sections });
    this.backend.uploads.track(ref, bytes);
    this.parts.push({
      ref,
      groups: this.groups,
      latest: this.stagedLatest,
      bytes,
      times: sampleTimes(sections),
      generation: this.generation,
    });
    this.staged.length = 0;
    this.stagedLatest = Number.NEGATIVE_INFINITY;
  }

  private merge(pick: () => { start: number; count: number } | undefined, horizon: number, quotaBytes: number): void {
    for (let readBytes = 0; readBytes < quotaBytes; ) {
      const picked = pick();
      if (picked === undefined) return;
      const parts = this.parts.slice(picked.start, picked.start + picked.count);
      // One merge at a time, since each holds its files in memory.
      const merged = mergeParts(
        parts,
        this.merging,
        { groups: this.groups, checkpointId: this.checkpointId, horizon },
        this.backend,
      );
      this.merging = merged.ref.catch(() => {});
      this.parts.splice(picked.start, picked.count, merged);
      readBytes += sumOf(parts, (part) => part.bytes);
    }
  }
}
