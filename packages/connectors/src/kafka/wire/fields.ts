const TWO_TO_32 = 2 ** 32;
const UUID_BYTES = 16;

/** Offsets and times fit a double, so 64-bit fields are read without a bigint. */
export function readInt64(bytes: Buffer, at: number): number {
  return bytes.readInt32BE(at) * TWO_TO_32 + bytes.readUInt32BE(at + 4);
}

export function writeInt64(bytes: Buffer, value: number, at: number): void {
  bytes.writeInt32BE(Math.floor(value / TWO_TO_32), at);
  bytes.writeUInt32BE(value >>> 0, at + 4);
}

/** Builds a request. Flexible versions have lengths of variable width, and tagged fields at the end of each structure. */
export class FieldWriter {
  private readonly parts: Buffer[] = [];

  constructor(private readonly isFlexible = false) {}

  int8(value: number): this {
    return this.fixed(value, 1);
  }

  int16(value: number): this {
    return this.fixed(value, 2);
  }

  int32(value: number): this {
    return this.fixed(value, 4);
  }

  int64(value: number): this {
    return this.int32(Math.floor(value / TWO_TO_32)).int32(value | 0);
  }

  bigint64(value: bigint): this {
    return this.int32(Number(value >> 32n)).int32(Number(BigInt.asIntN(32, value)));
  }

  uuid(value: string | undefined): this {
    this.parts.push(value === undefined ? Buffer.alloc(UUID_BYTES) : Buffer.from(value, 'base64url'));
    return this;
  }

  /** Ends a structure, with no tagged fields. */
  tags(): this {
    return this.isFlexible ? this.int8(0) : this;
  }

  string(value: string | null): this {
    if (value === null) return this.length(-1, 2);
    const bytes = Buffer.from(value);
    this.length(bytes.length, 2).parts.push(bytes);
    return this;
  }

  bytes(value: Buffer): this {
    this.length(value.length, 4).parts.push(value);
    return this;
  }

  array<T>(items: readonly T[] | null, write: (item: T) => void): this {
    this.length(items?.length ?? -1, 4);
    for (const item of items ?? []) write(item);
    return this;
  }

  /** Writes partitions under their topics, in the order given: a fetch serves the first ones first. */
  byTopic<T extends TopicPartition>(
    items: readonly T[],
    write: (item: T) => void,
    writeTopic = (topic: string): unknown => this.string(topic),
  ): this {
    const topics = new Map<string, T[]>();
    for (const item of items) {
      const partitions = topics.get(item.topic);
      if (partitions === undefined) topics.set(item.topic, [item]);
      else partitions.push(item);
    }
    return this.array([...topics], ([topic, partitions]) => {
      writeTopic(topic);
      this.array(partitions, (item) => {
        this.int32(item.partition);
        write(item);
        this.tags();
      }).tags();
    });
  }

  finish(): Buffer {
    return Buffer.concat(this.parts);
  }

  private length(length: number, width: number): this {
    if (!this.isFlexible) return this.fixed(length, width);
    const bytes: number[] = [];
    let left = length + 1;
    for (; left >= 0x80; left >>>= 7) bytes.push((left & 0x7f) | 0x80);
    this.parts.push(Buffer.from([...bytes, left]));
    return this;
  }

  private fixed(value: number, width: number): this {
    const bytes = Buffer.allocUnsafe(width);
    bytes.writeIntBE(value, 0, width);
    this.parts.push(bytes);
    return this;
  }
}

/** Reads a response. Throws a RangeError where it is truncated. */
export class FieldReader {
  /** For how long the broker wants no further request on this connection. */
  throttleMs = 0;
  private at = 0;

  constructor(
    private readonly buffer: Buffer,
    private readonly isFlexible = false,
  ) {}

  throttle(): this {
    this.throttleMs = Math.max(0, this.int32());
    return this;
  }

  int8(): number {
    return this.buffer.readInt8(this.advance(1));
  }

  int16(): number {
    return this.buffer.readInt16BE(this.advance(2));
  }

  int32(): number {
    return this.buffer.readInt32BE(this.advance(4));
  }

  int64(): number {
    return readInt64(this.buffer, this.advance(8));
  }

  /** For producer ids, which may use all 64 bits. */
  bigint64(): bigint {
    return this.buffer.readBigInt64BE(this.advance(8));
  }

  /** As Kafka's tools write it. All zeros mean none. */
  uuid(): string | undefined {
    const bytes = this.buffer.subarray(this.advance(UUID_BYTES), this.at);
    return bytes.some((byte) => byte !== 0) ? bytes.toString('base64url') : undefined;
  }

  /** Skips the tagged fields at the end of a structure. */
  tags(): this {
    for (let left = this.isFlexible ? this.varint() : 0; left > 0; left--) {
      this.varint();
      this.advance(this.varint());
    }
    return this;
  }

  /** Like `array`, for items that are structures. */
  structures<T>(read: () => T): T[] {
    return this.array(() => {
      const item = read();
      this.tags();
      return item;
    });
  }

  /** A null string reads as an empty one, and so do null bytes and arrays. */
  string(): string {
    const start = this.advance(this.length(2));
    return this.buffer.toString('utf8', start, this.at);
  }

  bytes(): Buffer {
    const start = this.advance(this.length(4));
    return this.buffer.subarray(start, this.at);
  }

  array<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.length(4); left > 0; left--) items.push(read());
    return items;
  }

  byTopic<T>(read: () => T, readTopic = (): string => this.string()): (TopicPartition & T)[] {
    return this.structures(() => {
      const topic = readTopic();
      return this.structures(() => ({ topic, partition: this.int32(), ...read() }));
    }).flat();
  }

  skip(bytes: number): this {
    this.advance(bytes);
    return this;
  }

  private length(width: 2 | 4): number {
    return Math.max(0, this.isFlexible ? this.varint() - 1 : width === 2 ? this.int16() : this.int32());
  }

  private varint(): number {
    for (let value = 0, scale = 1; ; scale *= 0x80) {
      const byte = this.int8();
      value += (byte & 0x7f) * scale;
      if (byte >= 0) return value;
    }
  }

  private advance(bytes: number): number {
    if (this.at + bytes > this.buffer.length) throw new RangeError('the response is truncated');
    this.at += bytes;
    return this.at - bytes;
  }
}

export interface TopicPartition {
  readonly topic: string;
  readonly partition: number;
}

/** As Kafka's own tools write it: `orders-3`. */
export function partitionId({ topic, partition }: TopicPartition): string {
  return `${topic}-${partition}`;
}

export function describePartition({ topic, partition }: TopicPartition): string {
  return `topic ${topic}, partition ${partition}`;
}

/** A request and how to read its answer, in the highest of its versions that the broker takes. */
export interface Request<Response> {
  readonly name: string;
  readonly apiKey: number;
  readonly versions: readonly [lowest: number, highest: number];
  readonly flexibleFrom?: number;
  /** What to do about a broker that takes none of the versions. */
  readonly withoutIt?: string;
  write(out: FieldWriter, version: number): void;
  read(input: FieldReader, version: number): Response;
}
