import type { Clock } from '@sangam/base';
import { outOfRange } from '@sangam/base';
import type { TaskSetup } from '../core/task-setup.ts';
import { type AlignmentRule, alignmentRules } from './alignment-rules.ts';

const SEND_EVERY_MS = 10;

/**
 * Knows how far back in event time the job still has unread records, in this slot and in the others. The split that is
 * furthest back is never ahead of anything, so watermark alignment cannot stall a job.
 */
export class Aligner {
  readonly rules: ReadonlyMap<number, AlignmentRule>;
  /** For each subtask and node, the lowest watermark of its splits that have unread records. */
  private readonly lowest: Map<number, number>[];
  private readonly own = new Map<number, number>();
  private readonly listeners: (() => void)[] = [];
  private readonly clock: Clock;
  private sent: readonly number[] = [];
  private cancelSend: (() => void) | undefined;

  constructor(private readonly setup: TaskSetup) {
    const { assignment, network, environment, job } = setup;
    this.rules = alignmentRules(job);
    this.clock = environment.clock;
    this.lowest = Array.from({ length: assignment.plan.parallelism }, (_, subtask) =>
      subtask === assignment.subtask ? this.own : new Map(),
    );
    network.onPace = (peer, { nodes, watermarks }) => {
      this.lowest[peer] = new Map(nodes.map((node, index) => [node, watermarks[index] ?? outOfRange()]));
      this.notify();
    };
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Infinity when the node has no split with both unread records and a watermark. */
  setLowest(node: number, watermark: number): void {
    if ((this.own.get(node) ?? Number.POSITIVE_INFINITY) === watermark) return;
    this.own.set(node, watermark);
    this.notify();
    if (this.lowest.length > 1)
      this.cancelSend ??= this.clock.after(SEND_EVERY_MS, () => this.setup.network.soon('others', this.send));
  }

  lowestAmong(nodes: readonly number[]): number {
    let lowest = Number.POSITIVE_INFINITY;
    for (const ofSubtask of this.lowest)
      for (const node of nodes) lowest = Math.min(lowest, ofSubtask.get(node) ?? lowest);
    return lowest;
  }

  /** Tells the other slots now what it would have told them soon. */
  readonly send = (): void => {
    if (this.cancelSend === undefined) return;
    this.stop();
    const watermarks = [...this.own.values()];
    // A source that keeps up with its input has unread records only for moments, and is back where it was.
    if (
      watermarks.length === this.sent.length &&
      watermarks.every((watermark, index) => watermark === this.sent[index])
    )
      return;
    this.sent = watermarks;
    this.setup.network.sendToOthers({ type: 'pace', nodes: [...this.own.keys()], watermarks });
  };

  stop(): void {
    this.cancelSend?.();
    this.cancelSend = undefined;
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}
