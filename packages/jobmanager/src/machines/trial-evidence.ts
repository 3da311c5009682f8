import type { Graph } from '@sangam/plan';
import type { OperatorReport, SlotReport } from '@sangam/protocol';
import { hasRead, sourceReportsOf } from './attempt-progress.ts';
import type { JobRecord } from './job-history.ts';

/** How long sources that give nothing get, once others have given records. Their output waits meanwhile. */
const STRAGGLER_WAIT_MS = 5000;
/** How long a job must run without reading anything for its input to count as idle. */
const IDLE_WAIT_MS = 10_000;
/** Shorter than the command takes to start, so that input which was stopped for a deploy does not count as flowing. */
const FLOWING_WITHIN_MS = 300;

/** The sources that gave records as a deploy began, `agoMs` before this report. No two clocks are compared. */
export function flowingSources(graph: Graph, report: SlotReport, agoMs: number): string[] {
  const since = report.at - agoMs - FLOWING_WITHIN_MS;
  return [...sourceReportsOf(graph, [report])]
    .filter(([, own]) => splitsOf(own).some(({ lastRecordAt }) => lastRecordAt !== null && lastRecordAt > since))
    .map(([id]) => id);
}

/** Those that flowed for the old version, and give the new one neither a record nor word that there is none. */
export function stalledSources({ settings, reports, trial }: Readonly<JobRecord>): string[] {
  return [...sourceReportsOf(settings.graph, reports)]
    .filter(([id, own]) => trial?.flowingSources?.includes(id) && !hasRead(own))
    .filter(([, own]) =>
      splitsOf(own).some(({ status, lag }) => status !== 'ended' && status !== 'paused' && lag === null),
    )
    .map(([id]) => id);
}

/** Whether a checkpoint taken now would show all that can be known of a new version: that it gets through its input. */
export function isReadyToProve(record: Readonly<JobRecord>, timeoutMs: number): boolean {
  const { settings, reports } = record;
  if (reports.length < settings.parallelism || awaitsFirstResult(reports)) return false;
  if (stalledSources(record).length > 0) return false;
  const sources = [...sourceReportsOf(settings.graph, reports).values()];
  const silent = sources.filter((source) => !hasRead(source)).flatMap(splitsOf);
  const ranMs = Math.min(...reports.map(({ elapsedMs }) => elapsedMs));
  const hasWaited = (waitMs: number): boolean => ranMs >= Math.min(waitMs, timeoutMs / 4);
  if (sources.some(hasRead)) {
    return hasWaited(STRAGGLER_WAIT_MS) || silent.every(({ status, lag }) => status === 'ended' || lag === 0);
  }
  const hasUnread = silent.some(({ status, lag }) => status === 'reading' && (lag ?? 0) > 0);
  return !hasUnread && hasWaited(IDLE_WAIT_MS);
}

/** A checkpoint saves the records whose calls are under way, so it shows nothing of whether those calls can succeed. */
function awaitsFirstResult(reports: readonly SlotReport[]): boolean {
  const calling = reports.flatMap(({ operators }) => operators).filter(({ calls }) => calls !== undefined);
  const answered = new Set(calling.filter(({ recordsOut }) => recordsOut > 0).map(({ node }) => node));
  return calling.some(({ node, calls }) => calls?.underWay !== 0 && !answered.has(node));
}

function splitsOf(reports: readonly OperatorReport[]): NonNullable<OperatorReport['source']>['splits'] {
  return reports.flatMap(({ source }) => source?.splits ?? []);
}
