import type { Apply } from '@sangam/api';
import type { Collector } from './collector.ts';
import type { ResultContext } from './contexts.ts';
import { Lender } from './lender.ts';
import { synchronous, userFailure } from './user-function.ts';

/** Calls the function given to `apply` or `flatApply`, and emits what it returns with the context's time. */
export class Applier {
  private readonly lenders: readonly [Lender, Lender];

  constructor(
    private readonly operatorId: string,
    private readonly apply: Apply,
    private readonly out: Collector,
  ) {
    this.lenders = [new Lender(operatorId, out.calls.supervision), new Lender(operatorId, out.calls.supervision)];
  }

  /** For two records that may each be in other pairs too. */
  toPair(left: unknown, right: unknown, ctx: ResultContext): void {
    const { lenders } = this;
    const lentLeft = lenders[0].lend(left);
    const lentRight = lenders[1].lend(right);
    this.toBoth(lentLeft, lentRight, ctx);
    lenders[0].takeBack(left, lentLeft);
    lenders[1].takeBack(right, lentRight);
  }

  toBoth(left: unknown, right: unknown, ctx: ResultContext): void {
    const { fn, flat } = this.apply;
    let result: unknown;
    this.out.calls.begin();
    try {
      result = fn(left, right, ctx);
    } catch (error) {
      throw userFailure(this.operatorId, error, { left, right });
    }
    if (flat) this.out.emitAll(result, ctx.timestamp, { left, right });
    else this.out.emit(synchronous(this.operatorId, result), ctx.timestamp);
    this.out.calls.end();
  }

  toOne(records: unknown, ctx: ResultContext): void {
    const { fn, flat } = this.apply;
    let result: unknown;
    this.out.calls.begin();
    try {
      result = fn(records, ctx);
    } catch (error) {
      throw userFailure(this.operatorId, error, records);
    }
    if (flat) this.out.emitAll(result, ctx.timestamp, records);
    else this.out.emit(synchronous(this.operatorId, result), ctx.timestamp);
    this.out.calls.end();
  }
}
