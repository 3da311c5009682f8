import type { Clock, Logger } from '@sangam/base';
import type { Storage } from '@sangam/storage';
import type { Epoch } from './storage/epoch.ts';
import type { WorkerPool } from './worker-pool.ts';

/** All that a job manager takes from outside. */
export interface Environment {
  readonly storage: Storage;
  /** Opens the location of a savepoint. */
  openStorage(location: string): Promise<Storage>;
  readonly log: Logger;
  readonly clock: Clock;
  /** Gives that many unpredictable bytes, in hexadecimal. */
  randomHex(bytes: number): string;
}

/** What the jobs of one job manager share. */
export interface JobManagerContext extends Environment {
  readonly epoch: Epoch;
  readonly pool: WorkerPool;
  /** Aborts, with an error as its reason, when the job manager closes or is fenced. */
  readonly closing: AbortSignal;
  /** A job wants slots, has given some back, or has ended. */
  changed(): void;
}
