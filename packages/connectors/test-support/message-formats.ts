import { silentLogger, systemClock } from '@sangam/base';
import { fromKafka, toKafka } from 'sangam';
import { decoderOf } from '../src/kafka/formats/decoders.ts';
import { encodersOf } from '../src/kafka/formats/encoders.ts';

const place = { brokers: 'unused', topic: 'orders' };
const contextOf = (more) => ({ clock: systemClock, log: silentLogger, signal: new AbortController().signal, ...more });

/** Reads messages as a source with these options does, up to its schema. */
export async function readerOf(options, context?) {
  const warnings = [];
  const log = { ...silentLogger, warn: (_, message) => warnings.push(message) };
  const source = fromKafka({ ...place, ...options });
  const decoder = await decoderOf(source.format, source, contextOf({ log, ...context }));
  async function read(message) {
    const bytes = Buffer.from(message);
    await decoder.prepare?.([bytes]);
    return decoder.decode(Buffer.concat([Buffer.from('<'), bytes, Buffer.from('>')]), 1, bytes.length + 1);
  }
  return { read, warnings };
}

export const decode = async (options, message) => (await readerOf(options)).read(message);

export const encode = async (options, record) =>
  (await encodersOf(toKafka({ ...place, ...options }), contextOf({}))).value(record);

/** What a promise rejects with when the message is to blame: a plain Error, and no fault or outage. */
export async function reasonFor(reading) {
  const error = await reading.then(
    (value) => Promise.reject(new Error(`It was read, as ${JSON.stringify(value)}`)),
    (thrown) => thrown,
  );
  if (error.name !== 'Error') throw error;
  return error.message;
}

/** An Avro record. A field is its type, or `{ field: { type, default, aliases } }`. */
export const avroRecord = (name, fields, more = {}) => ({
  type: 'record',
  name,
  fields: Object.entries(fields).map(([field, type]) => ({ name: field, ...(type.field ?? { type }) })),
  ...more,
});
