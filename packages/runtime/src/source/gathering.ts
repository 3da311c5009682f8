import type { BuiltJob } from '@sangam/api';
import { messageTickMs } from '../core/network.ts';

const LEAST_MS = 10;
/** Where all output waits for a checkpoint anyway. */
const EXACTLY_ONCE_MS = 50;
/** A split must not seem idle because it has not been asked. */
const SHARE_OF_IDLE_TIME = 1 / 4;

/** How long a job's sources may let records gather once they have caught up, in whole milliseconds. */
export function gatherMsOf({ nodes }: BuiltJob, parallelism: number): number {
  const operations = nodes.map(({ operation }) => operation);
  const isExactlyOnce = operations.every((it) => it.kind !== 'sink' || it.connector.delivery === 'exactly-once');
  const idleTimes = operations.flatMap((it) =>
    it.kind === 'source' || it.kind === 'assign-timestamps' ? (it.time?.idleAfterMs ?? []) : [],
  );
  const wantedMs = Math.max(isExactlyOnce ? EXACTLY_ONCE_MS : LEAST_MS, messageTickMs(parallelism));
  return Math.floor(Math.min(wantedMs, Math.min(...idleTimes) * SHARE_OF_IDLE_TIME));
}
