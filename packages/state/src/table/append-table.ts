import {
  avalanche,
  ByteReader,
  ByteWriter,
  beginEntry,
  Chunk,
  type EntryRef,
  endEntry,
  firstHashOf,
  keyGroupOf,
  valueStartAt,
} from '@sangam/records';
import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { LogId } from '../checkpoint/saved-state.ts';
import type { Progress } from '../progress.ts';
import type { Durable, StateSpace } from '../state-space.ts';
import { type Chain, markAsPatch } from './chain.ts';
import { LogRewriter, type Rewritable } from './log-rewriter.ts';
import { TableStore } from './table-store.ts';

const KEY_BYTES = 12;

/**
 * Lists that are added to without being read, for what would make a keyed table's value costly to load. Each has a
 * number, which that value keeps, and lies in the key group of its owner's hash.
 */
export class AppendTable implements Durable, Rewritable {
  readonly hotBytes = 0;
  private readonly log: ChangeLog;
  private readonly store: TableStore;
  private readonly rewriter: LogRewriter;
  private readonly ids: Progress;
  private nextId: number;
  private readonly writer = new ByteWriter();
  private savedBytes = 0;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
  ) {
    this.log = space.openLog(log, this);
    this.store = new TableStore(space.backend);
    this.rewriter = new LogRewriter(space, log.name, this.log, this.store, this);
    this.ids = space.progress(`${log.name}-ids`);
    this.nextId = Math.max(0, this.ids.highest);
    space.manage(this.store);
  }

  /** Adds what `write` writes to a list, or starts one with it. Returns the list's number. */
  append(ownerHash: number, id: number | undefined, write: (writer: ByteWriter) => void): number {
    const list = id ?? this.nextId++;
    this.ids.advance(this.nextId);
    this.begin(ownerHash, list);
    const start = this.writer.length;
    write(this.writer);
    this.rewriter.schedule.noteLive(ownerHash, this.writer.length - start);
    endEntry(this.writer, 0);
    if (id !== undefined) markAsPatch(this.writer.chunk, 0);
    this.add();
    return list;
  }

  /** `bytes` is about how much the lists hold. */
  remove(ownerHash: number, ids: readonly number[], bytes: number): void {
    this.rewriter.schedule.noteLive(ownerHash, -bytes);
    for (const id of ids) {
      this.begin(ownerHash, id);
      endEntry(this.writer, 0);
      this.add();
    }
  }

  /** A reader at each item of the lists, in order. A promise only if it has to wait for the disk. */
  read(ownerHash: number, ids: readonly number[]): ByteReader[] | Promise<ByteReader[]> {
    const keys = ids.map((id): EntryRef => {
      this.begin(ownerHash, id);
      return { chunk: new Chunk(this.writer.take()), at: 0 };
    });
    const chains = keys.map(({ chunk, at }) => this.store.find(chunk, at));
    return chains.every((chain) => chain !== undefined)
      ? readersOf(chains)
      : this.store.read(keys, 'all').then(readersOf);
  }

  horizonAt(): number {
    return Number.NEGATIVE_INFINITY;
  }

  restore(chunk: Chunk, at: number): void {
    this.store.add(chunk, at);
  }

  async save(): Promise<void> {
    await this.rewriter.step(0, this.log.appendedBytes - this.savedBytes);
    this.savedBytes = this.log.appendedBytes;
    await this.store.reclaim();
  }

  rewriteRange(_firstHash: number, _endHash: number, chains: Chain[]): Promise<number> {
    return this.rewriter.copy(chains);
  }

  /** Lists have hashes of their own, or finding one would mean reading all those of its owner. */
  private begin(ownerHash: number, id: number): void {
    const { keyGroups } = this.space.backend;
    const group = keyGroupOf(ownerHash, keyGroups);
    const first = firstHashOf(group, keyGroups);
    const hash = first + ((avalanche(id) >>> 1) % (firstHashOf(group + 1, keyGroups) - first));
    this.writer.clear();
    beginEntry(this.writer, hash, 0, KEY_BYTES, 0);
    this.writer.latin1(listKeyOf(ownerHash, id));
  }

  private add(): void {
    this.store.add(this.writer.chunk, 0);
    if (!this.log.append(this.writer.chunk, 0)) this.log.upload();
  }
}

/** The key of a list's entries, as a Latin-1 string. */
export function listKeyOf(ownerHash: number, id: number): string {
  const key = Buffer.allocUnsafe(KEY_BYTES);
  key.writeInt32LE(ownerHash, 0);
  key.writeDoubleLE(id, 4);
  return key.toString('latin1');
}

export function readersOf(chains: readonly Chain[]): ByteReader[] {
  return chains.flat().map(({ chunk, at }) => new ByteReader(chunk, valueStartAt(chunk, at)));
}
