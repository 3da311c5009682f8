import { Chunk, HEADER_BYTES, hashAt, keyLengthAt } from '@sangam/records';
import { storeKey } from '../layout/cold-run.ts';
import type { Store, StoreWrite } from '../store/store.ts';
import type { Cell } from './cell.ts';

/** Values up to this size are not tracked one by one. */
const USUAL_BYTES = 16 * 1024;

/** A keyed table's entries in the store, each under its hash and key. */
export class CellStore {
  /** 0 only if the store surely holds nothing. */
  bytes = 0;
  /** The sizes of large values by hash, so that reading ahead for a batch can stop before memory is full. */
  private readonly largeBytes = new Map<number, number>();
  private writes: StoreWrite[] = [];

  constructor(
    private readonly store: Store,
    private readonly id: number,
  ) {}

  bytesAtMost(hash: number): number {
    return this.largeBytes.get(hash) ?? USUAL_BYTES;
  }

  async read(cells: readonly Cell<unknown>[]): Promise<(Chunk | undefined)[]> {
    const values = await this.store.getMany(cells.map((cell) => this.keyOf(cell)));
    return values.map((value) => value && new Chunk(value));
  }

  /** Queues a cell's entry, or its deletion, for `flush`. */
  put(cell: Cell<unknown>, entry: Buffer | undefined): void {
    const bytes = entry?.length ?? 0;
    this.bytes += bytes - cell.storedBytes;
    cell.storedBytes = bytes;
    if (bytes > USUAL_BYTES) this.largeBytes.set(cell.hash, bytes);
    else if (this.largeBytes.size > 0) this.largeBytes.delete(cell.hash);
    this.writes.push({ key: this.keyOf(cell), value: entry });
  }

  /** Notes that a cell which was never read may have a copy in the store all the same. */
  assumeStored(cell: Cell<unknown>): void {
    cell.storedBytes = 1;
    this.bytes++;
  }

  async flush(): Promise<void> {
    const { writes } = this;
    this.writes = [];
    if (writes.length > 0) await this.store.write(writes);
  }

  /** Reads about `limitBytes` from the start of a range of hashes, and tells up to which hash that is everything. */
  async scan(firstHash: number, endHash: number, limitBytes: number): Promise<{ entries: Chunk[]; endHash: number }> {
    const entries: Chunk[] = [];
    let start = storeKey(this.id, firstHash);
    let reachedHash = endHash;
    for (;;) {
      const found = await this.store.scan({ start, end: storeKey(this.id, reachedHash) }, limitBytes);
      for (const { value } of found) entries.push(new Chunk(value));
      const last = entries.at(-1);
      if (found.length === 0 || last === undefined) return { entries, endHash: reachedHash };
      // Go on just far enough to have all the keys that share the last hash.
      reachedHash = hashAt(last, 0) + 1;
      const key = last.bytes.subarray(HEADER_BYTES, HEADER_BYTES + keyLengthAt(last, 0));
      start = Buffer.concat([storeKey(this.id, reachedHash - 1), key, Buffer.of(0)]);
    }
  }

  private keyOf({ hash, keyBytes }: Cell<unknown>): Buffer {
    const key = storeKey(this.id, hash, keyBytes.length);
    for (let index = 0; index < keyBytes.length; index++) key[8 + index] = keyBytes.charCodeAt(index);
    return key;
  }
}
