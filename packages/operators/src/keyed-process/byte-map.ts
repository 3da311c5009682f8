import { outOfRange } from '@sangam/base';
import { ByteWriter, type Chunk, copyBytes, type EntryRef, haveSameBytes, murmur3 } from '@sangam/records';
import { Slab } from './slab.ts';

// A map's pairs lie end to end in order of insertion, in memory as in checkpoints:
//
//   0 u32 length of the whole   4 i32 link   8 u32 key length   12 the key, then the contents

export const PAIR_HEADER_BYTES = 12;
/** The link of a pair that holds its own contents. One above 0 is where they have moved to, since they outgrew it. */
const HERE = 0;
const DELETED = -1;
/** Holds the contents of an earlier pair, and has no place of its own in the order. */
const MOVED = -2;

/** With fewer pairs, or fewer look-ups since it was read, going through them all costs less than an index. */
const INDEX_FROM_PAIRS = 16;
const INDEX_FROM_LOOK_UPS = 3;

export const pairLengthAt = ({ view }: Chunk, at: number): number => view.getInt32(at, true);
const linkAt = ({ view }: Chunk, at: number): number => view.getInt32(at + 4, true);
const setLink = ({ view }: Chunk, at: number, link: number): void => view.setInt32(at + 4, link, true);
export const pairKeyLengthAt = ({ view }: Chunk, at: number): number => view.getInt32(at + 8, true);
export const contentsAt = (chunk: Chunk, at: number): number => at + PAIR_HEADER_BYTES + pairKeyLengthAt(chunk, at);

/** Starts a pair in an empty writer. Its key follows, then `endPairKey`, its contents and `endPair`. */
export function beginPair(writer: ByteWriter): void {
  writer.clear();
  writer.skip(PAIR_HEADER_BYTES);
  setLink(writer.chunk, 0, HERE);
}

export function endPairKey(writer: ByteWriter): void {
  writer.chunk.view.setInt32(8, writer.length - PAIR_HEADER_BYTES, true);
}

export function endPair(writer: ByteWriter): void {
  writer.chunk.view.setInt32(0, writer.length, true);
}

/**
 * An insertion-ordered hash map of bytes, in one slab. A pair costs its bytes and a few more, where a `Map` of objects
 * takes about 200, and the map is read back by one copy. A place is the offset that gives a pair its rank in the order.
 */
export class ByteMap {
  count = 0;
  /** Rises whenever the places change. */
  layout = 0;
  private slab = new Slab();
  private garbageBytes = 0;
  /** Every pair before this is deleted. */
  private head = 0;
  /** Open addressing, with each place plus 1. A deleted pair keeps its slot until its key comes again. */
  private index: Int32Array | undefined = undefined;
  private usedSlots = 0;
  private lookUps = 0;
  private iterators = 0;

  get memoryBytes(): number {
    // V8 inlines `length`, and not `byteLength`.
    return this.slab.memoryBytes + 4 * (this.index?.length ?? 0);
  }

  /** The place of the pair with the key of the given one, or -1. */
  placeOf(pair: Chunk, at: number): number {
    const { chunk, length } = this.slab.open();
    const index = this.indexIfWorthIt();
    if (index !== undefined) {
      const place = (index[slotOf(index, chunk, pair, at)] ?? outOfRange()) - 1;
      return place === -1 || linkAt(chunk, place) === DELETED ? -1 : place;
    }
    for (let place = this.head; place < length; place += pairLengthAt(chunk, place)) {
      if (linkAt(chunk, place) >= HERE && haveSameKey(chunk, place, pair, at)) return place;
    }
    return -1;
  }

  /** Good until any map or list is used again. Undefined if the pair has been deleted. */
  pairAt(place: number): EntryRef | undefined {
    const { chunk } = this.slab.open();
    const link = linkAt(chunk, place);
    return link < HERE ? undefined : { chunk, at: link === HERE ? place : link };
  }

  /** Adds a copy of a pair, or gives its contents to the one with its key. Returns the place. */
  put(pair: Chunk, at: number): number {
    if (this.iterators === 0) this.compactIfWasteful();
    const place = this.placeOf(pair, at);
    if (place === -1) return this.insert(pair, at);
    const length = pairLengthAt(pair, at);
    const { chunk } = this.slab.open();
    const current = linkAt(chunk, place) || place;
    const room = pairLengthAt(chunk, current);
    if (length <= room && 2 * length > room) {
      copyBytes(pair, at + PAIR_HEADER_BYTES, length - PAIR_HEADER_BYTES, chunk, current + PAIR_HEADER_BYTES);
    } else {
      const writer = this.slab.open(length);
      const moved = writer.length;
      writer.copy(pair, at, length);
      setLink(writer.chunk, moved, MOVED);
      setLink(writer.chunk, place, moved);
      this.garbageBytes += room;
    }
    this.slab.commit();
    return place;
  }

  remove(place: number): void {
    const { chunk, length } = this.slab.open();
    this.garbageBytes += pairLengthAt(chunk, linkAt(chunk, place) || place);
    this.count--;
    setLink(chunk, place, DELETED);
    while (this.head < length && linkAt(chunk, this.head) < HERE) this.head += pairLengthAt(chunk, this.head);
    this.slab.commit();
  }

  /** As with a `Map`, it sees what is added and removed meanwhile. It is good until `settle`. */
  *places(): Generator<number> {
    this.iterators++;
    try {
      for (let place = this.head; place < this.slab.length; ) {
        const { chunk } = this.slab.open();
        const next = place + pairLengthAt(chunk, place);
        if (linkAt(chunk, place) >= HERE) yield place;
        place = next;
      }
    } finally {
      this.iterators = Math.max(0, this.iterators - 1);
    }
  }

  /** Ends the iterations under way. The map is not used again. */
  discard(): void {
    this.slab = new Slab();
  }

  /** To be called when no iterator is in use, such as one that was left unfinished. */
  settle(): void {
    this.iterators = 0;
    this.compactIfWasteful();
  }

  /** Writes the pairs end to end, each with its own contents. */
  write(writer: ByteWriter): void {
    const { chunk, length } = this.slab.open();
    if (this.garbageBytes === 0) writer.copy(chunk, 0, length);
    else for (let place = this.head; place < length; place += pairLengthAt(chunk, place)) this.writePair(writer, place);
  }

  /** Writes nothing for a pair that has been deleted. */
  writePair(writer: ByteWriter, place: number): void {
    const pair = this.pairAt(place);
    if (pair === undefined) return;
    const start = writer.length;
    writer.copy(pair.chunk, pair.at, pairLengthAt(pair.chunk, pair.at));
    setLink(writer.chunk, start, HERE);
  }

  /** Takes what `write` wrote, in place of what it has. */
  load(chunk: Chunk, start: number, length: number, count: number): void {
    this.slab = new Slab();
    this.slab.append(chunk, start, length);
    this.count = count;
    this.garbageBytes = 0;
    this.head = 0;
    this.index = undefined;
    this.layout++;
  }

  private insert(pair: Chunk, at: number): number {
    const place = this.slab.length;
    this.slab.append(pair, at, pairLengthAt(pair, at));
    this.count++;
    const { index } = this;
    if (index === undefined) return place;
    const slot = slotOf(index, this.slab.open().chunk, pair, at);
    if (index[slot] === 0) this.usedSlots++;
    index[slot] = place + 1;
    if (this.usedSlots * 4 > index.length * 3) this.index = undefined;
    return place;
  }

  private indexIfWorthIt(): Int32Array | undefined {
    if (this.index !== undefined || (this.count < INDEX_FROM_PAIRS && this.garbageBytes < 1024)) return this.index;
    if (++this.lookUps < INDEX_FROM_LOOK_UPS) return undefined;
    const { chunk, length } = this.slab.open();
    const index = new Int32Array(2 ** (32 - Math.clz32(this.count * 1.5 + 1)));
    for (let place = this.head; place < length; place += pairLengthAt(chunk, place)) {
      if (linkAt(chunk, place) >= HERE) index[slotOf(index, chunk, chunk, place)] = place + 1;
    }
    this.usedSlots = this.count;
    this.index = index;
    return index;
  }

  private compactIfWasteful(): void {
    if (this.garbageBytes * 2 <= this.slab.length) return;
    const kept = new ByteWriter(this.slab.length - this.garbageBytes + 1);
    this.write(kept);
    this.load(kept.chunk, 0, kept.length, this.count);
  }
}

/** The slot that has the key of a pair, or else the free one where it belongs. */
function slotOf(index: Int32Array, chunk: Chunk, pair: Chunk, at: number): number {
  const mask = index.length - 1;
  for (
    let slot = murmur3(pair, at + PAIR_HEADER_BYTES, pairKeyLengthAt(pair, at), 0) & mask;
    ;
    slot = (slot + 1) & mask
  ) {
    const place = (index[slot] ?? outOfRange()) - 1;
    if (place === -1 || haveSameKey(chunk, place, pair, at)) return slot;
  }
}

function haveSameKey(first: Chunk, firstAt: number, second: Chunk, secondAt: number): boolean {
  const length = pairKeyLengthAt(first, firstAt);
  return (
    length === pairKeyLengthAt(second, secondAt) &&
    haveSameBytes(first, firstAt + PAIR_HEADER_BYTES, second, secondAt + PAIR_HEADER_BYTES, length)
  );
}
