import { crc32c } from '@node-rs/crc32';
import type { KafkaCompression } from '@sangam/api';
import { readInt64, writeInt64 } from '../wire/fields.ts';
import type { ProducerIdentity } from '../wire/write-requests.ts';
import { COMPRESSIONS, decompress } from './compression.ts';
import { VarintReader } from './varint.ts';

/** Where the fields of a record batch's header lie, in message format 2. */
export const AT = {
  baseOffset: 0,
  length: 8,
  leaderEpoch: 12,
  magic: 16,
  crc: 17,
  attributes: 21,
  lastOffsetDelta: 23,
  baseTime: 27,
  maxTime: 35,
  producerId: 43,
  epoch: 51,
  sequence: 53,
  count: 57,
  records: 61,
} as const;

export const MAGIC = 2;
/** As the base time of a batch that waits to be sent, it asks for the time of sending. */
export const NO_TIME = -1;
const COMPRESSION_MASK = 0x07;
const APPEND_TIME = 0x08;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;

/** A record batch as a broker gave it. */
export class StoredBatch {
  readonly baseOffset: number;
  /** Compaction removes records but keeps this. */
  readonly lastOffset: number;
  private readonly attributes: number;

  constructor(readonly bytes: Buffer) {
    this.baseOffset = readInt64(bytes, AT.baseOffset);
    const isReadable = bytes.length >= AT.records && bytes[AT.magic] === MAGIC;
    this.lastOffset = this.baseOffset + (isReadable ? bytes.readUInt32BE(AT.lastOffsetDelta) : 0);
    this.attributes = isReadable ? bytes.readInt16BE(AT.attributes) : 0;
  }

  /** Throws the reason why the batch cannot be read. Nothing below may be trusted before this. */
  verify(): void {
    const { bytes } = this;
    const magic = bytes[AT.magic] ?? MAGIC;
    if (magic !== MAGIC) throw new Error(`it has message format ${magic}, and only format 2 (Kafka 0.11 on) is read`);
    if (bytes.length < AT.records) throw new Error('it is truncated');
    if (crc32c(bytes.subarray(AT.attributes)) !== bytes.readUInt32BE(AT.crc)) throw new Error('it fails its checksum');
  }

  get isTransactional(): boolean {
    return (this.attributes & TRANSACTIONAL) !== 0;
  }

  get isControl(): boolean {
    return (this.attributes & CONTROL) !== 0;
  }

  get producerId(): bigint {
    return this.bytes.readBigInt64BE(AT.producerId);
  }

  /** Of the leader that stored it, or -1. */
  get leaderEpoch(): number {
    return this.bytes.length >= AT.records && this.bytes[AT.magic] === MAGIC
      ? this.bytes.readInt32BE(AT.leaderEpoch)
      : -1;
  }

  /** Undefined for one that Kafka does not define. */
  get compression(): KafkaCompression | undefined {
    return COMPRESSIONS[this.attributes & COMPRESSION_MASK];
  }

  get count(): number {
    return recordCountOf(this.bytes);
  }

  get baseTime(): number {
    return readInt64(this.bytes, AT.baseTime);
  }

  /** The time of all its records, where the topic has the broker set it. */
  get appendTime(): number | undefined {
    return this.attributes & APPEND_TIME ? readInt64(this.bytes, AT.maxTime) : undefined;
  }

  /** How a control batch ends its producer's transaction. Compaction may have left it empty. */
  get outcome(): 'abort' | 'commit' | undefined {
    if (this.count === 0) return undefined;
    const reader = new VarintReader(this.body());
    // The record's length, attributes, time and offset come before its key, which is a version and a type.
    for (let field = 0; field < 4; field++) reader.varint();
    return (['abort', 'commit'] as const)[reader.bytes.readInt16BE(reader.field() + 2)];
  }

  body(): Buffer {
    const { compression } = this;
    if (compression === undefined) throw new Error('it is compressed in an unknown way');
    return decompress(compression, this.bytes.subarray(AT.records));
  }
}

/** The whole batches in fetched bytes. A broker cuts the last one off at the size that was asked for. */
export function splitBatches(bytes: Buffer): StoredBatch[] {
  const batches: StoredBatch[] = [];
  for (let at = 0; at + AT.leaderEpoch <= bytes.length; ) {
    const end = at + AT.leaderEpoch + bytes.readUInt32BE(at + AT.length);
    if (end > bytes.length) break;
    batches.push(new StoredBatch(bytes.subarray(at, end)));
    at = end;
  }
  return batches;
}

export function recordCountOf(batch: Buffer): number {
  return batch.readInt32BE(AT.count);
}

/** Fills in what is known only at the moment of sending. All of it lies in the header, outside the compression. */
export function stampBatch(batch: Buffer, producer: ProducerIdentity, sequence: number, nowMs: number): void {
  if (readInt64(batch, AT.baseTime) === NO_TIME) {
    writeInt64(batch, Math.floor(nowMs), AT.baseTime);
    writeInt64(batch, Math.floor(nowMs), AT.maxTime);
  }
  const compression = batch.readInt16BE(AT.attributes) & COMPRESSION_MASK;
  batch.writeInt16BE(compression | (producer.transactionalId === null ? 0 : TRANSACTIONAL), AT.attributes);
  batch.writeBigInt64BE(producer.producerId, AT.producerId);
  batch.writeInt16BE(producer.epoch, AT.epoch);
  batch.writeInt32BE(sequence, AT.sequence);
  batch.writeUInt32BE(crc32c(batch.subarray(AT.attributes)), AT.crc);
}
