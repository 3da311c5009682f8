import { broken } from '@sangam/base';
import { ByteReader, type ByteWriter, valueStartAt } from '@sangam/records';
import { type Chain, isPatch } from './chain.ts';

/** How a table's values are stored. */
export interface CellFormat<Value> {
  write(writer: ByteWriter, value: Value): void;
  read(reader: ByteReader): Value;
  memoryBytesOf(value: Value): number;
  /** Reads the parts of a value that most records need, to bring them into the processor's cache. Any number will do. */
  touch?(value: Value): number;
  /** For values that may grow large, so that a small change costs a small write. */
  readonly patches?: PatchFormat<Value>;
}

export interface PatchFormat<Value> {
  /** Called when a large value has been written or read. It notes its changes from here on, and forgets earlier ones. */
  track(value: Value): void;
  /** Writes the changes since `track`, or returns false if they are not known. */
  write(writer: ByteWriter, value: Value): boolean;
  apply(reader: ByteReader, value: Value): void;
}

const reader = new ByteReader();

/** The value that a key's chain adds up to. */
export function readChain<Value>(format: CellFormat<Value>, chain: Chain): Value | undefined {
  let value: Value | undefined;
  for (const { chunk, at } of chain) {
    reader.moveTo(chunk, valueStartAt(chunk, at));
    if (!isPatch(chunk, at)) value = format.read(reader);
    else
      (format.patches ?? broken('only a format with patches has any')).apply(
        reader,
        value ?? broken('a patch follows a value'),
      );
  }
  return value;
}
