import { broken } from '@sangam/base';
import { type ByteReader, type ByteWriter, type Chunk, type EntryRef, readValue, writeText } from '@sangam/records';
import { TimeHeap } from '@sangam/state';
import { ByteMap, pairLengthAt } from './byte-map.ts';
import type { Expiry } from './expiry.ts';
import { draftKeyBytes, draftPair, keyBytesOf, keyOf, stampOf, valueOfPair } from './map-pair.ts';
import { type NamedState, STATE_BYTES } from './named-state.ts';

const CHANGE_BYTES = 80;
/** With fewer pairs, looking at each for expiry costs less than keeping them in order. */
const HEAP_FROM_PAIRS = 32;

export class StoredMap implements NamedState {
  readonly kind = 'map';
  next: NamedState | undefined = undefined;
  private readonly pairs = new ByteMap();
  private isTracked = false;
  /** The keys that were deleted and set since `track`, if any. New keys are in `set` in the order of the map. */
  private changes: { readonly deleted: Set<string>; readonly set: Set<string> } | undefined = undefined;
  /** Places by the time when they expire, made when a large map is first asked for its size. */
  private expiring: { readonly heap: TimeHeap; readonly layout: number } | undefined = undefined;

  constructor(readonly name: string) {}

  get size(): number {
    return this.pairs.count;
  }

  get isEmpty(): boolean {
    return this.pairs.count === 0;
  }

  get memoryBytes(): number {
    return (
      3 * STATE_BYTES +
      this.pairs.memoryBytes +
      this.changeCount * CHANGE_BYTES +
      (this.expiring?.heap.memoryBytes ?? 0)
    );
  }

  get isChanged(): boolean {
    return !this.isTracked || this.changes !== undefined;
  }

  private get changeCount(): number {
    return this.changes === undefined ? 0 : this.changes.deleted.size + this.changes.set.size;
  }

  /** The pair with a drafted key, unless it has expired. It is good until any map or list is used again. */
  find(key: Chunk, expiry: Expiry): EntryRef | undefined {
    const place = this.pairs.placeOf(key, 0);
    const pair = place === -1 ? undefined : this.pairs.pairAt(place);
    return pair === undefined || expiry.hasExpired(stampOf(pair)) ? undefined : pair;
  }

  set(pair: Chunk, expiry: Expiry): void {
    // A key that has expired goes to the end, whether or not it has been removed yet.
    if (expiry.isActive && this.find(pair, expiry) === undefined) this.delete(pair);
    const place = this.pairs.put(pair, 0);
    const drafted = { chunk: pair, at: 0 };
    this.noteChange()?.set.add(keyBytesOf(drafted));
    const { expiring } = this;
    if (expiring === undefined) return;
    if (expiring.heap.size > 2 * this.size) this.expiring = undefined;
    else expiring.heap.push(expiry.timeOf(stampOf(drafted)), place);
  }

  delete(key: Chunk): void {
    const place = this.pairs.placeOf(key, 0);
    if (place !== -1) this.remove(place);
  }

  /** It sees what is added and removed meanwhile, and is good until `settle`. */
  *entries(expiry: Expiry | undefined): Generator<[unknown, unknown]> {
    for (const place of this.pairs.places()) {
      const pair = this.pairAt(place);
      if (!expiry?.hasExpired(stampOf(pair))) yield [keyOf(pair), valueOfPair(pair)];
    }
  }

  discard(): void {
    this.pairs.discard();
  }

  track(): void {
    this.isTracked = true;
    this.changes = undefined;
  }

  settle(): void {
    this.pairs.settle();
  }

  prune(expiry: Expiry): boolean {
    const { size } = this;
    for (const place of this.pairs.places()) this.removeIfExpired(place, expiry);
    return this.size < size;
  }

  /** As `prune`, for a caller that may come again soon: it costs only what has expired. */
  pruneOften(expiry: Expiry): boolean {
    const { size, pairs } = this;
    if (size < HEAP_FROM_PAIRS) return this.prune(expiry);
    if (this.expiring?.layout !== pairs.layout) {
      this.expiring = { heap: new TimeHeap(), layout: pairs.layout };
      for (const place of pairs.places()) this.expiring.heap.push(expiry.timeOf(stampOf(this.pairAt(place))), place);
    }
    const { heap } = this.expiring;
    for (const now = expiry.now(); heap.earliest <= now; ) this.removeIfExpired(heap.pop(), expiry);
    return this.size < size;
  }

  write(writer: ByteWriter, onlyChanges: boolean): void {
    const changes = onlyChanges ? this.changes : undefined;
    writeText(writer, changes === undefined ? 'pairs' : 'pair changes');
    writeText(writer, this.name);
    if (changes === undefined) {
      writer.uint32(this.size);
      const lengthAt = writer.skip(4);
      this.pairs.write(writer);
      writer.chunk.view.setInt32(lengthAt, writer.length - lengthAt - 4, true);
      return;
    }
    writer.uint32(changes.deleted.size);
    for (const keyBytes of changes.deleted) writer.sizedLatin1(keyBytes);
    writer.uint32(changes.set.size);
    for (const keyBytes of changes.set) this.pairs.writePair(writer, this.pairs.placeOf(draftKeyBytes(keyBytes), 0));
  }

  readPairs(from: ByteReader): this {
    const count = from.int32();
    const length = from.int32();
    this.pairs.load(from.chunk, from.at, length, count);
    from.at += length;
    return this;
  }

  readChanges(from: ByteReader): void {
    for (let deleted = from.int32(); deleted > 0; deleted--) this.delete(draftKeyBytes(from.sizedLatin1()));
    for (let set = from.int32(); set > 0; set--) {
      this.pairs.put(from.chunk, from.at);
      from.at += pairLengthAt(from.chunk, from.at);
    }
  }

  /** The form of the first release: each key and value after its length, and then the stamp. */
  readVersion1(from: ByteReader): this {
    const sized = (): unknown => {
      from.int32();
      return readValue(from);
    };
    for (let count = from.int32(); count > 0; count--) this.pairs.put(draftPair(sized(), sized(), from.float64()), 0);
    return this;
  }

  contents(): unknown {
    return new Map(this.entries(undefined));
  }

  private pairAt(place: number): EntryRef {
    return this.pairs.pairAt(place) ?? broken('a pair that was just found is there');
  }

  private removeIfExpired(place: number, expiry: Expiry): void {
    const pair = this.pairs.pairAt(place);
    if (pair !== undefined && expiry.hasExpired(stampOf(pair))) this.remove(place);
  }

  private remove(place: number): void {
    const changes = this.noteChange();
    if (changes !== undefined) {
      const keyBytes = keyBytesOf(this.pairAt(place));
      changes.set.delete(keyBytes);
      changes.deleted.add(keyBytes);
    }
    this.pairs.remove(place);
  }

  /** Undefined if the map will be written whole, as it is once much of it has changed. */
  private noteChange(): StoredMap['changes'] {
    this.isTracked &&= this.changeCount * 4 <= this.size;
    this.changes = this.isTracked ? (this.changes ?? { deleted: new Set(), set: new Set() }) : undefined;
    return this.changes;
  }
}
