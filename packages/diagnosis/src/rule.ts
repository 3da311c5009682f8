import type { GraphNode } from '@sangam/plan';
import type { Finding, JobStatus } from '@sangam/protocol';
import type { Activity } from './activity.ts';
import type { OperatorFigures } from './figures.ts';

export interface Evidence {
  readonly job: JobStatus;
  /** By the job manager's clock. A time in a report is compared with that report's `at` instead. */
  readonly now: number;
  /** By node index. */
  readonly operators: readonly OperatorFigures[];
  readonly activity: Activity;
  /** Whether the counters cover only the latest part of the job's input, so that what they lack may have come before. */
  readonly partial: boolean;
  /** The joins that found a pair in an earlier attempt. */
  readonly matchedBefore: ReadonlySet<number>;
}

export interface Observation extends Pick<Finding, 'level' | 'cause' | 'cure'> {
  /** Absent when it concerns the whole job. */
  readonly node?: GraphNode;
  /** Tells apart the observations that one rule makes of one node. */
  readonly side?: number;
}

/** One cause of missing results. */
export interface Rule {
  readonly code: string;
  /** A rule about waiting says nothing of a job that is not running. */
  readonly whileRunning?: true;
  /** The codes of findings that merely follow from this one, at its operator or downstream. */
  readonly explains?: readonly string[];
  check(evidence: Evidence): Iterable<Observation>;
}

export function warnIf(condition: boolean): Finding['level'] {
  return condition ? 'warning' : 'note';
}
