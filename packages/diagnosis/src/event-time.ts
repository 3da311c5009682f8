import { maxOf, minOf } from '@sangam/base';
import type { Due } from '@sangam/operators';
import { traitsOf } from '@sangam/operators';
import type { GraphNode } from '@sangam/plan';
import { END_OF_TIME, type SplitReport } from '@sangam/protocol';
import type { OperatorFigures } from './figures.ts';
import type { Evidence } from './rule.ts';
import { isKafka, sourcesOf, type TimeOptions, timedInputsOf, timeOptionsOf, timeSettersOf } from './topology.ts';
import { instant, named } from './wording.ts';

/** A split that has nothing to read counts as quiet once its watermark has stood still for this long. */
export const QUIET_MS = 5000;

/** A split that has not ended, as the node that sets its event time sees it. */
export interface TimedSplit {
  readonly node: GraphNode;
  readonly options: TimeOptions;
  /** Such as `partition orders-1 of "orders"`. */
  readonly name: string;
  /** -Infinity before there is one. */
  readonly watermark: number;
  readonly idle: boolean;
  /** When its watermark last moved, or else when it was opened. */
  readonly stillSince: number;
  readonly stillMs: number;
  /** Whether it has nothing to read, and has had nothing lately or at all. */
  readonly quiet: boolean;
}

/** An operator that holds rows until its watermark reaches `dueAt`. */
export interface Wait {
  readonly operator: OperatorFigures;
  /** What waits, as the subject of a sentence. */
  readonly subject: string;
  /** No later than the true time: the reports do not tell which of the buffered rows is the oldest. */
  readonly dueAt: number;
  readonly releases: Due['releases'];
  readonly splits: readonly TimedSplit[];
  /** The highest time of the splits that have ended; -Infinity if there are none. */
  readonly reached: number;
}

/** The lowest and highest event times that the nodes have set; infinite before the first record. */
export function timeRange(setters: readonly OperatorFigures[]): { lowest: number; highest: number } {
  const reports = setters.flatMap(({ subtasks }) => subtasks);
  return {
    lowest: minOf(reports, ({ time }) => time?.lowestTimestamp ?? Infinity),
    highest: maxOf(reports, ({ time }) => time?.highestTimestamp ?? -Infinity),
  };
}

export function waitsOf(evidence: Evidence): Wait[] {
  return evidence.operators.flatMap((operator) => {
    if (operator.bufferedRows === 0 || operator.watermark === END_OF_TIME) return [];
    const setters = timeSettersOf(evidence.operators, timedInputsOf(operator.node));
    const { lowest } = timeRange(setters);
    const next = (operator.watermark ?? -Infinity) + 1;
    const reached = maxOf(setters, ({ subtasks }) => maxOf(subtasks, ({ time }) => time?.reached ?? -Infinity));
    // A restored operator may hold rows from before any that this attempt has read.
    const oldest = evidence.partial && operator.watermark !== null ? next : Number.isFinite(lowest) ? lowest : reached;
    const due = Number.isFinite(oldest) && traitsOf(operator.node.operation)?.due(oldest, next);
    const splits = setters.flatMap((setter) => timedSplits(evidence, setter));
    if (!due || splits.length === 0 || (due.isLeftOnly && operator.inputs[0]?.bufferedRows === 0)) return [];
    const subject = `The next ${due.what} of ${named(operator.node)}`;
    return [{ operator, splits, reached, subject, releases: due.releases, dueAt: Math.max(due.at, next) }];
  });
}

function timedSplits({ operators, job }: Evidence, setter: OperatorFigures): TimedSplit[] {
  const { node } = setter;
  const options = timeOptionsOf(node);
  if (!options) return [];
  const sources = node.operation.kind === 'source' ? [setter] : sourcesOf(operators, node.inputs);
  const read = sources.flatMap(({ splits }) => splits);
  const readById = new Map(read.map((split) => [split.id, split]));
  const hasNoBacklog = ({ status }: SplitReport): boolean => status === 'caught-up' || status === 'ended';
  return setter.subtasks.flatMap(({ time, at }) =>
    (time?.splits ?? []).map(({ id, watermark, idle, advancedAt }): TimedSplit => {
      // After a shuffle, a split is fed by all of the sources' own.
      const own = readById.get(id);
      const stillSince = advancedAt ?? own?.openedAt ?? job.runningSince ?? at;
      const stillMs = Math.max(0, at - stillSince);
      return {
        node,
        options,
        name: `${own && sources.every(isKafka) ? `partition ${id}` : `split "${id}"`} of ${named(node)}`,
        watermark: watermark ?? -Infinity,
        idle,
        stillSince,
        stillMs,
        quiet: (own ? [own] : read).every(hasNoBacklog) && (watermark === null || stillMs >= QUIET_MS),
      };
    }),
  );
}

/** Watermarks lie 1 ms below the times that users know: the end of a window, the time of a record. */
export function describeWait({ subject, dueAt, operator: { watermark } }: Wait): string {
  if (watermark === null) {
    return `${subject} waits for event time to reach ${instant(dueAt + 1)}, but there is no watermark yet.`;
  }
  const goal = dueAt > watermark + 1 ? `reach ${instant(dueAt + 1)}; it stands at` : 'move on from';
  return `${subject} waits for event time to ${goal} ${instant(watermark + 1)}.`;
}
