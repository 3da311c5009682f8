import type { KafkaSink } from '@sangam/api';
import { describeValue } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import { csvLineWriter } from '../../formats/csv-stringify.ts';
import { stringifyJson } from '../../formats/json-stringify.ts';
import type { Payload } from '../records/batch-builder.ts';
import type { Encoder } from './codec.ts';

export async function encoderOf({ format, csv, topic }: KafkaSink, context: RetryContext): Promise<Encoder> {
  if (format === 'json') return stringifyJson;
  if (format === 'csv') return csvLineWriter(csv.columns, csv);
  if (format === 'text' || format === 'bytes') {
    return (record) => payloadOf(record, `format '${format}' takes strings, bytes or null, and it is`);
  }
  if (!('messageFormat' in format)) {
    return (record) => payloadOf(format.encode(record), 'encode() must return a string, bytes or null, and it gave');
  }
  return format.messageFormat === 'avro'
    ? (await import('./avro.ts')).avroEncoder(format, topic, context)
    : (await import('./protobuf.ts')).protobufEncoder(format);
}

function payloadOf(value: unknown, complaint: string): Payload | null {
  if (typeof value === 'string' || value instanceof Uint8Array || value === null) return value;
  throw new Error(`${complaint} ${describeValue(value)}`);
}
