import type { JobManagerApi, JobStatus } from '@sangam/protocol';
import type { StopSignals } from './signals.ts';

/** Whoever has started an embedded run: a person at the command, or a program through `runJob`. */
export interface RunAudience {
  watchStopSignals(): StopSignals;
  showProgress(api: JobManagerApi, id: string): { close(): Promise<void> };
  /** Throws for a job that has failed. */
  reportEnd(api: JobManagerApi, job: JobStatus, stateDir: string | undefined): Promise<void>;
}
