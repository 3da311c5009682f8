import type { DistinctOperation } from '@sangam/api';
import { type Batch, ByteWriter, copyKey, type Side } from '@sangam/records';
import { KeyTimeBuffer } from '@sangam/state';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';

/**
 * Passes a record on unless one of its key was passed on whose time differs by at most `within`. It keeps only the key
 * and time of those, until the watermark has passed that time plus `within`.
 */
export class Distinct implements Operator {
  readonly hasPendingOutput = false;
  private readonly passed: KeyTimeBuffer;
  private readonly writer = new ByteWriter();

  constructor(private readonly setup: OperatorSetup<DistinctOperation, 'passed'>) {
    const { withinMs } = setup.node.operation;
    this.passed = new KeyTimeBuffer(setup.space, setup.log('passed'), (watermark) => watermark - withinMs);
  }

  held(): Held {
    return { left: this.passed.estimatedCount, right: 0 };
  }

  onBatch(_side: Side, batch: Batch): Promise<void> {
    const { node, out, space } = this.setup;
    const { withinMs } = node.operation;
    return this.passed.forEachAlone(batch, { fromMs: -withinMs, toMs: withinMs }, (record) => {
      const { time } = record;
      if (time >= this.passed.horizonAt(space.time.of(record.hash)))
        this.passed.add(copyKey(this.writer, record, time));
      out.emit(record.value, time);
    });
  }

  async onWatermark(watermark: number): Promise<void> {
    this.setup.space.time.advance(watermark);
    await this.passed.release();
  }
}
