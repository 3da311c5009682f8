import { maxOf, minOf, outOfRange, sumOf } from '@sangam/base';
import type { GraphNode } from '@sangam/plan';
import type { InputReport, JobStatus, OperatorReport, SplitReport } from '@sangam/protocol';

export type InputFigures = Omit<InputReport, 'idle'>;

/** One operator's counters, over all of its subtasks. */
export interface OperatorFigures {
  readonly node: GraphNode;
  /** Each subtask's own report, with the time at which its worker made it. */
  readonly subtasks: readonly (OperatorReport & { readonly subtask: number; readonly at: number })[];
  readonly recordsIn: number;
  readonly recordsOut: number;
  readonly watermark: number | null;
  readonly splits: readonly SplitReport[];
  /** Null where the system does not tell. */
  readonly lag: number | null;
  readonly badRecords: number;
  readonly tombstones: number;
  readonly futureRecords: number;
  /** On all its inputs or, where it sets event time, by `repeatable`. */
  readonly lateRecords: number;
  /** Empty for an operator without state. */
  readonly inputs: readonly InputFigures[];
  readonly matches: number;
  readonly bufferedRows: number;
  readonly waitingRows: number;
  readonly memoryBytes: number;
  readonly diskBytes: number;
  readonly uncommittedRows: number;
}

/** By node index. */
export function figuresOf({ graph, reports }: Pick<JobStatus, 'graph' | 'reports'>): OperatorFigures[] {
  const byNode = graph.nodes.map((): OperatorFigures['subtasks'][number][] => []);
  for (const { subtask, at, operators } of reports) {
    // A job that waits after a resume still has the reports of its earlier graph.
    for (const report of operators) byNode[report.node]?.push({ ...report, subtask, at });
  }
  return graph.nodes.map((node) => merge(node, byNode[node.index] ?? outOfRange()));
}

function merge(node: GraphNode, subtasks: OperatorFigures['subtasks']): OperatorFigures {
  const total = (value: (report: OperatorReport) => number | undefined): number =>
    sumOf(subtasks, (report) => value(report) ?? 0);
  const splits = subtasks.flatMap(({ source }) => source?.splits ?? []);
  const inputs =
    node.stateSignature === null || node.operation.kind === 'sink'
      ? []
      : node.inputs.map((_, side) => mergeInput(subtasks.flatMap(({ state }) => state?.inputs[side] ?? [])));
  // A subtask that was given no split has no watermark, and holds nothing back.
  const timed = subtasks.filter(({ source }) => source?.splits.length !== 0);
  return {
    node,
    subtasks,
    recordsIn: total((report) => report.recordsIn),
    recordsOut: total((report) => report.recordsOut),
    watermark: lowestWatermark(timed),
    splits,
    lag: splits.some(({ lag }) => lag !== null) ? sumOf(splits, ({ lag }) => lag ?? 0) : null,
    badRecords: total(({ bad }) => bad?.count),
    tombstones: total(({ source }) => source?.tombstones),
    futureRecords: total(({ time }) => time?.futureRecords),
    lateRecords: total(({ time }) => time?.late) + sumOf(inputs, ({ late }) => late),
    inputs,
    matches: total(({ state }) => state?.matches),
    bufferedRows: sumOf(inputs, (input) => input.bufferedRows),
    waitingRows: total(({ state }) => state?.waitingRows),
    memoryBytes: total(({ state }) => state?.memoryBytes),
    diskBytes: total(({ state }) => state?.diskBytes),
    uncommittedRows: total(({ sink }) => sink?.uncommittedRows),
  };
}

function mergeInput(reports: readonly InputReport[]): InputFigures {
  return {
    records: sumOf(reports, (input) => input.records),
    watermark: lowestWatermark(reports),
    late: sumOf(reports, (input) => input.late),
    maxLatenessMs: Math.max(
      0,
      maxOf(reports, (input) => input.maxLatenessMs),
    ),
    nullKeys: sumOf(reports, (input) => input.nullKeys),
    bufferedRows: sumOf(reports, (input) => input.bufferedRows),
    // Each key belongs to one subtask, so the samples have none in common.
    keySample: reports.flatMap((input) => input.keySample),
  };
}

function lowestWatermark(reports: readonly { readonly watermark: number | null }[]): number | null {
  const lowest = minOf(reports, ({ watermark }) => watermark ?? -Infinity);
  return Number.isFinite(lowest) ? lowest : null;
}
