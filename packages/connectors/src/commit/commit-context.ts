import type { Json } from '@sangam/base';
import type { Storage } from '@sangam/storage';
import type { z } from 'zod';
import type { RetryContext } from '../driver/retry.ts';
import type { LogFamily, Transactions } from './transactions.ts';

/** How long a sink retries through an outage before the job restarts, and so shows it. Nothing is lost either way. */
export const SINK_RETRY_TIMEOUT_MS = 120_000;

/** What differs between kinds of system in the protocol's messages and stored state. */
export interface Dialect {
  /** Completes "The marker in …". */
  readonly systemName: string;
  /** What targets and marker stores are, such as `table`. */
  readonly targetNoun: string;
  /** Completes "Check that this is the same …". */
  readonly serverNoun: string;
  /** A family as checkpoints store it. It must refuse another system's, whose batches this one could not read. */
  readonly familyCodec: z.ZodType<LogFamily, Json>;
}

/** One sink's side of the commit protocol. */
export interface TransactionalSink {
  readonly dialect: Dialect;
  readonly transactions: Transactions;
  /** The family that this sink, as it is set up now, uses for a target. */
  familyOf(target: string, lineage: string): LogFamily;
  /** Makes sure of a target before recovery writes to it. It may be one that the sink had before it was changed. */
  prepareTarget(target: string): Promise<{ readonly partitions: number }>;
}

export interface CommitContext extends RetryContext {
  readonly sink: TransactionalSink;
  readonly sinkName: string;
  readonly storage: Storage;
  readonly jobId: string;
}
