import { type ByteReader, type ByteWriter, type Packed, readList, unpack } from '@sangam/records';
import { identityOf } from './map-key.ts';

// A slot is one named piece of one key's state. Each value in it has its own expiry, which is Infinity without a TTL.

const SLOT_BYTES = 100;
const ITEM_BYTES = 90;

export interface Item {
  readonly packed: Packed;
  readonly expiresAt: number;
}

function writeItem(writer: ByteWriter, { packed, expiresAt }: Item): void {
  writer.sizedLatin1(packed);
  writer.float64(expiresAt);
}

function readItem(reader: ByteReader): Item {
  return { packed: reader.sizedLatin1(), expiresAt: reader.float64() };
}

export class ValueSlot {
  readonly kind = 'value';
  next: StateSlot | undefined = undefined;

  constructor(
    readonly name: string,
    public item: Item | undefined = undefined,
  ) {}

  get isEmpty(): boolean {
    return this.item === undefined;
  }

  get memoryBytes(): number {
    return SLOT_BYTES + ITEM_BYTES + (this.item?.packed.length ?? 0);
  }

  items(): Iterable<Item> {
    return this.item === undefined ? [] : [this.item];
  }

  /** Removes what has expired, and tells whether anything had. */
  prune(now: number): boolean {
    if (this.item === undefined || this.item.expiresAt > now) return false;
    this.item = undefined;
    return true;
  }

  write(writer: ByteWriter): void {
    writer.uint32(this.item === undefined ? 0 : 1);
    if (this.item !== undefined) writeItem(writer, this.item);
  }
}

export class ListSlot {
  readonly kind = 'list';
  next: StateSlot | undefined = undefined;
  memoryBytes = SLOT_BYTES;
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
    this.firstExpiry = Math.min(this.firstExpiry, item.expiresAt);
  }

  prune(now: number): boolean {
    if (this.firstExpiry > now) return false;
    const kept = this.list.filter((item) => item.expiresAt > now);
    this.list = [];
    this.memoryBytes = SLOT_BYTES;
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

export class MapSlot {
  readonly kind = 'map';
  next: StateSlot | undefined = undefined;
  memoryBytes = 3 * SLOT_BYTES;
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
    this.firstExpiry = Math.min(this.firstExpiry, item.expiresAt);
  }

  delete(identity: unknown): void {
    this.memoryBytes -= bytesOf(this.map.get(identity));
    this.map.delete(identity);
  }

  prune(now: number): boolean {
    if (this.firstExpiry > now) return false;
    const { size } = this.map;
    this.firstExpiry = Number.POSITIVE_INFINITY;
    for (const [identity, { expiresAt }] of this.map) {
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

export type StateSlot = ValueSlot | ListSlot | MapSlot;

/** Reads what a slot's `write` wrote. */
export function readSlot(reader: ByteReader, kind: unknown, name: string): StateSlot {
  if (kind === 'value') return new ValueSlot(name, readList(reader, readItem)[0]);
  if (kind === 'list') {
    const slot = new ListSlot(name);
    for (const item of readList(reader, readItem)) slot.add(item);
    return slot;
  }
  const slot = new MapSlot(name);
  for (const item of readList(reader, () => ({ packedKey: reader.sizedLatin1(), ...readItem(reader) }))) {
    slot.set(identityOf(unpack(item.packedKey)), item);
  }
  return slot;
}
