import type { AsOfJoinOperation } from '@sangam/api';
import {
  type Batch,
  type Chunk,
  hashAt,
  hasNullKeyAt,
  lengthAt,
  type Packed,
  packedValueAt,
  sideAt,
  timeAt,
  unpack,
  valueAt,
} from '@sangam/records';
import { type Cell, type CellFormat, DueQueue, KeyedTable, type Tally } from '@sangam/state';
import type { Operator, OperatorSetup } from '../operator.ts';
import type { Side } from '../side.ts';
import { JoinFunction } from './join-function.ts';

/** A key's newest right record among those that the watermark has reached. */
export interface Version {
  readonly time: number;
  readonly packed: Packed;
}

export const versionFormat: CellFormat<Version> = {
  write(writer, { time, packed }) {
    writer.float64(time);
    writer.sizedLatin1(packed);
  },
  read: (reader) => ({ time: reader.float64(), packed: reader.sizedLatin1() }),
  memoryBytesOf: ({ packed }) => 80 + packed.length,
};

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

  constructor(private readonly setup: OperatorSetup<AsOfJoinOperation>) {
    const { space, node } = setup;
    this.withinMs = node.operation.withinMs ?? Number.POSITIVE_INFINITY;
    this.fn = new JoinFunction(setup);
    this.rows = [space.tally('left'), space.tally('right')];
    this.queue = new DueQueue(space, {
      saved: { name: 'queue', horizonAt: (watermark) => watermark + 1 },
      // Versions go before the left records of the same millisecond.
      rankOf: (chunk, at) => timeAt(chunk, at) - (sideAt(chunk, at) === 0 ? 0 : 0.5),
    });
    this.versions = new KeyedTable(space, 'versions', versionFormat, {
      onRestore: (_, version) => this.willExpire(version),
      expiry: { now: () => space.time.value, prune: (cell, version) => this.prune(cell, version) },
    });
  }

  get watermark(): number {
    return this.setup.space.time.value;
  }

  get hasPendingOutput(): boolean {
    return this.rows[0].total > 0;
  }

  bufferedRows(side: Side): number {
    return this.rows[side].total;
  }

  async onBatch(side: Side, batch: Batch): Promise<void> {
    const { space, out, evidence } = this.setup;
    const { chunk } = batch;
    for (let at = batch.start; at < batch.end; at += lengthAt(chunk, at)) {
      if (side === 1 && hasNullKeyAt(chunk, at)) continue;
      const time = timeAt(chunk, at);
      const hash = hashAt(chunk, at);
      const watermark = space.time.of(hash);
      if (side === 0 && time <= watermark) {
        evidence.late(side, chunk, at, watermark - time + 1);
        if (out.mustPause()) await out.pause();
        continue;
      }
      this.rows[side].add(hash, 1);
      if (time > watermark) this.queue.push(chunk, at, side);
      else this.addVersion(this.versions.find(chunk, at) ?? (await this.versions.load(batch, at)), chunk, at);
    }
  }

  async onWatermark(watermark: number): Promise<void> {
    const { space, out } = this.setup;
    while (this.queue.hasDue(watermark)) {
      const batch = await this.queue.take(watermark);
      const { chunk } = batch;
      for (let at = batch.start; at < batch.end; at += lengthAt(chunk, at)) {
        const cell = this.versions.find(chunk, at) ?? (await this.versions.load(batch, at));
        if (sideAt(chunk, at) === 0) this.join(cell, chunk, at);
        else this.addVersion(cell, chunk, at);
        if (out.mustPause()) await out.pause();
      }
      await space.relieve();
    }
    // Only now, since versions expire by this time and the records above still needed them.
    space.time.advance(watermark);
  }

  private addVersion(cell: Cell<Version>, chunk: Chunk, at: number): void {
    const time = timeAt(chunk, at);
    if (cell.value !== undefined) {
      this.rows[1].add(cell.hash, -1);
      if (cell.value.time > time) return;
    }
    cell.value = { time, packed: packedValueAt(chunk, at) };
    this.willExpire(cell.value);
    this.versions.changed(cell);
  }

  private join({ hash, value: version }: Cell<Version>, chunk: Chunk, at: number): void {
    const time = timeAt(chunk, at);
    this.rows[0].add(hash, -1);
    this.fn.useKeyOf(chunk, at);
    if (version !== undefined && time - version.time <= this.withinMs) {
      this.fn.call(valueAt(chunk, at), time, unpack(version.packed), version.time, time);
    } else if (this.setup.node.operation.join === 'left') this.fn.call(valueAt(chunk, at), time, null, null, time);
  }

  private willExpire({ time, packed }: Version): void {
    if (Number.isFinite(this.withinMs)) this.versions.rewrites.willExpire(packed.length, time + this.withinMs);
  }

  private prune(cell: Cell<Version>, { time }: Version): boolean {
    if (!Number.isFinite(this.withinMs) || time + this.withinMs > this.watermark) return false;
    cell.value = undefined;
    this.rows[1].add(cell.hash, -1);
    return true;
  }
}
