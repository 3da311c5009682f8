import type { BuiltJob, JobNode } from '@sangam/api';
import { describeOperation, traitsOf } from '@sangam/operators';

const MIN_DRIFT_MS = 100;

/** How one node that sets event time is aligned with the others. */
export interface AlignmentRule {
  /** The nodes, itself included, whose splits it waits for: those that feed one of the same operators. */
  readonly peers: readonly number[];
  readonly defaultDriftMs: number;
}

/** The rules of the nodes that feed an operator with state. One that feeds a broadcast has none, and never pauses. */
export function alignmentRules({ nodes }: BuiltJob): Map<number, AlignmentRule> {
  const timeSources = new Map<number, Set<number>>();
  const broadcasting = new Set<number>();
  for (const node of nodes) {
    const sources = new Set<number>();
    for (const { ports, partitioning } of node.inputs) {
      const feeding = ports.flatMap((port) => [...(timeSources.get(port.node) ?? [])]);
      for (const source of feeding) (partitioning === 'broadcast' ? broadcasting : sources).add(source);
    }
    timeSources.set(node.index, setsTime(node) ? new Set([node.index]) : sources);
  }

  const rules = new Map<number, AlignmentRule>();
  for (const { index, operation } of nodes) {
    const traits = traitsOf(describeOperation(operation));
    if (traits === null) continue;
    const sources = [...(timeSources.get(index) ?? [])].filter((source) => !broadcasting.has(source));
    for (const source of sources) {
      const known = rules.get(source);
      rules.set(source, {
        peers: [...new Set([...(known?.peers ?? []), ...sources])],
        // Reading ahead by a quarter of an operator's span adds about as much to its state.
        defaultDriftMs: Math.max(known?.defaultDriftMs ?? MIN_DRIFT_MS, traits.spanMs / 4),
      });
    }
  }
  return rules;
}

function setsTime({ operation }: JobNode): boolean {
  return operation.kind === 'source' || operation.kind === 'assign-timestamps';
}
