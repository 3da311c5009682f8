import type { KafkaSink } from '@sangam/api';
import { describeValue } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import { csvLineWriter } from '../../formats/csv-stringify.ts';
import { stringifyJson } from '../../formats/json-stringify.ts';
import type { Payload } from '../records/batch-builder.ts';
import type { Encoder, Encoders } from './codec.ts';

export async function encodersOf(sink: KafkaSink, context: RetryContext): Promise<Encoders> {
  const { format, keyFormat, csv, topic } = sink;
  return {
    value: await encoderOf(format, csv, `${topic}-value`, context),
    key: keyFormat && (await encoderOf(keyFormat, csv, `${topic}-key`, context)),
  };
}

async function encoderOf(
  format: KafkaSink['format'],
  csv: KafkaSink['csv'],
  subject: string,
  context: RetryContext,
): Promise<Encoder> {
  if (format === 'json') return stringifyJson;
  if (format === 'csv') return csvLineWriter(csv.columns, csv);
  if (format === 'text' || format === 'bytes') {
    return (record) => payloadOf(record, `format '${format}' takes strings, bytes or null, and it is`);
  }
  if (!('messageFormat' in format)) {
    return (record) => payloadOf(format.encode(record), 'encode() must return a string, bytes or null, and it gave');
  }
  if (format.messageFormat === 'avro') return (await import('./avro.ts')).avroEncoder(format, subject, context);
  if (format.messageFormat === 'json-schema') {
    return (await import('./json-schema-encoder.ts')).jsonSchemaEncoder(format, subject, context);
  }
  return (await import('./protobuf.ts')).protobufEncoder(format, subject, context);
}

function payloadOf(value: unknown, complaint: string): Payload | null {
  if (typeof value === 'string' || value instanceof Uint8Array || value === null) return value;
  throw new Error(`${complaint} ${describeValue(value)}`);
}
