import type { DataFileWriter, SubtaskState } from '@sangam/storage';
import type { SinkWriter, SinkWriterStart } from '../driver/sink-driver.ts';
import { WriteQueue } from '../driver/write-queue.ts';
import { type LogState, stateOf } from './log-state.ts';
import type { OutputLog } from './output-log.ts';
import type { RowBatcher } from './transactions.ts';

const CHUNKS_IN_MEMORY = 3;
/** While a commit runs, new output may reach this or the commit's own size before the task is held back. */
const LEAST_LEAD_BYTES = 64 << 20;

/** How far the output had come. */
interface Extent {
  readonly chunks: number;
  readonly bytes: number;
}

/** Keeps output in the checkpoint's files, and hands it to the log when the checkpoint is durable. */
export class ExactlyOnceWriter implements SinkWriter {
  private readonly uploads: WriteQueue;
  private checkpointId: number;
  private written: Extent;
  private committed: Extent;
  /** By checkpoint id, until it is committed. */
  private readonly barriers = new Map<number, Extent>();
  private committing: Promise<void> = Promise.resolve();
  private holdBackAtBytes = Number.POSITIVE_INFINITY;

  constructor(
    private readonly batcher: RowBatcher,
    private readonly log: OutputLog,
    /** The logs of subtasks that a rescale removed, and those that the sink has left. A later start may go on with them. */
    private readonly idle: { readonly retired: readonly LogState[]; readonly former: readonly LogState[] | undefined },
    private readonly files: DataFileWriter,
    start: SinkWriterStart,
    private readonly chunkBytes: number,
  ) {
    this.uploads = new WriteQueue(CHUNKS_IN_MEMORY * chunkBytes, (error) => start.fail(error));
    this.checkpointId = start.checkpointId;
    this.written = this.committed = { chunks: log.length, bytes: 0 };
  }

  write(value: unknown, timestamp: number): boolean {
    this.batcher.add(value, timestamp);
    if (this.batcher.bytes >= this.chunkBytes) this.cutChunk();
    return this.uploads.hasRoom && this.written.bytes < this.holdBackAtBytes;
  }

  async ready(): Promise<void> {
    await this.uploads.ready();
    // The commit's own caller hears of a failure.
    if (this.written.bytes >= this.holdBackAtBytes) await this.committing.catch(() => {});
  }

  flush(): void {}

  async snapshot(checkpointId: number): Promise<SubtaskState> {
    this.cutChunk();
    this.barriers.set(checkpointId, this.written);
    this.checkpointId = checkpointId + 1;
    let state = this.log.state;
    // In the queue, so that it comes after this checkpoint's chunks and before the next one's.
    await this.uploads.add(0, () => {
      state = this.log.state;
    });
    return stateOf([state, ...this.idle.retired], this.log.dialect, this.idle.former);
  }

  commit(checkpointId: number): Promise<void> {
    // Chained, so that a writer that was fenced stays stopped.
    this.committing = this.committing.then(async () => {
      const before = this.committed;
      for (const [id, extent] of this.barriers) {
        if (id > checkpointId) break;
        this.committed = extent;
        this.barriers.delete(id);
      }
      const { chunks, bytes } = this.committed;
      this.holdBackAtBytes = bytes + Math.max(LEAST_LEAD_BYTES, bytes - before.bytes);
      await this.log.commit(chunks);
      this.holdBackAtBytes = Number.POSITIVE_INFINITY;
    });
    return this.committing;
  }

  close(): Promise<void> {
    return this.uploads.close();
  }

  private cutChunk(): void {
    const { bytes } = this.batcher;
    if (bytes === 0) return;
    const { checkpointId } = this;
    const sections = this.batcher.drain().map((batch) => ({ group: batch.partition, bytes: batch.bytes }));
    this.written = { chunks: this.written.chunks + 1, bytes: this.written.bytes + bytes };
    this.uploads.add(bytes, async () =>
      this.log.append(await this.files.write(checkpointId, { shapes: [], sections })),
    );
  }
}
