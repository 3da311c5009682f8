import { Note } from '@sangam/state';
import type { SubtaskState } from '@sangam/storage';
import { z } from 'zod';

/** How a subtask's calls to another system are going. */
export interface CallFigures {
  readonly concurrency: number;
  readonly underWay: number;
  readonly succeeded: number;
  readonly succeededMs: number;
  readonly failed: number;
  readonly timedOut: number;
  readonly replaced: number;
  readonly oldestMs: number;
  readonly lastError: string | null;
}

/**
 * The records of an operator whose results come some time after `onBatch`, in the same order. A record's position is
 * the number of those that were queued before it in this attempt. The calls never overlap with the operator's own.
 */
export interface Backlog {
  readonly queued: number;
  readonly started: number;
  readonly given: number;
  /** It is not saved: the task passes a watermark on only behind the results that came before it. */
  readonly watermark: number;
  /** Whether it must take no more than its channels' credits let in, not even to reach a barrier. */
  readonly isFull: boolean;
  /** Whether `give` or `start` would get anywhere. */
  readonly hasWork: boolean;
  /** Whether it has results to give before the next barrier. See `INPUT_MOVED`. */
  readonly holdsBarrier: boolean;
  /** Called from outside the task when `hasWork` may have turned true. */
  onReady: () => void;
  /** Emits the results that are ready, up to a position. */
  give(until: number): Promise<void>;
  /** Starts as many calls as it may. */
  start(): Promise<void>;
  /** A barrier has been sent on, or none is to come before the end. */
  onBarrier(): void;
  /** Aborts the calls that are under way. */
  stop(): void;
  figures(): CallFigures;
}

export const BACKLOG = new Note('backlog', z.object({ records: z.int(), hasWorked: z.boolean() }));

/**
 * Tells a backlog without keys that its input is now dealt out differently, and which results to give before the first
 * barrier: those of its `saved` records and no others, or `all`.
 */
export const INPUT_MOVED = new Note('input moved', z.enum(['saved', 'all']));

/** Whether a call had ever succeeded when this state was saved. */
export function hadWorked(states: readonly SubtaskState[]): boolean {
  return BACKLOG.readFrom(states).some(({ hasWorked }) => hasWorked);
}
