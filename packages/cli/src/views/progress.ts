import { formatCount, formatDuration, outOfRange } from '@sangam/base';
import { activityOf, figuresOf } from '@sangam/diagnosis';
import type { JobStatus, SlotReport } from '@sangam/protocol';
import { describeState, describeTotals } from './job.ts';

const BAR_WIDTH = 16;

/** One line of at most `columns` characters, with a bar when the input has an end. */
export function progressView(
  job: JobStatus,
  earlier: readonly SlotReport[],
  elapsedMs: number,
  columns: number,
): string {
  const parts = job.state === 'running' ? runningParts(job, earlier) : [describeState(job)];
  parts.push(formatDuration(elapsedMs));
  // A line that wraps could not be erased.
  while (parts.length > 1 && parts.join('  ').length >= columns) parts.pop();
  return parts.join('  ').slice(0, columns - 1);
}

function runningParts(job: JobStatus, earlier: readonly SlotReport[]): string[] {
  const { rates } = activityOf(job, earlier);
  const sources = job.graph.nodes.filter(({ operation }) => operation.kind === 'source');
  const rate = sources.reduce((sum, { index }) => sum + (rates[index] ?? outOfRange()).recordsOut, 0);
  const share = shareRead(job);
  return [share === undefined ? 'running' : bar(share), describeTotals(job), `${formatCount(Math.max(0, rate))}/s`];
}

/** Each source counts the same, since each measures in a unit of its own. */
function shareRead(job: JobStatus): number | undefined {
  const shares: number[] = [];
  for (const { node, splits } of figuresOf(job)) {
    if (node.operation.kind !== 'source') continue;
    if (!node.operation.bounded) return undefined;
    const measured = splits.flatMap(({ progress }) => progress ?? []);
    const total = measured.reduce((sum, progress) => sum + progress.total, 0);
    const done = measured.reduce((sum, progress) => sum + progress.done, 0);
    if (splits.length > 0 && splits.every(({ status }) => status === 'ended')) shares.push(1);
    else if (total > 0) shares.push(Math.min(1, done / total));
    else return undefined;
  }
  return shares.reduce((sum, share) => sum + share, 0) / shares.length;
}

function bar(share: number): string {
  const filled = Math.floor(share * BAR_WIDTH);
  return `[${'#'.repeat(filled)}${'-'.repeat(BAR_WIDTH - filled)}] ${String(Math.floor(share * 100)).padStart(3)}%`;
}
