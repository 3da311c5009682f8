import type { Failure, LogEntry } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import type { AttemptEffect, AttemptEvent } from './attempt-machine.ts';
import type { JobVersion } from './job-history.ts';
import type { Shortage } from './placement.ts';

/** What a client asks of a job. One is served at a time. */
export type JobRequest =
  | { readonly type: 'savepoint'; readonly to: string }
  | { readonly type: 'stop'; readonly to: string | null; readonly drain: boolean }
  | { readonly type: 'rescale'; readonly parallelism: number };

/** A version that is to take the place of a job's own. */
export interface Upgrade {
  readonly requestId: string;
  readonly timeoutMs: number;
  readonly version: JobVersion;
  /** Of the checkpoint that was found to fit it, or 0. */
  readonly checkedId: number;
  readonly changes: readonly string[];
}

/** A location answers a savepoint or a stop. */
export type Answer = { readonly location: string } | { readonly refusal: string };

export type EndState = 'finished' | 'stopped' | 'cancelled' | 'failed';

export type JobEvent =
  | Exclude<AttemptEvent, { type: 'checkpoint-request' }>
  /** A new job manager has found the job in storage, not ended. The checkpoint is its newest, if that can be read. */
  | { readonly type: 'recovered'; readonly checkpoint: Checkpoint | null }
  /** A new job is stored. */
  | { readonly type: 'admitted' }
  | { readonly type: 'placed'; readonly freshLineage: string }
  | { readonly type: 'short-of-slots'; readonly shortage: Shortage }
  /** The attempt cannot go on. */
  | { readonly type: 'failed'; readonly failure: Failure }
  /** Null where it is the job manager that leaves. */
  | { readonly type: 'worker-leaving'; readonly worker: string | null }
  /** The job is to give its slots to that one, which has lost its own. */
  | { readonly type: 'evicted'; readonly by: string }
  | { readonly type: 'upgrade'; readonly upgrade: Upgrade }
  | { readonly type: 'deadline' }
  | { readonly type: 'scheduled-savepoint'; readonly location: string }
  | { readonly type: 'request'; readonly request: JobRequest }
  | { readonly type: 'copied'; readonly answer: Answer }
  | { readonly type: 'cancel' }
  /** The end of the job is durable. */
  | { readonly type: 'closed' }
  | { readonly type: 'resume'; readonly version: JobVersion };

export type JobEffect =
  | Extract<AttemptEffect, { type: 'send' | 'store' | 'wake' }>
  /** Deploys the slots and reads the newest manifest. */
  | { readonly type: 'deploy' }
  /** The attempt's slots are gone, and others may have them. */
  | { readonly type: 'free-slots' }
  | { readonly type: 'request-slots' }
  | { readonly type: 'sweep'; readonly checkpoint: Checkpoint }
  | { readonly type: 'copy'; readonly checkpoint: Checkpoint; readonly to: string }
  | { readonly type: 'save' }
  /** Saves the record, and only then tells again that the checkpoint is stored. */
  | { readonly type: 'confirm'; readonly checkpoint: Checkpoint }
  /** Replaces any earlier deadline. Null only ends it. */
  | { readonly type: 'set-deadline'; readonly delayMs: number | null }
  /** Saves the record, and then removes code that it no longer names. */
  | { readonly type: 'discard-code'; readonly code: string }
  /** Saves the record, removes what an ended job no longer needs, and answers with `closed`. */
  | { readonly type: 'close' }
  | { readonly type: 'answer'; readonly answer: Answer }
  | {
      readonly type: 'log';
      readonly level: LogEntry['level'];
      readonly message: string;
      readonly fields?: LogEntry['fields'];
    };

export function note(message: string): JobEffect {
  return { type: 'log', level: 'info', message };
}
