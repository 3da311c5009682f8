import type { OperationOf } from '@sangam/api';
import { broken } from '@sangam/base';
import { type Batch, type Entry, type Side, unpack } from '@sangam/records';
import { type Cell, DueQueue, KeyedTable, readChain, type Tally } from '@sangam/state';
import { JoinFunction, type Row } from '../core/join-function.ts';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';
import { asChange, KeylessChanges } from '../core/table-changes.ts';
import { type Version, versionFormat } from './version.ts';

/** About what a version takes in the log besides its record. */
const ENTRY_BYTES = 48;

/**
 * Joins each left record with the newest right record of its key that is not after it. Both sides wait in one queue
 * and are replayed in time order as the watermark passes, so a key needs only its latest version.
 */
export class AsOfJoin implements Operator {
  private readonly queue: DueQueue;
  private readonly versions: KeyedTable<Version>;
  private readonly rows: readonly [Tally, Tally];
  private readonly withinMs: number;
  private readonly fn: JoinFunction;
  private readonly keyless: KeylessChanges | undefined;

  constructor(private readonly setup: OperatorSetup<OperationOf<'as-of-join'>, 'queue' | 'versions'>) {
    const { space, node, log } = setup;
    this.withinMs = node.operation.withinMs ?? Number.POSITIVE_INFINITY;
    this.fn = new JoinFunction(node.id, node.operation.apply, setup.out, setup.evidence);
    this.keyless = node.operation.isTable && new KeylessChanges(node.id, setup.out);
    this.rows = [space.tally('left'), space.tally('right')];
    this.queue = new DueQueue(space, {
      saved: { log: log('queue'), horizonAt: (watermark) => watermark + 1 },
      // Versions go before the left records of the same millisecond.
      rankOf: ({ time, side }) => time - (side === 0 ? 0 : 0.5),
    });
    this.versions = new KeyedTable(space, log('versions'), versionFormat, {
      expiry: {
        now: () => space.time.value,
        isActive: () => Number.isFinite(this.withinMs),
        prune: (cell, version) => this.prune(cell, version),
      },
      onRestore: (entry) => {
        if (Number.isFinite(this.withinMs))
          this.willExpire(readChain(versionFormat, [entry]) ?? broken('it has a value'));
      },
    });
  }

  get hasPendingOutput(): boolean {
    return this.rows[0].total > 0;
  }

  held(): Held {
    return { left: this.rows[0].total, right: this.rows[1].total };
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    const { space, evidence } = this.setup;
    return space.forEach(batch, (record) => {
      if (side === 1 && (this.keyless?.skips(record) ?? record.hasNullKey)) return;
      const { time, hash } = record;
      const watermark = space.time.of(hash);
      if (side === 0 && time <= watermark) return evidence.late(side, record, watermark - time + 1);
      this.rows[side].add(hash, 1);
      if (time <= watermark) return this.versions.withCell(record, this.addVersion);
      this.queue.push(record, side);
    });
  }

  async onWatermark(watermark: number): Promise<void> {
    await this.queue.drain(watermark, (due) =>
      this.versions.forEach(due, (cell, record) =>
        record.side === 0 ? this.join(cell, record) : this.addVersion(cell, record),
      ),
    );
    // Only now, since versions expire by this time and the records above still needed them.
    this.setup.space.time.advance(watermark);
  }

  private readonly addVersion = (cell: Cell<Version>, record: Entry): void => {
    const { time } = record;
    if (cell.value !== undefined) {
      this.rows[1].add(cell.hash, -1);
      if (cell.value.time > time) return;
    }
    cell.value = { time, packed: record.packedValue };
    this.willExpire(cell.value);
    this.versions.changed(cell);
  };

  private join({ hash, value: version }: Cell<Version>, left: Entry): void {
    const { time } = left;
    this.rows[0].add(hash, -1);
    const right = version !== undefined && time - version.time <= this.withinMs ? this.rowOf(version) : null;
    if (right !== null || this.setup.node.operation.join === 'left') this.fn.call(left, left, right, time);
  }

  /** A table's delete is a version like any other, so that an older one which comes after it stays overruled. */
  private rowOf({ time, packed }: Version): Row | null {
    if (!this.setup.node.operation.isTable) return { time, value: unpack(packed) };
    const { value } = asChange(unpack(packed));
    return value === null ? null : { time, value };
  }

  private willExpire({ time, packed }: Version): void {
    if (Number.isFinite(this.withinMs))
      this.versions.rewrites.willExpire(packed.length + ENTRY_BYTES, time + this.withinMs);
  }

  private prune(cell: Cell<Version>, { time }: Version): boolean {
    if (!Number.isFinite(this.withinMs) || time + this.withinMs > this.setup.space.time.value) return false;
    cell.value = undefined;
    this.rows[1].add(cell.hash, -1);
    return true;
  }
}
