import type { Plan } from '@sangam/plan';
import type { Attempt, Checkpoint, OperatorState, SubtaskState } from '@sangam/storage';
import type { Failure } from './failure.ts';
import type { SlotReport } from './reports.ts';

/** Which part of which job a slot runs. */
export interface Assignment {
  readonly jobId: string;
  readonly attempt: Attempt;
  readonly subtask: number;
  readonly plan: Plan;
  readonly stateMemoryBytes: number;
  /** Where the command was typed. Relative paths start there. */
  readonly workingDirectory: string;
}

/** Sent to subtask 0 alone, before anything is read: find the splits, fence old writers, finish their commits. */
export interface PrepareCommand {
  readonly type: 'prepare';
  /** Null at a first start. It holds only state that fits the job. */
  readonly restored: Checkpoint | null;
  /** Whether `restored` was taken by another job, and this one has yet to store a checkpoint of its own. */
  readonly fromSavepoint: boolean;
  readonly allowReplay: boolean;
  /** For state that only the job's own functions show not to fit. */
  readonly allowDroppedState?: boolean | undefined;
  /** The lineage to write under. It is that of `restored`, unless a replay is allowed. */
  readonly lineage: string;
}

/**
 * An attempt goes: `prepare`, a stored `start` checkpoint, `start`, then one checkpoint at a time. Ids rise by one,
 * and a checkpoint is never abandoned: whatever stops it ends the attempt.
 */
export type SlotCommand =
  | PrepareCommand
  | { readonly type: 'start'; readonly checkpoint: Checkpoint }
  /** Sent once every slot is `running`. With `halt`, sources read nothing after the barrier. */
  | { readonly type: 'checkpoint'; readonly id: number; readonly halt: boolean }
  /** The manifest is durable. The next checkpoint need not wait for the answer. */
  | { readonly type: 'commit'; readonly id: number }
  /** Sources end where they are, so that everything fires; `finished` follows. */
  | { readonly type: 'drain' };

export type SlotEvent =
  /** All the operators of the `start` checkpoint. */
  | { readonly type: 'prepared'; readonly operators: OperatorState[] }
  | { readonly type: 'running' }
  /** One state for each node that has a state signature. Its files are durable. */
  | { readonly type: 'acknowledged'; readonly id: number; readonly states: { id: string; state: SubtaskState }[] }
  /** A report comes just before it, so the last figures of a job are complete. */
  | { readonly type: 'committed'; readonly id: number }
  /** All input has ended and been processed. The slot goes on answering checkpoints. */
  | { readonly type: 'finished' }
  /** About once a second. */
  | { readonly type: 'report'; readonly report: SlotReport }
  /** The last event of a slot. */
  | { readonly type: 'failed'; readonly failure: Failure };
