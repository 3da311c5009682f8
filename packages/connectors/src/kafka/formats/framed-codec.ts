// What the three formats of a schema registry share: finding schemas, and the frame that names them.
import type { RegistryOptions } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import type { Decoder, Encoder } from './codec.ts';
import { FRAME_BYTES, frameOf, schemaIdOf } from './framing.ts';
import { type RegisteredSchema, SchemaRegistry, type SchemaTexts, type SchemaType } from './schema-registry.ts';

/** Garbage that starts with a zero byte names ever new ids. */
const MAX_MISSING_IDS = 10_000;
/** One node of a registry may learn of a schema after another, so an id does not stay missing for good. */
const ASK_AGAIN_MS = 5000;
const FORMAT_NAMES = new Map([
  ['AVRO', 'avroFormat'],
  ['PROTOBUF', 'protobufFormat'],
  ['JSON', 'jsonSchemaFormat'],
]);

/** Takes what follows the frame. It throws the reason why that is bad. */
export type ReadPayload = (payload: Buffer) => unknown;

/** Reads each message by the schema that it was written with. `readerOf` is called once for each schema. */
export function framedDecoder(
  options: RegistryOptions,
  schemaType: SchemaType,
  context: RetryContext,
  readerOf: (schema: RegisteredSchema) => ReadPayload | Promise<ReadPayload>,
): Decoder {
  const registry = new SchemaRegistry(options, context);
  const readers = new Map<number, ReadPayload>();
  const missingSinceMs = new Map<number, number>();

  const learn = async (id: number): Promise<void> => {
    const schema = await registry.byId(id);
    if (schema === undefined) {
      if (missingSinceMs.size >= MAX_MISSING_IDS) missingSinceMs.clear();
      missingSinceMs.set(id, context.clock.elapsedMs());
    } else if (schema.schemaType === schemaType) readers.set(id, await readerOf(schema));
    else {
      readers.set(id, () => {
        throw new Error(`it names schema ${id}, but ${otherType(schema)}`);
      });
    }
  };
  const isSettled = (id: number): boolean =>
    readers.has(id) || context.clock.elapsedMs() - (missingSinceMs.get(id) ?? Number.NEGATIVE_INFINITY) < ASK_AGAIN_MS;

  // Partitions prepare side by side, and mostly for the same schemas.
  const underWay = new Map<number, Promise<void>>();
  return {
    isText: false,
    async prepare(messages) {
      for (const id of new Set(messages.map(schemaIdOf))) {
        if (id === undefined || isSettled(id)) continue;
        const learning = underWay.get(id) ?? learn(id).finally(() => underWay.delete(id));
        underWay.set(id, learning);
        await learning;
      }
    },
    decode(bytes, start, end) {
      const message = bytes.subarray(start, end);
      const id = schemaIdOf(message);
      if (id === undefined) {
        throw new Error("it does not start with a zero byte and a schema id, as a schema registry's messages do");
      }
      const read = readers.get(id);
      if (read === undefined) throw new Error(`it names schema ${id}, but the registry does not have it`);
      return read(message.subarray(FRAME_BYTES));
    },
  };
}

export interface Writing {
  readonly schemaType: SchemaType;
  /** The format's own schema. Without one, the subject's latest is used. */
  readonly text: string | undefined;
  readonly defaultSubject: string;
  /** Gives a function that makes the parts of a payload, or throws the reason why a record does not fit. */
  writerOf(schema: SchemaTexts): (record: unknown) => Uint8Array[];
}

export async function framedEncoder(
  options: RegistryOptions,
  writing: Writing,
  context: RetryContext,
): Promise<Encoder> {
  const { schemaType, text, writerOf } = writing;
  const subject = options.subject ?? writing.defaultSubject;
  const registry = new SchemaRegistry(options, context);
  const schema = text === undefined ? await latestOf(registry, subject, schemaType) : await registry.withImports(text);
  // Before it is registered, so that a mistake leaves nothing behind.
  const write = loading(`the schema for ${subject}`, schemaType, () => writerOf(schema));
  const frame = frameOf(isRegistered(schema) ? schema.id : await registry.idOf(subject, schemaType, schema.text));
  return (record) => (record === null ? null : Buffer.concat([frame, ...write(record)]));
}

/** A schema that cannot be loaded ends the job. Its messages are not bad for that, and none may be skipped. */
export function loading<T>(what: string, schemaType: SchemaType, load: () => T): T {
  try {
    return load();
  } catch (cause) {
    const message = `${FORMAT_NAMES.get(schemaType)} cannot load ${what}: ${messageOf(cause)}.`;
    throw new SangamError('SANGAM_CONNECTOR', message, { cause });
  }
}

export function schemaTextOf(schema: object | string | undefined): string | undefined {
  return typeof schema === 'object' ? JSON.stringify(schema) : schema;
}

async function latestOf(registry: SchemaRegistry, subject: string, schemaType: SchemaType): Promise<RegisteredSchema> {
  const latest = await registry.latest(subject);
  if (latest?.schemaType === schemaType) return latest;
  const obstacle = latest ? otherType(latest) : 'the registry has none. Register one, or give the format its own';
  const message = `${FORMAT_NAMES.get(schemaType)} needs a schema for ${subject}, but ${obstacle}.`;
  throw new SangamError('SANGAM_CONNECTOR', message);
}

function isRegistered(schema: SchemaTexts): schema is RegisteredSchema {
  return 'id' in schema;
}

function otherType({ schemaType }: RegisteredSchema): string {
  return `that is of the type ${schemaType}, which needs ${FORMAT_NAMES.get(schemaType) ?? 'a format of your own'}`;
}
