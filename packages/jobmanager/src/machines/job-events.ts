import type { Failure, JobSettings, LogEntry } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import type { AttemptEffect, AttemptEvent } from './attempt-machine.ts';
import type { Shortage } from './placement.ts';

/** What a client asks of a job. One is served at a time. */
export type JobRequest =
  | { readonly type: 'savepoint'; readonly to: string }
  | { readonly type: 'stop'; readonly to: string | null; readonly drain: boolean }
  | { readonly type: 'rescale'; readonly parallelism: number };

/** A location answers a savepoint or a stop. */
export type Answer = { readonly location: string } | { readonly refusal: string };

export type EndState = 'finished' | 'stopped' | 'cancelled' | 'failed';

export type JobEvent =
  | Exclude<AttemptEvent, { type: 'checkpoint-request' }>
  /** A new job manager has found the job in storage, not ended. The checkpoint is its newest, if that can be read. */
  | { readonly type: 'recovered'; readonly checkpoint: Checkpoint | null }
  | { readonly type: 'placed'; readonly freshLineage: string }
  | { readonly type: 'short-of-slots'; readonly shortage: Shortage }
  /** The attempt cannot go on. */
  | { readonly type: 'failed'; readonly failure: Failure }
  | { readonly type: 'worker-leaving' }
  | { readonly type: 'request'; readonly request: JobRequest }
  | { readonly type: 'copied'; readonly answer: Answer }
  | { readonly type: 'cancel' }
  /** The end of the job is durable. */
  | { readonly type: 'closed' }
  | { readonly type: 'resume'; readonly settings: JobSettings; readonly code: string };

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
  /** Saves the record, removes what an ended job no longer needs, and answers with `closed`. */
  | { readonly type: 'close' }
  | { readonly type: 'answer'; readonly answer: Answer }
  | {
      readonly type: 'log';
      readonly level: LogEntry['level'];
      readonly message: string;
      readonly fields?: LogEntry['fields'];
    };
