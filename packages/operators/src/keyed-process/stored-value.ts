import { ByteReader, ByteWriter, readLatin1, readValue, writeText, writeValue } from '@sangam/records';
import type { Expiry } from './expiry.ts';
import { type NamedState, STAMP_BYTES, STATE_BYTES } from './named-state.ts';

const scratch = new ByteWriter();
const reader = new ByteReader();

/** A value and then its stamp, as a Latin-1 string. A number beside the string would cost a box on the heap. */
export function packItem(value: unknown, stamp: number): string {
  scratch.clear();
  writeValue(scratch, value);
  scratch.float64(stamp);
  return readLatin1(scratch.chunk.bytes, 0, scratch.length);
}

export class StoredValue implements NamedState {
  next: NamedState | undefined = undefined;
  isChanged = true;

  constructor(
    readonly name: string,
    /** Empty once it has expired. */
    private item: string,
  ) {}

  static read(from: ByteReader, name: string): StoredValue {
    return new StoredValue(name, from.latin1(from.int32() + STAMP_BYTES));
  }

  get kind(): 'value' {
    return 'value';
  }

  get isEmpty(): boolean {
    return this.item === '';
  }

  get memoryBytes(): number {
    return STATE_BYTES + this.item.length;
  }

  get(expiry: Expiry): unknown {
    return this.isEmpty || expiry.hasExpired(this.open()) ? undefined : readValue(reader);
  }

  set(item: string): void {
    this.item = item;
    this.isChanged = true;
  }

  track(): void {
    this.isChanged = false;
  }

  prune(expiry: Expiry): boolean {
    if (this.isEmpty || !expiry.hasExpired(this.open())) return false;
    this.set('');
    return true;
  }

  write(writer: ByteWriter): void {
    writeText(writer, 'value');
    writeText(writer, this.name);
    writer.uint32(this.item.length - STAMP_BYTES);
    writer.latin1(this.item);
  }

  contents(): unknown {
    this.open();
    return readValue(reader);
  }

  /** Puts `reader` at the value, and returns the stamp. */
  private open(): number {
    scratch.clear();
    scratch.latin1(this.item);
    reader.moveTo(scratch.chunk, 0);
    return scratch.chunk.view.getFloat64(scratch.length - STAMP_BYTES, true);
  }
}
