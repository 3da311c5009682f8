import { broken, maxOf, minOf, outOfRange, sumOf } from '@sangam/base';
import { type Activity, figuresOf, isJoin, type OperatorFigures, type TaskLoad } from '@sangam/diagnosis';
import { type Contents, contentsOf, labelOf, traitsOf } from '@sangam/operators';
import type { GraphNode } from '@sangam/plan';
import type { JobStatus, SplitReport } from '@sangam/protocol';

/** With fewer records for each subtask, an uneven spread is chance. */
const RECORDS_FOR_SKEW = 50;

interface Flow {
  readonly recordsIn: number;
  readonly recordsOut: number;
  readonly inPerSecond: number;
  readonly outPerSecond: number;
  readonly memoryBytes: number;
  readonly diskBytes: number;
  /** Shares of the time of its task, from 0 to 1. For an operator, in the subtask where each is highest. */
  readonly busy: number;
  readonly backpressure: number;
}

/** Of an operator that waits for another system, over all its subtasks. */
export interface CallFigures {
  readonly underWay: number;
  readonly concurrency: number;
  /** Of the tries that gave a result. Null before the first. */
  readonly meanMs: number | null;
  readonly oldestMs: number;
  readonly failed: number;
  readonly timedOut: number;
  readonly replaced: number;
}

export interface OperatorRow extends Flow {
  readonly node: GraphNode;
  readonly label: string;
  readonly isJoin: boolean;
  /** Null for an operator that holds no records. */
  readonly contents: Contents | null;
  readonly watermark: number | null;
  /** The records of the subtask that has taken most, as a multiple of the mean. Null if there is too little to tell. */
  readonly skew: number | null;
  readonly matches: number;
  /** Matches for each left record that has had its chance. Null for what is no join, and before there is one. */
  readonly matchRate: number | null;
  /** Records that wait for the other input to be loaded. */
  readonly waitingRows: number;
  /** In the subtask that has most, since all keys share them. */
  readonly openWindows: number | null;
  readonly openSessions: number | null;
  readonly nextWindowEnd: number | null;
  readonly calls: CallFigures | null;
  readonly inputs: readonly {
    readonly watermark: number | null;
    readonly bufferedRows: number;
    readonly late: number;
  }[];
  readonly splits: readonly (SplitReport & { readonly watermark: number | null; readonly idle: boolean })[];
}

export interface SubtaskRow extends Flow {
  readonly subtask: number;
  readonly worker: string | null;
  readonly watermark: number | null;
  readonly bufferedRows: number;
}

export function operatorRows(job: JobStatus, activity: Activity): OperatorRow[] {
  return figuresOf(job).map((operator) => {
    const { node, subtasks, recordsIn, recordsOut, watermark, matches, waitingRows, memoryBytes, diskBytes } = operator;
    const rates = activity.rates[node.index] ?? outOfRange();
    const times = new Map(subtasks.flatMap(({ time }) => time?.splits ?? []).map((split) => [split.id, split]));
    return {
      ...{ node, recordsIn, recordsOut, watermark, matches, waitingRows, memoryBytes, diskBytes },
      ...sharesOf(loadsOf(job, node, activity)),
      ...windowsOf(operator),
      label: labelOf(node.operation),
      isJoin: isJoin(node),
      contents: contentsOf(node.operation),
      inPerSecond: rates.recordsIn,
      outPerSecond: rates.recordsOut,
      skew: skewOf(operator),
      matchRate: matchRateOf(operator),
      calls: callsOf(operator),
      inputs: operator.inputs.map(({ watermark, bufferedRows, late }) => ({ watermark, bufferedRows, late })),
      splits: operator.splits.map((split) => {
        const time = times.get(split.id);
        return { ...split, watermark: time?.watermark ?? null, idle: time?.idle ?? false };
      }),
    };
  });
}

export function subtaskRows(job: JobStatus, activity: Activity, operatorId: string): SubtaskRow[] {
  const operator = figuresOf(job).find(({ node }) => node.id === operatorId);
  if (operator === undefined) return [];
  const loads = loadsOf(job, operator.node, activity);
  const { bySubtask } = activity.rates[operator.node.index] ?? outOfRange();
  const rows = operator.subtasks.map(({ subtask, recordsIn, recordsOut, watermark, state }) => {
    const rates = bySubtask.find((own) => own.subtask === subtask);
    return {
      ...{ subtask, recordsIn, recordsOut, watermark },
      ...sharesOf(loads.filter((load) => load.subtask === subtask)),
      worker: job.slots[subtask]?.worker ?? null,
      inPerSecond: rates?.recordsIn ?? 0,
      outPerSecond: rates?.recordsOut ?? 0,
      bufferedRows: sumOf(state?.inputs ?? [], ({ bufferedRows }) => bufferedRows),
      memoryBytes: state?.memoryBytes ?? 0,
      diskBytes: state?.diskBytes ?? 0,
    };
  });
  return rows.sort((a, b) => a.subtask - b.subtask);
}

function loadsOf({ plan }: JobStatus, node: GraphNode, { loads }: Activity): TaskLoad[] {
  const vertex = plan.vertices.find(({ nodes }) => nodes.includes(node.index)) ?? broken('every node is in a vertex');
  return loads.filter((load) => load.vertex === vertex.index);
}

function sharesOf(loads: readonly TaskLoad[]): Pick<Flow, 'busy' | 'backpressure'> {
  return {
    busy: Math.max(0, ...loads.map(({ busy }) => busy)),
    backpressure: Math.max(0, ...loads.map(({ blocked, sinkBlocked }) => Math.min(1, blocked + sinkBlocked))),
  };
}

function skewOf({ subtasks, recordsIn }: OperatorFigures): number | null {
  if (subtasks.length < 2 || recordsIn < RECORDS_FOR_SKEW * subtasks.length) return null;
  return maxOf(subtasks, (report) => report.recordsIn) / (recordsIn / subtasks.length);
}

function matchRateOf({ node, inputs: [left], matches, waitingRows }: OperatorFigures): number | null {
  const when = traitsOf(node.operation)?.matches;
  if (!contentsOf(node.operation)?.hasMatchRate || left === undefined) return null;
  const decided = left.records - left.late - (when === 'on-watermark' ? left.bufferedRows : waitingRows);
  return decided > 0 ? matches / decided : null;
}

function windowsOf({ subtasks }: OperatorFigures): Pick<OperatorRow, 'openWindows' | 'openSessions' | 'nextWindowEnd'> {
  const reported = (field: 'openWindows' | 'openSessions' | 'nextWindowEnd', merge: typeof sumOf<number>) => {
    const values = subtasks.flatMap(({ state }) => state?.[field] ?? []);
    return values.length === 0 ? null : merge(values, Number);
  };
  return {
    openWindows: reported('openWindows', maxOf),
    openSessions: reported('openSessions', sumOf),
    nextWindowEnd: reported('nextWindowEnd', minOf),
  };
}

function callsOf({ subtasks }: OperatorFigures): CallFigures | null {
  const reports = subtasks.flatMap(({ calls }) => calls ?? []);
  if (reports.length === 0) return null;
  const total = (field: Exclude<keyof (typeof reports)[number], 'lastError'>) => sumOf(reports, (own) => own[field]);
  return {
    underWay: total('underWay'),
    concurrency: total('concurrency'),
    meanMs: total('succeeded') > 0 ? total('succeededMs') / total('succeeded') : null,
    oldestMs: maxOf(reports, ({ oldestMs }) => oldestMs),
    failed: total('failed'),
    timedOut: total('timedOut'),
    replaced: total('replaced'),
  };
}
