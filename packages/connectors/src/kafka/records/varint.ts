const LONGEST_VARINT_BYTES = 10;

/** Reads the zigzag varints that Kafka's records and Avro are made of. */
export class VarintReader {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  /** Exact up to 2^52 either way. */
  varint(): number {
    const { bytes } = this;
    const first = bytes[this.at++] ?? truncated();
    if (first < 0x80) return (first >>> 1) ^ -(first & 1);
    const second = bytes[this.at++] ?? truncated();
    let half = ((first & 0x7f) >>> 1) | ((second & 0x7f) << 6);
    let more = second >= 0x80;
    for (let width = 2, scale = 1 << 13; more; width++, scale *= 0x80) {
      if (width === LONGEST_VARINT_BYTES) throw new Error('it holds a number that is too long');
      const byte = bytes[this.at++] ?? truncated();
      half += (byte & 0x7f) * scale;
      more = byte >= 0x80;
    }
    return first & 1 ? -half - 1 : half;
  }

  /** Passes over this many bytes, and gives where they start. */
  take(length: number): number {
    const start = this.at;
    if (length < 0 || start + length > this.bytes.length) truncated();
    this.at += length;
    return start;
  }

  /** Passes over a length and its bytes. Gives where they start, or -1 for null. */
  field(): number {
    const length = this.varint();
    return length === -1 ? -1 : this.take(length);
  }
}

function truncated(): never {
  throw new Error('it is truncated');
}

const zigzag = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);

export function varintSize(value: number): number {
  let size = 1;
  for (let rest = zigzag(value); rest >= 0x80; rest /= 0x80) size++;
  return size;
}

/** Gives the position after it. */
export function writeVarint(bytes: Buffer, value: number, start: number): number {
  let at = start;
  let rest = zigzag(value);
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) bytes[at++] = (rest & 0x7f) | 0x80;
  bytes[at] = rest;
  return at + 1;
}
