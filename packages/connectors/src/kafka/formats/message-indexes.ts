// In Confluent's framing for Protobuf, the id is followed by the path to the message's type within its file: a count and
// that many indexes, as zigzag varints. The first message, [0], is a lone zero. The kafkajs client writes no path.
import { VarintReader, varintSize, writeVarint } from '../records/varint.ts';

/** Field numbers start at 1, so a message starts with a byte of at least this. */
const LOWEST_TAG = 8;

export interface IndexedMessage {
  /** Undefined if the writer left them out. */
  readonly indexes: readonly number[] | undefined;
  readonly body: Buffer;
}

/** A count of four or more looks like a field's tag, and is taken for a count only if the path that follows `exists`. */
export function splitIndexes(payload: Buffer, exists: (indexes: readonly number[]) => boolean): IndexedMessage {
  const [first = LOWEST_TAG] = payload;
  const reader = new VarintReader(payload);
  if (first < LOWEST_TAG) {
    const count = reader.varint();
    const indexes = count === 0 ? [0] : Array.from({ length: count }, () => reader.varint());
    if (count < 0 || indexes.some((index) => index < 0)) throw new Error('its message indexes are negative');
    return { indexes, body: payload.subarray(reader.at) };
  }
  const indexes: number[] = [];
  const count = first % 2 === 0 ? first / 2 : 0;
  // Two bytes hold any index that a file can have, and reading no longer ones cannot fail.
  const hasIndex = (): boolean => (payload[reader.at] ?? 0x80) < 0x80 || (payload[reader.at + 1] ?? 0x80) < 0x80;
  for (reader.at = 1; indexes.length < count && hasIndex(); ) {
    indexes.push(reader.varint());
    if (!exists(indexes)) break;
    if (indexes.length === count) return { indexes, body: payload.subarray(reader.at) };
  }
  return { indexes: undefined, body: payload };
}

export function indexBytesOf(indexes: readonly number[]): Buffer {
  const numbers = indexes.length === 1 && indexes[0] === 0 ? [0] : [indexes.length, ...indexes];
  const bytes = Buffer.alloc(numbers.reduce((size, number) => size + varintSize(number), 0));
  numbers.reduce((at, number) => writeVarint(bytes, number, at), 0);
  return bytes;
}
