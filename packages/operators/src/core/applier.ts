import type { Apply } from '@sangam/api';
import type { Collector } from './collector.ts';
import type { ResultContext } from './contexts.ts';
import { synchronous, userFailure } from './user-function.ts';

/** Calls the function given to `apply` or `flatApply`, and emits what it returns with the context's time. */
export class Applier {
  constructor(
    private readonly operatorId: string,
    private readonly apply: Apply,
    private readonly out: Collector,
  ) {}

  toBoth(left: unknown, right: unknown, ctx: ResultContext): void {
    const { fn, flat } = this.apply;
    let result: unknown;
    try {
      result = fn(left, right, ctx);
    } catch (error) {
      throw userFailure(this.operatorId, error, { left, right });
    }
    if (flat) this.out.emitAll(result, ctx.timestamp, { left, right });
    else this.out.emit(synchronous(this.operatorId, result), ctx.timestamp);
  }

  toOne(records: unknown, ctx: ResultContext): void {
    const { fn, flat } = this.apply;
    let result: unknown;
    try {
      result = fn(records, ctx);
    } catch (error) {
      throw userFailure(this.operatorId, error, records);
    }
    if (flat) this.out.emitAll(result, ctx.timestamp, records);
    else this.out.emit(synchronous(this.operatorId, result), ctx.timestamp);
  }
}
