import { SangamError } from '@sangam/base';
import { ByteWriter } from '@sangam/records';
import type { SubtaskState } from '@sangam/storage';
import type { SinkWriter, SinkWriterStart } from '../../driver/sink-driver.ts';
import { WriteQueue } from '../../driver/write-queue.ts';
import { fileError } from '../file-errors.ts';
import type { Claim } from './claim.ts';
import type { PartDirectory } from './part-directory.ts';
import { INTENT_NAME, newStagedName, STAGED_NAME } from './part-names.ts';
import type { StagedFile } from './part-store.ts';
import type { RowFormat, RowFormats } from './row-formats.ts';
import { type StagedPart, writeSinkState } from './sink-state.ts';

const CHUNK_BYTES = 256 * 1024;
const LINE_FEED = 0x0a;
const QUEUE_BYTES = 8 * 1024 * 1024;
/** A writer of an older attempt may wake late and leave a file, but a listing is too dear for every commit. */
const SWEEP_EVERY_COMMITS = 100;

/** Stages one part for each checkpoint that has rows, and shows it at that checkpoint's commit. */
export class PartWriter implements SinkWriter {
  private readonly queue: WriteQueue;
  private checkpointId: number;
  private file: StagedFile | null = null;
  private readonly rows = new ByteWriter();
  /** Files that no snapshot has named, so that nobody else can need them. */
  private readonly unsealed = new Set<StagedFile>();
  /** By checkpoint id, in order. */
  private readonly sealed = new Map<number, StagedPart>();
  private sweepAtId = 0;

  constructor(
    private readonly directory: PartDirectory,
    private readonly claim: Claim,
    private readonly formats: RowFormats,
    private readonly start: SinkWriterStart,
    /** Completes "Cannot …". */
    private readonly action: string,
  ) {
    this.checkpointId = start.checkpointId;
    this.queue = new WriteQueue(QUEUE_BYTES, (error) => start.fail(error));
  }

  write(value: unknown): boolean {
    const format = this.formats.for(value);
    format.write(this.rows, value);
    this.rows.uint8(LINE_FEED);
    this.file ??= this.newFile(format);
    if (this.rows.length < CHUNK_BYTES) return true;
    this.send(this.file);
    return this.queue.hasRoom;
  }

  ready(): Promise<void> {
    return this.queue.ready();
  }

  /** Nothing shows before a commit, so small writes would gain nothing. */
  flush(): void {}

  async snapshot(checkpointId: number): Promise<SubtaskState> {
    const { file } = this;
    const { columns } = this.formats;
    if (file !== null) this.send(file);
    this.file = null;
    this.checkpointId = checkpointId + 1;
    await this.enqueue(0, async () => {
      if (file === null) return;
      this.sealed.set(checkpointId, await file.seal());
      this.unsealed.delete(file);
    });
    const staged = [...this.sealed].filter(([id]) => id <= checkpointId).map(([, part]) => part);
    return writeSinkState(this.claim.jobId, this.directory.path, staged, columns);
  }

  async commit(checkpointId: number): Promise<void> {
    try {
      for (const [id, part] of this.sealed) {
        if (id > checkpointId) break;
        if (!(await this.directory.publishUnlessFenced(part, this.claim))) throw this.lost(part);
        // Later snapshots name the part until its rename is durable.
        await this.directory.sync();
        this.sealed.delete(id);
      }
      if (checkpointId >= this.sweepAtId) await this.sweep(checkpointId);
    } catch (error) {
      throw fileError(this.action, error);
    }
  }

  async close(): Promise<void> {
    await this.queue.close();
    // What cannot be removed now is swept by the next attempt.
    await Promise.allSettled([...this.unsealed].map((file) => file.discard()));
  }

  private newFile({ header, extension }: RowFormat): StagedFile {
    const { lineage, subtask } = this.start;
    const id = { lineage, subtask, checkpointId: this.checkpointId, sinkTag: this.directory.sinkTag };
    const file = this.directory.stage(newStagedName(id, extension));
    this.unsealed.add(file);
    if (header !== '') file.add(Buffer.from(header));
    return file;
  }

  private send(file: StagedFile): void {
    const chunk = this.rows.take();
    if (chunk.length === 0) return;
    file.add(chunk);
    this.enqueue(chunk.length, () => file.drain());
  }

  private enqueue(bytes: number, step: () => Promise<void>): Promise<unknown> {
    return this.queue.add(bytes, () =>
      step().catch((error) => {
        throw fileError(this.action, error);
      }),
    );
  }

  /**
   * The committed checkpoint is this attempt's, and this writer's parts up to it are out. So any other hidden file up to
   * it, in this subtask's share, is abandoned. A newer attempt writes only above it, so a late sweep harms nothing.
   */
  private async sweep(committedId: number): Promise<void> {
    const { lineage, subtask, parallelism } = this.start;
    this.sweepAtId = committedId + SWEEP_EVERY_COMMITS;
    const abandoned: string[] = [];
    for await (const file of this.directory.list([STAGED_NAME, INTENT_NAME], lineage)) {
      if (file.subtask % parallelism === subtask && file.checkpointId <= committedId) abandoned.push(file.name);
    }
    // After the listing, so that none of them can belong to a job that has taken over.
    await this.claim.check();
    for (const name of abandoned) await this.directory.remove(name);
  }

  private lost({ name }: StagedPart): SangamError {
    return new SangamError(
      'SANGAM_CONNECTOR',
      `Cannot ${this.action}: the staged file ${name} was removed before it was committed, and its rows are lost. ` +
        'Nothing else may touch hidden files or unfinished uploads there.',
    );
  }
}
