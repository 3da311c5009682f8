import type { BuiltJob, JobNode } from '@sangam/api';
import { describeOperation, isTimedInput } from '@sangam/operators';
import { messageTickMs } from '../core/network.ts';

const LEAST_MS = 10;
/** Where all output waits for a checkpoint anyway. */
const EXACTLY_ONCE_MS = 50;
/** A split must not seem idle because it has not been asked. */
const SHARE_OF_IDLE_TIME = 1 / 4;

/** How long a source may let records gather once it has caught up, in whole milliseconds. */
export function gatherMsOf(source: JobNode, { nodes }: BuiltJob, parallelism: number): number {
  // A row that waited would be missed by the records that came just after it.
  if (isLookedUp(source, nodes)) return 0;
  const operations = nodes.map(({ operation }) => operation);
  const isExactlyOnce = operations.every((it) => it.kind !== 'sink' || it.connector.delivery === 'exactly-once');
  const idleTimes = operations.flatMap((it) =>
    it.kind === 'source' || it.kind === 'assign-timestamps' ? (it.time?.idleAfterMs ?? []) : [],
  );
  const wantedMs = Math.max(isExactlyOnce ? EXACTLY_ONCE_MS : LEAST_MS, messageTickMs(parallelism));
  return Math.floor(Math.min(wantedMs, Math.min(...idleTimes) * SHARE_OF_IDLE_TIME));
}

/** Whether anything that comes of a source goes into a broadcast or a table that is looked up. */
function isLookedUp(source: JobNode, nodes: readonly JobNode[]): boolean {
  const reached = new Set([source.index]);
  for (const { index, inputs, operation } of nodes) {
    for (const [side, { ports }] of inputs.entries()) {
      if (!ports.some(({ node }) => reached.has(node))) continue;
      if (!isTimedInput({ inputs, operation: describeOperation(operation) }, side)) return true;
      reached.add(index);
    }
  }
  return false;
}
