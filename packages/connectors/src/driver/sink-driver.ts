import type { DataFileWriter, Storage, SubtaskState } from '@sangam/storage';
import type { DriverContext } from './source-driver.ts';

export interface SinkContext extends DriverContext {
  /** Differs between two jobs, even if they start from the same savepoint. */
  readonly jobId: string;
  /** The job's checkpoint storage, for `readDataFile`. */
  readonly storage: Storage;
  /** For output that is kept in a checkpoint until it is committed. */
  readonly files: DataFileWriter;
}

export interface SinkRecovery {
  /** The lineage to write under. It differs from the restored one only when a replay is allowed. */
  readonly lineage: string;
  /** How many subtasks are about to write. */
  readonly parallelism: number;
  /** Null when the sink has no state yet. */
  readonly restored: {
    readonly lineage: string;
    readonly checkpointId: number;
    /** What each writer's `snapshot` gave, or, in a checkpoint taken at a start, what `recover` gave. */
    readonly states: readonly SubtaskState[];
  } | null;
  /** Whether the state comes from another job, which may have written more since. */
  readonly fromSavepoint: boolean;
  readonly allowReplay: boolean;
}

export interface SinkWriterStart {
  readonly lineage: string;
  readonly subtask: number;
  readonly parallelism: number;
  /** The checkpoint that the first records belong to. Ids rise by one from it. */
  readonly checkpointId: number;
  /** What `recover` gave. */
  readonly recovered: readonly SubtaskState[];
  /** Reports a failure of background work, which ends the attempt. */
  fail(error: unknown): void;
}

export interface SinkWriter {
  /** Takes a record without waiting. Returns false when the task should wait for `ready`; more may still come first. */
  write(value: unknown, timestamp: number): boolean;
  /** Resolves when there is room again. It must not depend on a checkpoint that has yet to be taken. */
  ready(): Promise<void>;
  /** The task has nothing more to do for now, or has worked for a while: send on what can be sent. */
  flush(): void;
  /**
   * Marks the barrier at once: records written after this call belong to the next checkpoint. Resolves when all
   * before it are delivered, or durable and named in the state together with all earlier unconfirmed output.
   */
  snapshot(checkpointId: number): Promise<SubtaskState>;
  /** The checkpoint is durable: show its output. Calls come in order, each after the last has resolved. */
  commit(checkpointId: number): Promise<void>;
}

/** One subtask's access to a sink. Making one does no I/O. */
export interface SinkDriver {
  /**
   * Runs on one subtask at the start of each attempt, before any writer opens: fences earlier writers and commits what
   * the restored checkpoint left unconfirmed. It may be interrupted or run again, also by a slot of an older attempt
   * that wakes late. The checkpoint after the restored one may yet turn up and be restored instead, so nothing that it
   * could need may be destroyed until a writer's first `commit`.
   */
  recover(recovery: SinkRecovery): Promise<SubtaskState[]>;
  open(start: SinkWriterStart): Promise<SinkWriter>;
  /** Lets go of everything, and commits nothing. */
  close(): Promise<void>;
}
