import type { OperationOf } from '@sangam/api';
import { type Batch, Entry, type Packed, pack, type Side, unpack } from '@sangam/records';
import { type Cell, KeyedTable, type Tally } from '@sangam/state';
import { Applier } from '../core/applier.ts';
import { KeyedResultContext } from '../core/contexts.ts';
import { LoadGate } from '../core/load-gate.ts';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';
import { packedFormat } from '../core/packed-format.ts';
import { asChange, KeylessChanges } from '../core/table-changes.ts';

/** Joins each record with the row that its key has when the record arrives. */
export class TableJoin implements Operator {
  private readonly rows: KeyedTable<Packed>;
  private readonly rowCount: Tally;
  private readonly gate: LoadGate;
  private readonly keyless: KeylessChanges;
  private readonly applier: Applier;
  private readonly ctx: KeyedResultContext;
  private record = new Entry();

  constructor(private readonly setup: OperatorSetup<OperationOf<'table-join'>, 'rows' | 'waiting'>) {
    const { space, node, out, log } = setup;
    this.rows = new KeyedTable(space, log('rows'), packedFormat, {});
    this.rowCount = space.tally('rows');
    // The rows that came while the job was down may be just those that its backlog of records refers to.
    const waitsAt = node.operation.loadFirst ? 'every start' : 'no start';
    this.gate = new LoadGate(space, log('waiting'), waitsAt, (records) => this.rows.forEach(records, this.join));
    this.keyless = new KeylessChanges(node.id, out);
    this.applier = new Applier(node.id, node.operation.apply, out);
    this.ctx = new KeyedResultContext(out, () => this.record.key);
  }

  get hasPendingOutput(): boolean {
    return this.gate.waitingCount > 0;
  }

  held(): Held {
    const waiting = this.gate.waitingCount;
    return { left: waiting, right: this.rowCount.total, waiting };
  }

  /** Turning `loadFirst` off is the way out of a wait for a table that does not load. */
  async onStart(): Promise<void> {
    if (!this.setup.node.operation.loadFirst && this.gate.waitingCount > 0) await this.gate.open();
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    return side === 0 ? this.gate.offer(batch) : this.rows.forEach(batch, this.change);
  }

  onLoaded(): Promise<void> {
    return this.gate.open();
  }

  async onWatermark(watermark: number): Promise<void> {
    if (this.gate.waitingCount === 0) this.setup.space.time.advance(watermark);
  }

  private readonly change = (cell: Cell<Packed>, change: Entry): void => {
    if (this.keyless.skips(change)) return;
    const { value } = asChange(change.value);
    this.rowCount.add(cell.hash, Number(value !== null) - Number(cell.value !== undefined));
    cell.value = value === null ? undefined : pack(value);
    this.rows.changed(cell);
  };

  private readonly join = ({ value: row }: Cell<Packed>, record: Entry): void => {
    const { node, evidence } = this.setup;
    if (row !== undefined) evidence.matches++;
    else if (node.operation.join === 'inner') return;
    this.record = record;
    this.ctx.timestamp = node.hasEventTime ? record.time : Number.NaN;
    this.applier.toBoth(record.value, row === undefined ? null : unpack(row), this.ctx);
  };
}
