import type { Lender } from '@sangam/operators';
import type { SignalKind, Stage } from '../core/stage.ts';

/** One of several consumers of a stream, which must not see what another does to a record. */
export class LendingStage implements Stage {
  constructor(
    private readonly consumer: Stage,
    private readonly lender: Lender,
  ) {}

  record(value: unknown, time: number): void {
    const lent = this.lender.lend(value);
    this.consumer.record(lent, time);
    this.lender.takeBack(value, lent);
  }

  signal(kind: SignalKind, value: number): void {
    this.consumer.signal(kind, value);
  }
}
