const TWO_TO_32 = 2 ** 32;

/** Offsets and times fit a double, so 64-bit fields are read without a bigint. */
export function readInt64(bytes: Buffer, at: number): number {
  return bytes.readInt32BE(at) * TWO_TO_32 + bytes.readUInt32BE(at + 4);
}

export function writeInt64(bytes: Buffer, value: number, at: number): void {
  bytes.writeInt32BE(Math.floor(value / TWO_TO_32), at);
  bytes.writeUInt32BE(value >>> 0, at + 4);
}

/** Builds a request from the protocol's fixed-width fields. */
export class FieldWriter {
  private readonly parts: Buffer[] = [];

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

  string(value: string | null): this {
    if (value === null) return this.int16(-1);
    const bytes = Buffer.from(value);
    this.int16(bytes.length).parts.push(bytes);
    return this;
  }

  bytes(value: Buffer): this {
    this.int32(value.length).parts.push(value);
    return this;
  }

  array<T>(items: readonly T[] | null, write: (item: T) => void): this {
    this.int32(items?.length ?? -1);
    for (const item of items ?? []) write(item);
    return this;
  }

  /** Writes partitions under their topics, in the order given: a fetch serves the first ones first. */
  byTopic<T extends TopicPartition>(items: readonly T[], write: (item: T) => void): this {
    const topics = new Map<string, T[]>();
    for (const item of items) {
      const partitions = topics.get(item.topic);
      if (partitions === undefined) topics.set(item.topic, [item]);
      else partitions.push(item);
    }
    return this.array([...topics], ([topic, partitions]) =>
      this.string(topic).array(partitions, (item) => {
        this.int32(item.partition);
        write(item);
      }),
    );
  }

  finish(): Buffer {
    return Buffer.concat(this.parts);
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
  private at = 0;

  constructor(private readonly buffer: Buffer) {}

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

  /** A null string reads as an empty one, and so do null bytes and arrays. */
  string(): string {
    const start = this.advance(Math.max(0, this.int16()));
    return this.buffer.toString('utf8', start, this.at);
  }

  bytes(): Buffer {
    const start = this.advance(Math.max(0, this.int32()));
    return this.buffer.subarray(start, this.at);
  }

  array<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.int32(); left > 0; left--) items.push(read());
    return items;
  }

  byTopic<T>(read: () => T): (TopicPartition & T)[] {
    return this.array(() => {
      const topic = this.string();
      return this.array(() => ({ topic, partition: this.int32(), ...read() }));
    }).flat();
  }

  skip(bytes: number): this {
    this.advance(bytes);
    return this;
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

/** A request and how to read its answer. Only versions without tagged fields are used; Kafka 2.4 to 4 takes them. */
export interface Request<Response> {
  readonly name: string;
  readonly apiKey: number;
  readonly version: number;
  write(out: FieldWriter): void;
  read(input: FieldReader): Response;
}

/** Most responses begin with a throttle time. A broker enforces it itself, by not reading the connection. */
export const THROTTLE_BYTES = 4;
