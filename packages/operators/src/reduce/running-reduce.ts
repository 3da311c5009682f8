import type { ReduceOperation } from '@sangam/api';
import { type Batch, type Entry, type Packed, pack, type Side, unpack } from '@sangam/records';
import { type Cell, type CellFormat, KeyedTable, type Tally } from '@sangam/state';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';
import { accumulated, userFailure } from '../core/user-function.ts';

export const valueFormat: CellFormat<Packed> = {
  write: (writer, packed) => writer.sizedLatin1(packed),
  read: (reader) => reader.sizedLatin1(),
  memoryBytesOf: (packed) => 24 + packed.length,
};

/** Keeps one value for each key, folds each record into it as it arrives, and gives the new value with that record's time. */
export class RunningReduce implements Operator {
  readonly hasPendingOutput = false;
  private readonly values: KeyedTable<Packed>;
  private readonly keyCount: Tally;

  constructor(private readonly setup: OperatorSetup<ReduceOperation, 'values'>) {
    this.values = new KeyedTable(setup.space, setup.log('values'), valueFormat, {});
    this.keyCount = setup.space.tally('left');
  }

  held(): Held {
    return { left: this.keyCount.total, right: 0 };
  }

  onBatch(_side: Side, batch: Batch): Promise<void> {
    return this.values.forEach(batch, (cell, record) => {
      const value = this.fold(cell, record);
      this.values.changed(cell);
      this.setup.out.emit(value, record.time);
    });
  }

  async onWatermark(watermark: number): Promise<void> {
    this.setup.space.time.advance(watermark);
  }

  private fold(cell: Cell<Packed>, record: Entry): unknown {
    if (cell.value === undefined) {
      this.keyCount.add(cell.hash, 1);
      cell.value = record.packedValue;
      return record.value;
    }
    const { id, operation } = this.setup.node;
    const { fn } = operation;
    try {
      const value = accumulated(id, 'The function', fn(unpack(cell.value), record.value));
      cell.value = pack(value);
      return value;
    } catch (error) {
      throw userFailure(id, error, record.value);
    }
  }
}
