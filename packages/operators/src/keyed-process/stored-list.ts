import { ByteReader, ByteWriter, type Chunk, readValue, writeText, writeValue } from '@sangam/records';
import type { Expiry } from './expiry.ts';
import { type NamedState, STAMP_BYTES, STATE_BYTES } from './named-state.ts';
import { Slab } from './slab.ts';

// A list's items lie end to end, in memory as in checkpoints: the value's length, the value, and its stamp.

const draft = new ByteWriter();
const reader = new ByteReader();

function itemBytesAt({ view }: Chunk, at: number): number {
  return 4 + view.getInt32(at, true) + STAMP_BYTES;
}

/** Encodes an item for `add`. It is good until the next. */
export function draftItem(value: unknown, stamp: number): ByteWriter {
  draft.clear();
  draft.skip(4);
  writeValue(draft, value);
  draft.chunk.view.setInt32(0, draft.length - 4, true);
  draft.float64(stamp);
  return draft;
}

export class StoredList implements NamedState {
  readonly kind = 'list';
  next: NamedState | undefined = undefined;
  size = 0;
  private readonly slab = new Slab();
  /** Where the first item starts. Those before it have expired. */
  private head = 0;
  /** Since `track`: how many items have left the front, and how many were added and from where. */
  private changes: { removed: number; added: number; addedAt: number } | undefined = undefined;

  constructor(readonly name: string) {}

  get isEmpty(): boolean {
    return this.size === 0;
  }

  get memoryBytes(): number {
    return 2 * STATE_BYTES + this.slab.memoryBytes;
  }

  get isChanged(): boolean {
    return this.changes === undefined || this.changes.removed > 0 || this.changes.added > 0;
  }

  add(item: ByteWriter): void {
    this.slab.append(item.chunk, 0, item.length);
    this.size++;
    if (this.changes !== undefined) this.changes.added++;
  }

  /** What the list holds now, whatever is added or removed meanwhile. It is good until `settle`. */
  values(): IterableIterator<unknown> {
    return valuesIn(this.slab, this.head, this.slab.length);
  }

  track(): void {
    this.changes = { removed: 0, added: 0, addedAt: this.slab.length };
  }

  settle(): void {
    if (this.head * 2 <= this.slab.length) return;
    this.slab.dropBefore(this.head);
    if (this.changes !== undefined) this.changes.addedAt -= this.head;
    this.head = 0;
  }

  /** Items expire in the order in which they were added, unless a job uses several `ttl` for one state. */
  prune(expiry: Expiry): boolean {
    const { size } = this;
    const { chunk, length } = this.slab.open();
    const hasExpired = (at: number): boolean =>
      expiry.hasExpired(chunk.view.getFloat64(at + itemBytesAt(chunk, at) - STAMP_BYTES, true));
    while (this.size > 0 && hasExpired(this.head)) this.removeFirst(chunk);
    if (!expiry.rule.isMixed) return this.size < size;

    const kept = new ByteWriter();
    let keptCount = 0;
    for (let at = this.head; at < length; at += itemBytesAt(chunk, at)) {
      if (hasExpired(at)) continue;
      kept.copy(chunk, at, itemBytesAt(chunk, at));
      keptCount++;
    }
    if (keptCount === this.size) return this.size < size;
    this.head = length;
    this.size = keptCount;
    this.changes = undefined;
    this.slab.append(kept.chunk, 0, kept.length);
    return true;
  }

  write(writer: ByteWriter, onlyChanges: boolean): void {
    const { changes } = this;
    const isPatch = onlyChanges && changes !== undefined && changes.addedAt > this.head;
    writeText(writer, isPatch ? 'list changes' : 'list');
    writeText(writer, this.name);
    if (isPatch) writer.uint32(changes.removed);
    writer.uint32(isPatch ? changes.added : this.size);
    const { chunk, length } = this.slab.open();
    const start = isPatch ? changes.addedAt : this.head;
    writer.copy(chunk, start, length - start);
  }

  readItems(from: ByteReader): this {
    const count = from.int32();
    const start = from.at;
    for (let index = 0; index < count; index++) from.at += itemBytesAt(from.chunk, from.at);
    this.slab.append(from.chunk, start, from.at - start);
    this.size += count;
    return this;
  }

  readChanges(from: ByteReader): void {
    const { chunk } = this.slab.open();
    for (let removed = from.int32(); removed > 0; removed--) this.removeFirst(chunk);
    this.readItems(from);
  }

  contents(): unknown {
    return [...this.values()];
  }

  private removeFirst(chunk: Chunk): void {
    this.head += itemBytesAt(chunk, this.head);
    this.size--;
    if (this.changes !== undefined) this.changes.removed++;
  }
}

function* valuesIn(slab: Slab, start: number, end: number): Generator<unknown> {
  for (let at = start; at < end; ) {
    const { chunk } = slab.open();
    reader.moveTo(chunk, at + 4);
    at += itemBytesAt(chunk, at);
    yield readValue(reader);
  }
}
