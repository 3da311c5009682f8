import { broken } from '@sangam/base';
import type { DataFileWriter, SubtaskState } from '@sangam/storage';
import type { SinkContext, SinkRecovery, SinkWriter, SinkWriterStart } from '../driver/sink-driver.ts';
import type { CommitContext, TransactionalSink } from './commit-context.ts';
import { ExactlyOnceWriter } from './exactly-once-writer.ts';
import { formerLogsOf, logsOf, stateOf } from './log-state.ts';
import { OutputLog } from './output-log.ts';
import { recoverLogs } from './recovery.ts';
import type { RowBatcher } from './transactions.ts';

const CHUNK_BYTES = 4 << 20;

/** The part of a sink's driver that delivers exactly once, to any system that has transactions. */
export class CommitProtocol {
  private readonly context: CommitContext;
  private readonly files: DataFileWriter;
  private readonly writers: ExactlyOnceWriter[] = [];

  /** `signal` aborts when the driver closes, and ends all retries. */
  constructor(
    sink: TransactionalSink,
    { clock, log, storage, jobId, name, files }: SinkContext,
    signal: AbortSignal,
    private readonly chunkBytes = CHUNK_BYTES,
  ) {
    this.context = { sink, sinkName: name, clock, log, storage, jobId, signal };
    this.files = files;
  }

  /** Without a target to write to from now on, as for a sink that became at-least-once, it only commits what is owed. */
  async recover(recovery: SinkRecovery, target: string | undefined): Promise<SubtaskState[]> {
    const { sink } = this.context;
    const family = target === undefined ? undefined : sink.familyOf(target, recovery.lineage);
    const { logs, former } = await recoverLogs(this.context, recovery, family);
    return [stateOf(logs, sink.dialect, former)];
  }

  openWriter(batcher: RowBatcher, start: SinkWriterStart): SinkWriter {
    const { context } = this;
    const logs = logsOf(start.recovered, context.sinkName, context.sink.dialect);
    const own = logs.find(({ index }) => index === start.subtask) ?? broken('recovery gives each subtask a log');
    const retired = start.subtask === 0 ? logs.filter(({ index }) => index >= start.parallelism) : [];
    const former = start.subtask === 0 ? formerLogsOf(start.recovered, context.sinkName, context.sink.dialect) : [];
    const log = new OutputLog(context, own);
    const writer = new ExactlyOnceWriter(batcher, log, { retired, former }, this.files, start, this.chunkBytes);
    this.writers.push(writer);
    return writer;
  }

  /** Waits for the uploads that have begun, and commits nothing. */
  async close(): Promise<void> {
    await Promise.all(this.writers.map((writer) => writer.close()));
  }
}
