import type { Field, KafkaSource, MessageDecoder, SourceFormat } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import { type FieldReading, jsonAdapter } from '../../formats/field-values.ts';
import { JsonReader } from '../../formats/json-reader.ts';
import { textOf } from '../../formats/utf8.ts';
import type { Decoder } from './codec.ts';

export interface Expectations extends FieldReading {
  readonly csv: KafkaSource['csv'];
  readonly fields: readonly Field[];
}

export async function decoderOf(format: SourceFormat, expected: Expectations, context: RetryContext): Promise<Decoder> {
  if (format === 'text') return { isText: true, decode: textOf };
  if (format === 'bytes') {
    return { isText: false, decode: (bytes, start, end) => new Uint8Array(bytes.subarray(start, end)) };
  }
  if (format === 'csv') {
    const { csvLineParser } = await import('../../formats/csv-parse.ts');
    const parse = csvLineParser({ ...expected, ...expected.csv });
    return { isText: true, decode: (bytes, start, end) => parse(textOf(bytes, start, end)) };
  }
  if (format === 'json') {
    const json = new JsonReader();
    const decode: Decoder['decode'] = (bytes, start, end) =>
      json.byTemplate(bytes, start, end) ?? json.parse(textOf(bytes, start, end));
    return adapted({ isText: true, decode }, expected);
  }
  if (!('messageFormat' in format)) {
    return { isText: false, decode: (bytes, start, end) => decodeBy(format, bytes.subarray(start, end)) };
  }
  return format.messageFormat === 'avro'
    ? adapted((await import('./avro.ts')).avroDecoder(format, context), expected)
    : adapted((await import('./protobuf.ts')).protobufDecoder(format), expected);
}

/** These formats give small integers and times as numbers, which the schema may declare as bigints and dates. */
function adapted(decoder: Decoder, expected: Expectations): Decoder {
  const adapt = jsonAdapter(expected.fields, expected);
  return adapt === null
    ? decoder
    : { ...decoder, decode: (bytes, start, end) => adapt(decoder.decode(bytes, start, end)) };
}

function decodeBy(format: MessageDecoder, message: Buffer): unknown {
  let value: unknown;
  try {
    value = format.decode(message);
  } catch (error) {
    // Without its class and cause, so that whatever the user's code throws makes a bad record.
    throw new Error(messageOf(error));
  }
  if (!(value instanceof Promise)) return value;
  value.catch(() => {});
  throw new SangamError('SANGAM_INVALID_JOB', "The format's decode() returned a promise, but it must be synchronous.");
}
