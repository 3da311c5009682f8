import type { BuiltJob, JobNode } from '@sangam/api';
import { describeOperation, isTimedInput, traitsOf } from '@sangam/operators';

const MIN_DRIFT_MS = 100;

/** How one node that sets event time is aligned with the others. */
export interface AlignmentRule {
  /** The nodes, itself included, whose splits it waits for: those that feed one of the same operators. */
  readonly peers: readonly number[];
  readonly defaultDriftMs: number;
}

/**
 * The rules of the nodes whose time matters to an operator with state. One that feeds a broadcast has none, and never
 * pauses. Feeding a table adds nothing to a node's rule, and takes nothing from it.
 */
export function alignmentRules({ nodes }: BuiltJob): Map<number, AlignmentRule> {
  const timeSources = new Map<number, Set<number>>();
  const broadcasting = new Set<number>();
  for (const node of nodes) {
    const sources = new Set<number>();
    const described = { inputs: node.inputs, operation: describeOperation(node.operation) };
    const ignoresTime = traitsOf(described.operation)?.spanMs === null;
    for (const [side, { ports, partitioning }] of node.inputs.entries()) {
      for (const source of ports.flatMap((port) => [...(timeSources.get(port.node) ?? [])])) {
        if (partitioning === 'broadcast') broadcasting.add(source);
        else if (isTimedInput(described, side) && !ignoresTime) sources.add(source);
      }
    }
    timeSources.set(node.index, setsTime(node) ? new Set([node.index]) : sources);
  }

  const rules = new Map<number, AlignmentRule>();
  for (const { index, operation } of nodes) {
    const traits = traitsOf(describeOperation(operation));
    if (traits === null || traits.spanMs === null) continue;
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
