import type { BuiltJob, JobNode, Operation } from '@sangam/api';
import { isStateful } from '@sangam/operators';

const MIN_DRIFT_MS = 100;

/** How one node that sets event time keeps in step with the others. */
export interface PaceRule {
  /** The nodes, itself included, whose splits it waits for: those that feed one of the same operators. */
  readonly peers: readonly number[];
  readonly defaultDriftMs: number;
}

/** The rules of the nodes that feed an operator with state. One that feeds a broadcast has none, and never pauses. */
export function paceRules({ nodes }: BuiltJob): Map<number, PaceRule> {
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

  const rules = new Map<number, PaceRule>();
  for (const { index, operation } of nodes.filter((node) => isStateful(node.operation))) {
    const sources = [...(timeSources.get(index) ?? [])].filter((source) => !broadcasting.has(source));
    for (const source of sources) {
      const known = rules.get(source);
      rules.set(source, {
        peers: [...new Set([...(known?.peers ?? []), ...sources])],
        // Reading ahead by a quarter of an operator's span adds about as much to its state.
        defaultDriftMs: Math.max(known?.defaultDriftMs ?? MIN_DRIFT_MS, spanOf(operation) / 4),
      });
    }
  }
  return rules;
}

function setsTime({ operation }: JobNode): boolean {
  return operation.kind === 'source' || operation.kind === 'assign-timestamps';
}

function spanOf(operation: Operation): number {
  if (operation.kind === 'interval-join') return Math.max(Math.abs(operation.lowerMs), Math.abs(operation.upperMs));
  if (operation.kind !== 'window') return 0;
  const { windows } = operation;
  if (windows.type === 'fixed') return windows.sizeMs;
  return typeof windows.gap === 'number' ? windows.gap : 0;
}
