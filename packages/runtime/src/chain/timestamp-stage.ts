import type { JobNode } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import type { OperatorReport } from '@sangam/protocol';
import { preview } from '@sangam/records';
import { isTimeSignal, type SignalKind } from '../core/stage.ts';
import type { SplitWatermarks } from '../time/split-watermarks.ts';
import type { NodeOutputs } from './node-outputs.ts';
import { NodeStage } from './node-stage.ts';

/** `assignTimestamps`: gives records a new time, and replaces the watermarks from upstream with its own. */
export class TimestampStage extends NodeStage {
  private bad: OperatorReport['bad'];

  constructor(
    node: JobNode,
    out: NodeOutputs,
    private readonly watermarks: SplitWatermarks,
    private readonly onBadRecord: 'fail' | 'skip',
  ) {
    super(node, out);
  }

  record(value: unknown): void {
    this.recordsIn++;
    let time: number;
    try {
      time = this.watermarks.timeOf(value);
    } catch (error) {
      this.reject(value, `it has no readable time: ${messageOf(error)}`);
      return;
    }
    this.watermarks.emit(value, time);
  }

  override signal(kind: SignalKind, value: number): void {
    if (kind === 'reached' || (isTimeSignal(kind) && !this.watermarks.isManual)) return;
    if (kind === 'end') this.watermarks.end();
    super.signal(kind, value);
  }

  override report(): OperatorReport {
    return { ...super.report(), ...this.watermarks.report(), bad: this.bad };
  }

  private reject(value: unknown, reason: string): void {
    const position = `the record ${preview(value)}`;
    this.bad = { count: (this.bad?.count ?? 0) + 1, position, reason };
    if (this.onBadRecord === 'skip') return;
    throw new SangamError(
      'SANGAM_BAD_RECORD',
      `"${this.node.id}" cannot take ${position}: ${reason.replace(/\.$/, '')}. ` +
        "Filter out such records first, or set onBadRecord: 'skip'.",
    );
  }
}
