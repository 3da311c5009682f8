import type { Choice, DatePlaces, Field, KafkaSource, MessageDecoder, PlainSchema, SourceFormat } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import { type FieldReading, jsonAdapter } from '../../formats/field-values.ts';
import { JsonReader } from '../../formats/json-reader.ts';
import { textOf } from '../../formats/utf8.ts';
import type { Decoder } from './codec.ts';
import { schemaIdOf } from './framing.ts';

export interface Expectations extends FieldReading {
  readonly csv: KafkaSource['csv'];
  readonly fields: readonly Field[];
  readonly variants?: readonly Choice[];
  readonly dates?: DatePlaces;
  readonly plainSchema?: PlainSchema | undefined;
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
  if (format === 'json') return adapted(jsonDecoder(expected), expected);
  if (!('messageFormat' in format)) {
    return { isText: false, decode: (bytes, start, end) => decodeBy(format, bytes.subarray(start, end)) };
  }
  if (format.messageFormat === 'avro') {
    return adapted((await import('./avro.ts')).avroDecoder(format, expected.dates, context), expected);
  }
  if (format.messageFormat === 'protobuf') {
    return adapted(await (await import('./protobuf.ts')).protobufDecoder(format, context), expected);
  }
  const { framedDecoder } = await import('./framed-codec.ts');
  const { decode } = jsonDecoder(expected);
  const read = (payload: Buffer): unknown => decode(payload, 0, payload.length);
  return adapted(
    framedDecoder(format, 'JSON', context, () => read),
    expected,
  );
}

function jsonDecoder({ plainSchema }: Expectations): Decoder {
  const json = new JsonReader(plainSchema);
  return {
    isText: true,
    decode(bytes, start, end) {
      if (bytes[start] === 0 && schemaIdOf(bytes.subarray(start, end)) !== undefined) {
        throw new Error(
          "it is not JSON, and starts with a zero byte as a schema registry's messages do. " +
            'Read those with jsonSchemaFormat, avroFormat or protobufFormat',
        );
      }
      return json.byTemplate(bytes, start, end) ?? json.parse(textOf(bytes, start, end));
    },
  };
}

/** These formats give small integers and times as numbers, which the schema may declare as bigints and dates. */
function adapted(decoder: Decoder, expected: Expectations): Decoder {
  const adapt = jsonAdapter(expected.fields, expected, expected.variants);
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
