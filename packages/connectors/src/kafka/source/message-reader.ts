import { isUtf8 } from 'node:buffer';
import type { KafkaMessage, KafkaSource } from '@sangam/api';
import { reasonOf } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import type { DriverContext } from '../../driver/source-driver.ts';
import { checkRecordSize } from '../../formats/limits.ts';
import { decoderOf } from '../formats/decoders.ts';
import type { RecordIndex } from '../records/record-index.ts';
import type { TopicPartition } from '../wire/fields.ts';

/** Decodes the listed records of any partition. */
export interface MessageReader {
  readonly readsTombstones: boolean;
  /** Fetches what `read` will need, for a format that needs anything. */
  readonly prepare: ((index: RecordIndex) => Promise<void>) | undefined;
  read(index: RecordIndex, record: number, from: TopicPartition): unknown;
  raw(index: RecordIndex, record: number): string;
}

export async function messageReaderOf(
  source: KafkaSource,
  time: DriverContext['time'],
  context: RetryContext,
): Promise<MessageReader> {
  const { envelope } = source;
  const plain = { csv: source.csv, fields: [], time, log: context.log };
  const { fields, variants, dates, plainSchema } = source;
  const values = await decoderOf(source.format, { ...plain, fields, variants, dates, plainSchema }, context);
  const keys = await decoderOf(envelope?.keyFormat ?? 'bytes', plain, context);
  const headers = await decoderOf(envelope?.headerFormat ?? 'bytes', plain, context);

  const readValue = (index: RecordIndex, record: number): unknown => {
    const start = index.valueStart(record);
    const end = index.valueEnd(record);
    checkRecordSize(end - start);
    return values.decode(index.body(record), start, end);
  };
  const readPart = (decoder: typeof keys, bytes: Buffer, part: string, option: string): unknown => {
    try {
      checkRecordSize(bytes.length);
      return decoder.decode(bytes, 0, bytes.length);
    } catch (error) {
      throw new Error(`its ${part} cannot be read (${reasonOf(error)}). Set ${option}: 'bytes' to take it as it is`);
    }
  };
  const readEnvelope = (
    index: RecordIndex,
    record: number,
    from: TopicPartition,
  ): KafkaMessage<unknown, unknown, unknown> => {
    const key = index.key(record);
    return {
      value: index.isTombstone(record) ? null : readValue(index, record),
      key: key && readPart(keys, key, 'key', 'keyFormat'),
      headers: Object.fromEntries(
        index
          .headers(record)
          .map(([name, value]) => [name, readPart(headers, value, `header ${name}`, 'headerFormat')]),
      ),
      topic: from.topic,
      partition: from.partition,
      offset: index.offset(record),
      timestamp: index.time(record),
    };
  };
  const prepare = async (index: RecordIndex): Promise<void> => {
    const records = Array.from({ length: index.count }, (_, record) => record);
    await values.prepare?.(records.flatMap((record) => (index.isTombstone(record) ? [] : index.value(record))));
    await keys.prepare?.(records.flatMap((record) => index.key(record) ?? []));
  };

  return {
    readsTombstones: source.tombstones,
    prepare: (values.prepare ?? keys.prepare) && prepare,
    read: envelope ? readEnvelope : readValue,
    raw(index, record) {
      const value = index.value(record);
      const isText = values.isText && isUtf8(value);
      return isText ? value.toString() : `base64:${value.toString('base64')}`;
    },
  };
}
