import { sumOf } from '@sangam/base';
import type { JobStatus, OperatorReport, SlotReport, TaskReport } from '@sangam/protocol';

/** How one subtask of a vertex spent its time, in shares from 0 to 1. */
export interface TaskLoad {
  readonly vertex: number;
  readonly subtask: number;
  readonly busy: number;
  readonly blocked: number;
  readonly sinkBlocked: number;
}

/** Changes a second, over all subtasks. */
export interface OperatorRates {
  readonly recordsIn: number;
  readonly recordsOut: number;
  readonly matches: number;
  readonly late: readonly [left: number, right: number];
  /** Negative while a source catches up. */
  readonly lag: number;
  readonly bySubtask: readonly { readonly subtask: number; readonly recordsIn: number; readonly recordsOut: number }[];
}

/** What a job has been doing lately. */
export interface Activity {
  /** By node index. */
  readonly rates: readonly OperatorRates[];
  readonly loads: readonly TaskLoad[];
}

interface Period {
  readonly before: SlotReport | undefined;
  readonly after: SlotReport;
  readonly lengthMs: number;
}

/** Compares a job's reports with earlier ones of the same attempt or, without those, with the attempt's start. */
export function activityOf(job: JobStatus, earlier: readonly SlotReport[]): Activity {
  const periods = (job.state === 'running' ? job.reports : []).map((after): Period => {
    const before = earlier.find(({ subtask, elapsedMs }) => subtask === after.subtask && elapsedMs <= after.elapsedMs);
    return { before, after, lengthMs: Math.max(1, after.elapsedMs - (before?.elapsedMs ?? 0)) };
  });
  return {
    rates: job.graph.nodes.map(({ index }) => ratesOf(index, periods)),
    loads: periods.flatMap((period) => period.after.tasks.map((task) => loadOf(task, period))),
  };
}

function ratesOf(node: number, periods: readonly Period[]): OperatorRates {
  const reportOf = (slot: SlotReport | undefined) => slot?.operators.find((report) => report.node === node);
  const pairs = periods.map(({ before, after, lengthMs }) => ({
    subtask: after.subtask,
    from: reportOf(before),
    to: reportOf(after),
    lengthMs,
  }));
  const rate = (counter: (report: OperatorReport) => number | undefined, of = pairs): number =>
    sumOf(of, ({ from, to, lengthMs }) => {
      const change = ((to && counter(to)) ?? 0) - ((from && counter(from)) ?? 0);
      return (change * 1000) / lengthMs;
    });
  return {
    recordsIn: rate((report) => report.recordsIn),
    recordsOut: rate((report) => report.recordsOut),
    matches: rate(({ state }) => state?.matches),
    late: [rate(({ state }) => state?.inputs[0]?.late), rate(({ state }) => state?.inputs[1]?.late)],
    // Lag does not start from zero, so it has no trend until it has been measured twice.
    lag: rate(
      ({ source }) => sumOf(source?.splits ?? [], ({ lag }) => lag ?? 0),
      pairs.filter(({ from }) => from?.source?.splits.every(({ lag }) => lag !== null)),
    ),
    bySubtask: pairs.map((pair) => ({
      subtask: pair.subtask,
      recordsIn: rate((report) => report.recordsIn, [pair]),
      recordsOut: rate((report) => report.recordsOut, [pair]),
    })),
  };
}

function loadOf(task: TaskReport, { before, after, lengthMs }: Period): TaskLoad {
  const earlier = before?.tasks.find(({ vertex }) => vertex === task.vertex);
  const share = (field: 'idleMs' | 'blockedMs' | 'sinkBlockedMs'): number =>
    Math.min(1, Math.max(0, (task[field] - (earlier?.[field] ?? 0)) / lengthMs));
  const [blocked, sinkBlocked] = [share('blockedMs'), share('sinkBlockedMs')];
  const busy = task.finished ? 0 : Math.max(0, 1 - share('idleMs') - blocked - sinkBlocked);
  return { vertex: task.vertex, subtask: after.subtask, busy, blocked, sinkBlocked };
}
