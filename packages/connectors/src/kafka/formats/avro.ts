import type { AvroFormat } from '@sangam/api';
import { broken, describeValue, messageOf, SangamError } from '@sangam/base';
import type { Type } from 'avsc';
import type { RetryContext } from '../../driver/retry.ts';
import { avroReader } from './avro-reader.ts';
import { parseAvroSchemas } from './avro-types.ts';
import type { Decoder, Encoder } from './codec.ts';
import { FRAME_BYTES, frameOf, schemaIdOf } from './framing.ts';
import { type RegisteredSchema, SchemaRegistry } from './schema-registry.ts';

/** Garbage that starts with a zero byte names ever new ids. */
const MAX_UNUSABLE_IDS = 10_000;

/** Reads each message with the schema that it was written with. */
export function avroDecoder(format: AvroFormat, context: RetryContext): Decoder {
  const registry = new SchemaRegistry(format, context);
  const readers = new Map<number, (bytes: Buffer) => unknown>();
  const unusable = new Map<number, string>();

  const learn = (id: number, found: RegisteredSchema | undefined): void => {
    try {
      if (found === undefined) throw new Error('the registry does not have it');
      readers.set(id, avroReader(typeOf(found)));
    } catch (error) {
      unusable.set(id, messageOf(error));
    }
  };
  return {
    isText: false,
    async prepare(messages) {
      if (unusable.size > MAX_UNUSABLE_IDS) unusable.clear();
      for (const id of new Set(messages.map(schemaIdOf))) {
        if (id !== undefined && !readers.has(id) && !unusable.has(id)) learn(id, await registry.byId(id));
      }
    },
    decode(bytes, start, end) {
      const message = bytes.subarray(start, end);
      const id = schemaIdOf(message);
      if (id === undefined) throw new Error('it does not start with a zero byte and a schema id, as framed Avro does');
      const read = readers.get(id);
      if (read === undefined) throw new Error(`it names schema ${id}, but ${unusable.get(id) ?? 'that is of no use'}`);
      try {
        return read(message.subarray(FRAME_BYTES));
      } catch (error) {
        throw new Error(`it is not valid Avro for schema ${id}: ${messageOf(error)}`);
      }
    },
  };
}

function typeOf({ schemaType, texts }: Omit<RegisteredSchema, 'id'>): Type {
  if (schemaType !== 'AVRO') throw new Error(`it is a ${schemaType} schema`);
  try {
    return parseAvroSchemas(texts);
  } catch (error) {
    throw new Error(`it is not a valid Avro schema (${messageOf(error)})`);
  }
}

export async function avroEncoder(format: AvroFormat, topic: string, context: RetryContext): Promise<Encoder> {
  const { schema, subject = `${topic}-value` } = format;
  const registry = new SchemaRegistry(format, context);
  const text = typeof schema === 'object' ? JSON.stringify(schema) : schema;
  const latest = text === undefined ? await registry.latest(subject) : undefined;
  let type: Type;
  try {
    if (text !== undefined) type = typeOf({ schemaType: 'AVRO', texts: [text] });
    else if (latest !== undefined) type = typeOf(latest);
    else throw new Error('the registry has none. Register one, or give the schema option');
  } catch (error) {
    throw new SangamError('SANGAM_CONNECTOR', `avroFormat needs a schema for ${subject}, but ${messageOf(error)}.`);
  }
  const frame = frameOf(latest?.id ?? (await registry.register(subject, text ?? broken('a schema is given or found'))));

  return (record) => {
    if (record === null) return null;
    const value = withBuffers(record);
    type.isValid(value, { noUndeclaredFields: true, errorHook: refuse });
    return Buffer.concat([frame, type.toBuffer(value)]);
  };
}

function refuse(path: string[], value: unknown, type: Type): never {
  const fields: { name: string }[] | undefined = Reflect.get(type, 'fields');
  const extra = fields && Object.keys(Object(value)).find((key) => !fields.some(({ name }) => name === key));
  if (extra !== undefined) throw new Error(`the Avro schema has no field '${[...path, extra].join('.')}'`);
  throw new Error(`${path.join('.') || 'the record'} is ${describeValue(value)}, which does not fit the Avro schema`);
}

/** Records hold bytes as Uint8Array, and avsc takes only Buffer. */
function withBuffers(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, withBuffers);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([name, field]) => [name, withBuffers(field)]));
}
