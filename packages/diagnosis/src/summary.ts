import { sumOf } from '@sangam/base';
import type { JobStatus } from '@sangam/protocol';
import { figuresOf } from './figures.ts';

/** The totals of a job's current or last attempt. */
export interface JobSummary {
  readonly rowsIn: number;
  readonly rowsOut: number;
  readonly late: number;
  readonly bad: number;
  readonly sources: readonly { readonly name: string; readonly rows: number }[];
  readonly sinks: readonly { readonly name: string; readonly rows: number }[];
}

export function summarize(job: JobStatus): JobSummary {
  const operators = figuresOf(job);
  const ofKind = (kind: 'source' | 'sink') => operators.filter(({ node }) => node.operation.kind === kind);
  const sources = ofKind('source').map(({ node, recordsOut, lateRecords }) => ({
    name: node.id,
    rows: recordsOut + lateRecords,
  }));
  const sinks = ofKind('sink').map(({ node, recordsIn }) => ({ name: node.id, rows: recordsIn }));
  return {
    rowsIn: sumOf(sources, ({ rows }) => rows),
    rowsOut: sumOf(sinks, ({ rows }) => rows),
    late: sumOf(operators, ({ lateRecords }) => lateRecords),
    bad: sumOf(operators, ({ badRecords }) => badRecords),
    sources,
    sinks,
  };
}
