import type { JobNode } from '@sangam/api';
import { type OperatorReport, reportedTime } from '@sangam/protocol';
import { isTimeSignal, type SignalKind, type Stage } from '../core/stage.ts';
import type { NodeOutputs } from './node-outputs.ts';

/** The stage of a node that keeps no state. */
export abstract class NodeStage implements Stage {
  protected recordsIn = 0;
  protected watermark = Number.NEGATIVE_INFINITY;

  constructor(
    readonly node: JobNode,
    protected readonly out: NodeOutputs,
  ) {}

  abstract record(value: unknown, time: number): void;

  signal(kind: SignalKind, value: number): void {
    if (isTimeSignal(kind)) this.watermark = Math.max(this.watermark, value);
    else if (kind === 'end') this.watermark = Number.POSITIVE_INFINITY;
    this.out.signal(kind, value);
  }

  report(): OperatorReport {
    return {
      node: this.node.index,
      recordsIn: this.recordsIn,
      recordsOut: this.out.recordsOut,
      watermark: reportedTime(this.watermark),
    };
  }
}
