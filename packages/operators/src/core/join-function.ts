import type { Apply } from '@sangam/api';
import { Entry } from '@sangam/records';
import { Applier } from './applier.ts';
import type { Collector } from './collector.ts';
import { KeyedResultContext } from './contexts.ts';
import type { Evidence } from './evidence.ts';

/** One side of a result. */
export interface Row {
  readonly time: number;
  readonly value: unknown;
}

class JoinContext extends KeyedResultContext {
  leftTimestamp: number | null = null;
  rightTimestamp: number | null = null;
}

/** The user's function of a join that pairs single records. */
export class JoinFunction {
  private readonly applier: Applier;
  private readonly ctx: JoinContext;
  private keyed = new Entry();

  constructor(
    operatorId: string,
    apply: Apply,
    out: Collector,
    private readonly evidence: Evidence,
  ) {
    this.applier = new Applier(operatorId, apply, out);
    this.ctx = new JoinContext(out, () => this.keyed.key);
  }

  /** Gives a result at `time`, under the key of `keyed`. A missing side is null. */
  call(keyed: Entry, left: Row | null, right: Row | null, time: number): void {
    const { ctx } = this;
    this.keyed = keyed;
    ctx.leftTimestamp = left === null ? null : left.time;
    ctx.rightTimestamp = right === null ? null : right.time;
    ctx.timestamp = time;
    if (left !== null && right !== null) this.evidence.matches++;
    this.applier.toPair(left === null ? null : left.value, right === null ? null : right.value, ctx);
  }
}
