import type { Referral, UserFunction } from '@sangam/api';
import { type Batch, type Entry, type Packed, pack, type Side, unpack } from '@sangam/records';
import { type Cell, KeyedTable, type Progress, type Tally } from '@sangam/state';
import type { Held } from '../core/operator.ts';
import { packedFormat } from '../core/packed-format.ts';
import { asChange, KeylessChanges } from '../core/table-changes.ts';
import { synchronous, userFailure } from '../core/user-function.ts';
import { Step, type StepSetup } from './step.ts';

/** Sends each row to where its foreign key is, and withdraws it from where it was before. */
export class KeysStep extends Step {
  private readonly foreignKeys: KeyedTable<Packed>;
  private readonly rowCount: Tally;
  private readonly serials: Progress;
  private readonly keyless: KeylessChanges;

  constructor(
    setup: StepSetup,
    private readonly foreignKey: UserFunction<[row: unknown]>,
  ) {
    super(setup);
    const { space, node, out, log } = setup;
    this.foreignKeys = new KeyedTable(space, log('foreign-keys'), packedFormat, {});
    this.rowCount = space.tally('rows');
    this.serials = space.progress('serial');
    this.keyless = new KeylessChanges(node.id, out);
  }

  held(): Held {
    return { left: this.rowCount.total, right: 0 };
  }

  onBatch(_side: Side, batch: Batch): Promise<void> {
    return this.foreignKeys.forEach(batch, this.change);
  }

  private readonly change = (cell: Cell<Packed>, change: Entry): void => {
    if (this.keyless.skips(change)) return;
    const { key, value } = asChange(change.value);
    const before = cell.value;
    const now = value === null ? undefined : this.foreignKeyOf(value);
    const serial = this.nextSerial();
    // One key spelt in two ways, as 1 and 1n, passes for a move. That is harmless: both referrals take one channel.
    if (before !== undefined && before !== now?.packed) {
      this.refer({ key, value: null, serial, foreignKey: unpack(before), hasMoved: now !== undefined });
    }
    if (now !== undefined) this.refer({ key, value, serial, foreignKey: now.key, hasMoved: false });
    if (before === now?.packed) return;
    this.rowCount.add(cell.hash, Number(now !== undefined) - Number(before !== undefined));
    cell.value = now?.packed;
    this.foreignKeys.changed(cell);
  };

  private refer(referral: Referral): void {
    this.emit(referral);
  }

  /** Above any that a key of this subtask has had, in whichever subtask it was before a rescale. */
  private nextSerial(): number {
    const serial = Math.max(this.serials.highest, 0) + 1;
    this.serials.advance(serial);
    return serial;
  }

  private foreignKeyOf(row: unknown): { key: unknown; packed: Packed } {
    const { foreignKey, setup } = this;
    try {
      const key = synchronous(setup.node.id, foreignKey(row));
      return { key, packed: pack(key) };
    } catch (error) {
      throw userFailure(setup.node.id, error, row, 'foreign key function');
    }
  }
}
