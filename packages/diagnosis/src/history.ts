import { outOfRange, sumOf } from '@sangam/base';
import type { JobStatus, SlotReport } from '@sangam/protocol';
import { type Activity, activityOf } from './activity.ts';
import { figuresOf, type OperatorFigures } from './figures.ts';
import { isJoin } from './topology.ts';

export const MAX_HISTORY_POINTS = 450;
/** Rates are taken over this many samples, since reports and samples do not keep step. */
const RATE_SAMPLES = 3;

/** Each list holds the left input's figure, then the right's. */
export interface StatePoint {
  readonly node: number;
  readonly watermarks: readonly (number | null)[];
  readonly bufferedRows: readonly number[];
  readonly latePerSecond: readonly number[];
  readonly matchesPerSecond: number;
  readonly outPerSecond: number;
}

export interface HistoryPoint {
  readonly at: number;
  readonly inPerSecond: number;
  readonly outPerSecond: number;
  readonly joins: readonly StatePoint[];
  /** The other operators that hold records. */
  readonly others: readonly StatePoint[];
}

/** What is remembered of one job, for rates and plots. */
export class History {
  readonly points: HistoryPoint[] = [];
  readonly matchedJoins = new Set<number>();
  private attempt: number | null = null;
  private nodeIds = '';
  private recentReports: (readonly SlotReport[])[] = [];

  /** What is remembered names operators by their place in the graph, which a new version of the job may change. */
  follow({ graph }: JobStatus): void {
    const nodeIds = JSON.stringify(graph.nodes.map(({ id }) => id));
    if (nodeIds === this.nodeIds) return;
    this.nodeIds = nodeIds;
    this.recentReports = [];
    this.matchedJoins.clear();
    this.points.splice(0, Infinity, ...this.points.map((point) => ({ ...point, joins: [], others: [] })));
  }

  activity(job: JobStatus): Activity {
    return activityOf(job, (job.runningSince === this.attempt && this.recentReports[0]) || []);
  }

  record(job: JobStatus, at: number): void {
    if (job.runningSince !== this.attempt) this.recentReports = [];
    this.attempt = job.runningSince;
    if (job.state !== 'running' || job.reports.length === 0) return;

    const { rates } = this.activity(job);
    const operators = figuresOf(job);
    const joins = operators.filter(({ node }) => isJoin(node));
    const total = (kind: 'source' | 'sink', rate: 'recordsIn' | 'recordsOut'): number =>
      sumOf(operators, ({ node }) => (node.operation.kind === kind ? (rates[node.index] ?? outOfRange())[rate] : 0));
    const pointOf = ({ node, inputs }: OperatorFigures): StatePoint => {
      const { late, matches, recordsOut } = rates[node.index] ?? outOfRange();
      return {
        node: node.index,
        watermarks: inputs.map(({ watermark }) => watermark),
        bufferedRows: inputs.map(({ bufferedRows }) => bufferedRows),
        latePerSecond: late,
        matchesPerSecond: matches,
        outPerSecond: recordsOut,
      };
    };
    this.points.push({
      at,
      inPerSecond: total('source', 'recordsOut'),
      outPerSecond: total('sink', 'recordsIn'),
      joins: joins.map(pointOf),
      others: operators.filter(({ node, inputs }) => inputs.length > 0 && !isJoin(node)).map(pointOf),
    });
    if (this.points.length > MAX_HISTORY_POINTS) this.points.shift();
    this.recentReports = [...this.recentReports, [...job.reports]].slice(-RATE_SAMPLES);
    for (const { node, matches } of joins) if (matches > 0) this.matchedJoins.add(node.index);
  }
}
