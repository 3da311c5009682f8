import { ByteReader } from './byte-reader.ts';
import { ByteWriter } from './byte-writer.ts';
import { readLatin1 } from './latin1.ts';
import { readValue } from './read-value.ts';
import { writeValue } from './write-value.ts';

/**
 * Encoded values held in a Latin-1 string, end to end. Keyed state keeps its values so: their size is known, the
 * garbage collector need not trace them, and nobody can change them afterwards.
 */
export type Packed = string;

const scratch = new ByteWriter();
const reader = new ByteReader();

export function pack(value: unknown): Packed {
  scratch.clear();
  writeValue(scratch, value);
  return readLatin1(scratch.chunk.bytes, 0, scratch.length);
}

export function unpack(packed: Packed): unknown {
  return readValue(open(packed));
}

export function unpackAll(packed: Packed): unknown[] {
  const values: unknown[] = [];
  for (open(packed); reader.at < packed.length; ) values.push(readValue(reader));
  return values;
}

function open(packed: Packed): ByteReader {
  scratch.clear();
  scratch.latin1(packed);
  return reader.moveTo(scratch.chunk, 0);
}
