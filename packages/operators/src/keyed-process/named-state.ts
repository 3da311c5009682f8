import { invariant } from '@sangam/base';
import { type ByteReader, type ByteWriter, type Packed, readList, unpack } from '@sangam/records';
import { identityOf } from './map-key.ts';

// One named piece of one key's state. Each value in it has its own expiry.

const STATE_BYTES = 100;
const ITEM_BYTES = 90;

export interface Item {
  readonly packed: Packed;
  /** Null without a TTL. A number would cost each item a box on the heap. */
  readonly expiresAt: number | null;
}

function expiryOf({ expiresAt }: Item): number {
  return expiresAt ?? Number.POSITIVE_INFINITY;
}

function writeItem(writer: ByteWriter, item: Item): void {
  writer.sizedLatin1(item.packed);
  writer.float64(expiryOf(item));
}

function readItem(reader: ByteReader): Item {
  const packed = reader.sizedLatin1();
  const expiresAt = reader.float64();
  return { packed, expiresAt: Number.isFinite(expiresAt) ? expiresAt : null };
}

/** It is its own item. No encoded value is empty, so that stands for one that has expired. */
export class StoredValue implements Item {
  next: NamedState | undefined = undefined;

  constructor(
    readonly name: string,
    public packed: Packed,
    public expiresAt: number | null,
  ) {}

  get kind(): 'value' {
    return 'value';
  }

  get isEmpty(): boolean {
    return this.packed === '';
  }

  get memoryBytes(): number {
    return STATE_BYTES + this.packed.length;
  }

  items(): Iterable<Item> {
    return this.isEmpty ? [] : [this];
  }

  /** Removes what has expired, and tells whether anything had. */
  prune(now: number): boolean {
    if (expiryOf(this) > now || this.isEmpty) return false;
    this.packed = '';
    return true;
  }

  write(writer: ByteWriter): void {
    writeItem(writer, this);
  }
}

export class StoredList {
  readonly kind = 'list';
  next: NamedState | undefined = undefined;
  memoryBytes = STATE_BYTES;
  list: Item[] = [];
  private firstExpiry = Number.POSITIVE_INFINITY;

  constructor(readonly name: string) {}

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  items(): Iterable<Item> {
    return this.list;
  }

  add(item: Item): void {
    this.list.push(item);
    this.memoryBytes += ITEM_BYTES + item.packed.length;
    this.firstExpiry = Math.min(this.firstExpiry, expiryOf(item));
  }

  prune(now: number): boolean {
    if (this.firstExpiry > now) return false;
    const kept = this.list.filter((item) => expiryOf(item) > now);
    this.list = [];
    this.memoryBytes = STATE_BYTES;
    this.firstExpiry = Number.POSITIVE_INFINITY;
    for (const item of kept) this.add(item);
    return true;
  }

  write(writer: ByteWriter): void {
    writer.uint32(this.list.length);
    for (const item of this.list) writeItem(writer, item);
  }
}

export interface MapItem extends Item {
  readonly packedKey: Packed;
}

export class StoredMap {
  readonly kind = 'map';
  next: NamedState | undefined = undefined;
  memoryBytes = 3 * STATE_BYTES;
  readonly map = new Map<unknown, MapItem>();
  /** No item expires before this. */
  private firstExpiry = Number.POSITIVE_INFINITY;

  constructor(readonly name: string) {}

  get isEmpty(): boolean {
    return this.map.size === 0;
  }

  items(): Iterable<Item> {
    return this.map.values();
  }

  set(identity: unknown, item: MapItem): void {
    this.memoryBytes += bytesOf(item) - bytesOf(this.map.get(identity));
    this.map.set(identity, item);
    this.firstExpiry = Math.min(this.firstExpiry, expiryOf(item));
  }

  delete(identity: unknown): void {
    this.memoryBytes -= bytesOf(this.map.get(identity));
    this.map.delete(identity);
  }

  prune(now: number): boolean {
    if (this.firstExpiry > now) return false;
    const { size } = this.map;
    this.firstExpiry = Number.POSITIVE_INFINITY;
    for (const [identity, item] of this.map) {
      const expiresAt = expiryOf(item);
      if (expiresAt <= now) this.delete(identity);
      else this.firstExpiry = Math.min(this.firstExpiry, expiresAt);
    }
    return this.map.size < size;
  }

  write(writer: ByteWriter): void {
    writer.uint32(this.map.size);
    for (const item of this.map.values()) {
      writer.sizedLatin1(item.packedKey);
      writeItem(writer, item);
    }
  }
}

function bytesOf(item: MapItem | undefined): number {
  return item === undefined ? 0 : 2 * ITEM_BYTES + 2 * item.packedKey.length + item.packed.length;
}

export type NamedState = StoredValue | StoredList | StoredMap;

/** Reads what a named state's `write` wrote. */
export function readNamedState(reader: ByteReader, kind: unknown, name: string): NamedState {
  if (kind === 'value') {
    const { packed, expiresAt } = readItem(reader);
    return new StoredValue(name, packed, expiresAt);
  }
  if (kind === 'list') {
    const named = new StoredList(name);
    for (const item of readList(reader, readItem)) named.add(item);
    return named;
  }
  invariant(kind === 'map', 'saved keyed state is a value, a list or a map');
  const named = new StoredMap(name);
  for (const item of readList(reader, () => ({ packedKey: reader.sizedLatin1(), ...readItem(reader) }))) {
    named.set(identityOf(unpack(item.packedKey)), item);
  }
  return named;
}
