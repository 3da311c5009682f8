import type { KafkaCompression } from '@sangam/api';
import { writeInt64 } from '../wire/fields.ts';
import { AT, MAGIC, NO_TIME } from './batch.ts';
import { COMPRESSIONS, compressorOf } from './compression.ts';
import { varintSize, writeVarint } from './varint.ts';

const FIRST_CAPACITY_BYTES = 4096;

/** Text is written as UTF-8. */
export type Payload = string | Uint8Array;

export interface Message {
  readonly key: Payload | null;
  readonly value: Payload | null;
  readonly headers: readonly (readonly [name: string, value: Payload])[];
  /** NO_TIME asks for the time of sending. A batch holds only such messages, or none. */
  readonly time: number;
}

function lengthOf(payload: Payload | null): number {
  return payload === null ? -1 : typeof payload === 'string' ? Buffer.byteLength(payload) : payload.length;
}

function fieldSize(length: number): number {
  return varintSize(length) + Math.max(0, length);
}

function writeField(bytes: Buffer, payload: Payload | null, length: number, start: number): number {
  const at = writeVarint(bytes, length, start);
  if (payload === null) return at;
  if (typeof payload === 'string') bytes.write(payload, at);
  else bytes.set(payload, at);
  return at + length;
}

/** Writes messages straight into the bytes of one record batch after another. */
export class BatchBuilder {
  count = 0;
  /** Of the batch so far, before compression. */
  size: number = AT.records;
  private bytes = Buffer.allocUnsafe(FIRST_CAPACITY_BYTES);
  private baseTime = NO_TIME;
  private maxTime = NO_TIME;
  private readonly compress: ((bytes: Buffer) => Buffer) | undefined;

  constructor(private readonly compression: KafkaCompression) {
    this.compress = compressorOf(compression);
  }

  /** Gives the size that the batch has with the message. If that is above the limit, the message is not added. */
  add({ key, value, headers, time }: Message, limitBytes: number): number {
    if (this.count === 0) this.baseTime = this.maxTime = time;
    const timeDelta = time - this.baseTime;
    const keyLength = lengthOf(key);
    const valueLength = lengthOf(value);
    let length = 1 + varintSize(timeDelta) + varintSize(this.count) + varintSize(headers.length);
    length += fieldSize(keyLength) + fieldSize(valueLength);
    for (const [name, header] of headers) length += fieldSize(lengthOf(name)) + fieldSize(lengthOf(header));
    const size = this.size + fieldSize(length);
    if (size > limitBytes) return size;
    if (size > this.bytes.length) this.grow(Math.min(2 * size, limitBytes));

    const { bytes } = this;
    let at = writeVarint(bytes, length, this.size);
    bytes[at++] = 0;
    at = writeVarint(bytes, timeDelta, at);
    at = writeVarint(bytes, this.count++, at);
    at = writeField(bytes, key, keyLength, at);
    at = writeField(bytes, value, valueLength, at);
    at = writeVarint(bytes, headers.length, at);
    for (const [name, header] of headers) {
      at = writeField(bytes, header, lengthOf(header), writeField(bytes, name, lengthOf(name), at));
    }
    if (time > this.maxTime) this.maxTime = time;
    this.size = size;
    return size;
  }

  /** Gives the batch, which needs `stampBatch` before it is sent, and starts the next. It is never larger than `size`. */
  seal(): Buffer {
    const plain = this.bytes.subarray(AT.records, this.size);
    const packed = this.compress?.(plain) ?? plain;
    const isPacked = packed.length < plain.length;
    const batch = Buffer.concat([Buffer.alloc(AT.records), isPacked ? packed : plain]);
    batch.writeInt32BE(batch.length - AT.leaderEpoch, AT.length);
    batch.writeInt32BE(-1, AT.leaderEpoch);
    batch[AT.magic] = MAGIC;
    batch.writeInt16BE(isPacked ? COMPRESSIONS.indexOf(this.compression) : 0, AT.attributes);
    batch.writeInt32BE(this.count - 1, AT.lastOffsetDelta);
    writeInt64(batch, this.baseTime, AT.baseTime);
    writeInt64(batch, this.maxTime, AT.maxTime);
    batch.writeInt32BE(this.count, AT.count);
    // A partition that has gone quiet gives its memory back.
    if (this.bytes.length > Math.max(FIRST_CAPACITY_BYTES, 4 * this.size)) {
      this.bytes = Buffer.allocUnsafe(Math.max(FIRST_CAPACITY_BYTES, this.size));
    }
    this.count = 0;
    this.size = AT.records;
    return batch;
  }

  private grow(capacity: number): void {
    const larger = Buffer.allocUnsafe(capacity);
    this.bytes.copy(larger, 0, 0, this.size);
    this.bytes = larger;
  }
}
