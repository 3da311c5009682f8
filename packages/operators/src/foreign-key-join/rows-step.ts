import type { TableChange } from '@sangam/api';
import type { Batch, Entry, Side } from '@sangam/records';
import { type Cell, type CellFormat, KeyedTable, readChain, type Tally } from '@sangam/state';
import type { Held } from '../core/operator.ts';
import { asNumbered } from './messages.ts';
import { Step, type StepSetup } from './step.ts';

/** About what a key takes in the log besides its own bytes. */
const ENTRY_BYTES = 29;

/** The last result that was passed on for a key. */
export interface Given {
  readonly serial: number;
  /** False for a tombstone. */
  readonly hasRow: boolean;
}

export const givenFormat: CellFormat<Given> = {
  write(writer, { serial, hasRow }) {
    writer.float64(serial);
    writer.uint8(Number(hasRow));
  },
  read: (reader) => ({ serial: reader.float64(), hasRow: reader.uint8() === 1 }),
  memoryBytesOf: () => 48,
};

/**
 * Brings the results back to their rows' keys. When a foreign key changes, the results for the old and the new one come
 * by different ways, so one that has been overtaken is dropped.
 *
 * A tombstone is needed only until the next checkpoint, whose barriers come behind all that was on its way. A table
 * prunes only while it is checkpointed, so every tombstone that it comes upon may go.
 */
export class RowsStep extends Step {
  private readonly given: KeyedTable<Given>;
  private readonly rowCount: Tally;

  constructor(setup: StepSetup) {
    super(setup);
    this.rowCount = setup.space.tally('rows');
    this.given = new KeyedTable(setup.space, setup.log('given'), givenFormat, {
      expiry: {
        now: () => 0,
        isActive: () => true,
        prune(cell, { hasRow }) {
          if (!hasRow) cell.value = undefined;
          return !hasRow;
        },
      },
      beforeWrite: (cell, { hasRow }) => {
        if (!hasRow) this.given.rewrites.willExpire(ENTRY_BYTES + cell.keyBytes.length, 0);
      },
      onRestore: (entry) => {
        if (!readChain(givenFormat, [entry])?.hasRow) this.given.rewrites.willExpire(ENTRY_BYTES, 0);
      },
    });
  }

  held(): Held {
    return { left: this.rowCount.total, right: 0 };
  }

  onBatch(_side: Side, batch: Batch): Promise<void> {
    return this.given.forEach(batch, this.pass);
  }

  private readonly pass = (cell: Cell<Given>, result: Entry): void => {
    const { key, value, serial } = asNumbered(result.value);
    const last = cell.value;
    if (last !== undefined && serial < last.serial) return;
    const [hadRow, hasRow] = [last?.hasRow ?? false, value !== null];
    if (serial !== last?.serial || hasRow !== hadRow) {
      this.rowCount.add(cell.hash, Number(hasRow) - Number(hadRow));
      cell.value = { serial, hasRow };
      this.given.changed(cell);
    }
    const change: TableChange = { key, value };
    if (hasRow || hadRow) this.emit(change);
  };
}
