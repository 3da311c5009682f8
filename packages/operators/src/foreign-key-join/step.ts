import type { OperationOf } from '@sangam/api';
import type { Batch, Side } from '@sangam/records';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';

export type StepSetup = OperatorSetup<OperationOf<'foreign-key-join'>, 'foreign-keys' | 'pages' | 'given'>;

/** One of the join's three operators. None waits for time, and what they give has none. */
export abstract class Step implements Operator {
  readonly hasPendingOutput = false;

  constructor(protected readonly setup: StepSetup) {}

  abstract held(): Held;

  abstract onBatch(side: Side, batch: Batch): Promise<void>;

  async onWatermark(watermark: number): Promise<void> {
    this.setup.space.time.advance(watermark);
  }

  protected emit(message: unknown): void {
    this.setup.out.emit(message, Number.NaN);
  }
}
