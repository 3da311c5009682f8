import { broken, outOfRange } from '@sangam/base';
import { figuresOf, type HistoryPoint, isJoin, type JobSummary, type Monitor, summarize } from '@sangam/diagnosis';
import { labelOf } from '@sangam/operators';
import type { GraphNode } from '@sangam/plan';
import type { ClusterView, Finding, JobStatus, SplitReport, WorkerStatus } from '@sangam/protocol';

// What the JSON routes give, and so all that the browser knows.

export type JobRow = Pick<
  JobStatus,
  'id' | 'name' | 'state' | 'parallelism' | 'restarts' | 'submittedAt' | 'runningSince' | 'endedAt' | 'lastCheckpoint'
> &
  Omit<JobSummary, 'sources' | 'sinks'> & { readonly warnings: number };

export interface ClusterPage {
  readonly now: number;
  readonly jobs: readonly JobRow[];
  readonly workers: readonly WorkerStatus[];
}

export interface OperatorRow {
  readonly node: GraphNode;
  readonly label: string;
  readonly isJoin: boolean;
  readonly recordsIn: number;
  readonly recordsOut: number;
  readonly inPerSecond: number;
  readonly outPerSecond: number;
  readonly matches: number;
  readonly memoryBytes: number;
  readonly diskBytes: number;
  readonly inputs: readonly {
    readonly watermark: number | null;
    readonly bufferedRows: number;
    readonly late: number;
  }[];
  readonly splits: readonly (SplitReport & { readonly watermark: number | null; readonly idle: boolean })[];
  /** Shares of the time of its task, from 0 to 1, in the subtask where each is highest. */
  readonly busy: number;
  readonly backpressure: number;
}

export type JobPage = JobRow &
  Pick<JobStatus, 'checkpointIntervalMs' | 'checkpoints' | 'pendingCheckpoint' | 'failures' | 'slots'> & {
    readonly now: number;
    readonly findings: readonly Finding[];
    readonly operators: readonly OperatorRow[];
    readonly history: readonly HistoryPoint[];
  };

export function clusterPage(view: ClusterView, monitor: Monitor): ClusterPage {
  const jobs = view.jobs().map((job) => jobRow(job, monitor.findingsOf(job)));
  return { now: Date.now(), jobs, workers: view.workers() };
}

export function jobPage(job: JobStatus, monitor: Monitor): JobPage {
  const { checkpointIntervalMs, checkpoints, pendingCheckpoint, failures, slots } = job;
  const findings = monitor.findingsOf(job);
  return {
    ...jobRow(job, findings),
    checkpointIntervalMs,
    checkpoints,
    pendingCheckpoint,
    failures,
    slots,
    now: Date.now(),
    findings,
    operators: operatorRows(job, monitor),
    history: monitor.history(job),
  };
}

function jobRow(job: JobStatus, findings: readonly Finding[]): JobRow {
  const { id, name, state, parallelism, restarts, submittedAt, runningSince, endedAt, lastCheckpoint } = job;
  const { rowsIn, rowsOut, late, bad } = summarize(job);
  const status = { id, name, state, parallelism, restarts, submittedAt, runningSince, endedAt, lastCheckpoint };
  return {
    ...status,
    rowsIn,
    rowsOut,
    late,
    bad,
    warnings: findings.filter(({ level }) => level === 'warning').length,
  };
}

function operatorRows(job: JobStatus, monitor: Monitor): OperatorRow[] {
  const { rates, loads } = monitor.activity(job);
  return figuresOf(job).map((operator) => {
    const { node, recordsIn, recordsOut, matches, memoryBytes, diskBytes } = operator;
    const vertex =
      job.plan.vertices.find(({ nodes }) => nodes.includes(node.index)) ?? broken('every node is in a vertex');
    const own = loads.filter((load) => load.vertex === vertex.index);
    const times = new Map(
      operator.subtasks.flatMap(({ time }) => time?.splits ?? []).map((split) => [split.id, split]),
    );
    return {
      node,
      label: labelOf(node.operation),
      isJoin: isJoin(node),
      recordsIn,
      recordsOut,
      inPerSecond: (rates[node.index] ?? outOfRange()).recordsIn,
      outPerSecond: (rates[node.index] ?? outOfRange()).recordsOut,
      matches,
      memoryBytes,
      diskBytes,
      inputs: operator.inputs.map(({ watermark, bufferedRows, late }) => ({ watermark, bufferedRows, late })),
      splits: operator.splits.map((split) => {
        const time = times.get(split.id);
        return { ...split, watermark: time?.watermark ?? null, idle: time?.idle ?? false };
      }),
      busy: Math.max(0, ...own.map(({ busy }) => busy)),
      backpressure: Math.max(0, ...own.map(({ blocked, sinkBlocked }) => Math.min(1, blocked + sinkBlocked))),
    };
  });
}
