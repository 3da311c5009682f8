import type { Graph } from '@sangam/plan';
import type { Failure, OperatorReport, SlotReport } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import { z } from 'zod';

/** An attempt that has checkpointed for this long was healthy, though its input was idle. */
const HEALTHY_AFTER_MS = 300_000;
/** The same, where the connector that ended it had answered: then it was not just slow to give up. */
const ANSWERED_HEALTHY_AFTER_MS = 60_000;

const positionsSchema = z.object({
  splits: z.array(z.object({ id: z.string(), position: z.unknown(), ended: z.boolean() })),
});

/** What each source has reported, from all subtasks. */
export function sourceReportsOf({ nodes }: Graph, reports: readonly SlotReport[]): Map<string, OperatorReport[]> {
  const operators = reports.flatMap((report) => report.operators);
  const sources = nodes.filter(({ operation }) => operation.kind === 'source');
  return new Map(sources.map(({ id, index }) => [id, operators.filter(({ node }) => node === index)]));
}

export function hasRead(reports: readonly OperatorReport[]): boolean {
  return reports.some(({ recordsIn }) => recordsIn > 0);
}

/** Follows how far one attempt has moved the job's sources. A checkpoint that moves none is no progress. */
export class AttemptProgress {
  readonly advanced = new Set<string>();
  private start: Checkpoint | undefined;
  private checkpointedMs = 0;

  constructor(private readonly graph: Graph) {}

  completed(checkpoint: Checkpoint): void {
    this.start ??= checkpoint;
    this.checkpointedMs = checkpoint.createdAt - this.start.createdAt;
    for (const { id, operation } of this.graph.nodes) {
      if (operation.kind !== 'source' || this.advanced.has(id)) continue;
      const before = new Set(positionsOf(this.start, id));
      if (positionsOf(checkpoint, id).some((position) => !before.has(position))) this.advanced.add(id);
    }
  }

  /** Whether the next attempt starts beyond what ended this one. One source's progress does not excuse another. */
  isReal(reports: readonly SlotReport[], failure: Failure | null): boolean {
    const outage = failure?.outage;
    if (outage?.isStuck) return false;
    if (this.checkpointedMs >= (outage?.hasWorked ? ANSWERED_HEALTHY_AFTER_MS : HEALTHY_AFTER_MS)) return true;
    if (failure === null) return this.advanced.size > 0;
    const isStuck = ([id, own]: [string, OperatorReport[]]): boolean =>
      !this.advanced.has(id) && (hasRead(own) || id === outage?.operator);
    return this.advanced.size > 0 && ![...sourceReportsOf(this.graph, reports)].some(isStuck);
  }
}

function positionsOf({ operators }: Checkpoint, source: string): string[] {
  return operators
    .filter(({ id }) => id === source)
    .flatMap(({ subtasks }) => subtasks.flatMap(({ data }) => positionsSchema.parse(data).splits))
    .map((split) => JSON.stringify(split));
}
