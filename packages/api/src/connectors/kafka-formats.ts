import { invalidJob, isObject } from '../checks.ts';
import { checkOptions, type OptionRule, oneOf, required, rules } from './option-rules.ts';
import { checkRegistry, type RegistryOptions, registryRules } from './registry-options.ts';
import { isSchema, propertyOf } from './schema.ts';

/** A format of your own, for reading. Whatever it throws makes the message a bad record. */
export interface MessageDecoder<T = unknown> {
  decode(bytes: Buffer): T;
}

/** A format of your own, for writing. Null is a tombstone. */
export interface MessageEncoder<T = unknown> {
  readonly encode: (record: T) => Uint8Array | string | null;
}

export interface AvroOptions extends RegistryOptions {
  /**
   * Writing: the Avro schema, which is registered under the subject. By default the subject's latest is used.
   * Reading: the reader's schema, to which each message is resolved. By default a message is read as it was written.
   */
  readonly schema?: object | string | undefined;
  /** `'named'` gives a union of several records as `{ Paid: { … } }`. `'plain'` gives the record alone, unwarned. */
  readonly unions?: 'named' | 'plain' | undefined;
}

export interface AvroFormat extends AvroOptions {
  readonly messageFormat: 'avro';
}

export interface JsonSchemaOptions extends RegistryOptions {
  /** Writing: the JSON Schema, which is registered under the subject. By default the subject's latest is used. */
  readonly schema?: object | string | undefined;
}

export interface JsonSchemaFormat extends JsonSchemaOptions {
  readonly messageFormat: 'json-schema';
}

export interface RegistryProtobufOptions extends RegistryOptions {
  /** The text of a .proto file. By default each message is read by its own, and written by the subject's latest. */
  readonly proto?: string | undefined;
  /** The message's name. It may be left out together with `proto`. */
  readonly type?: string | undefined;
}

export interface RegistryProtobufFormat extends RegistryProtobufOptions {
  readonly messageFormat: 'protobuf';
}

export interface LocalProtobufFormat {
  readonly messageFormat: 'protobuf';
  readonly registry?: undefined;
  /** The text of a .proto file, or protobufjs's JSON for several. */
  readonly proto: string | object;
  readonly type: string;
  /** With JSON, which does not tell its files apart: the full names of the outermost messages in the type's file. */
  readonly messages?: readonly string[];
}

/** A message type that protobufjs has loaded. */
interface LoadedType {
  readonly fullName: string;
  readonly root: { toJSON(): object };
}

export type BuiltInFormat =
  'json' | 'text' | 'csv' | 'bytes' | AvroFormat | JsonSchemaFormat | LocalProtobufFormat | RegistryProtobufFormat;

const schemaRule = (wanted: string): OptionRule => ({
  wanted: `${wanted} as an object or as text. A zod schema goes in the source's own schema option`,
  accepts: (value) => typeof value === 'string' || (Object(value) === value && !isValidator(value)),
});

/** What `z.toJSONSchema` gives is a Standard Schema too, but names its draft. */
const isValidator = (value: unknown): boolean => isSchema(value) && propertyOf(value, '$schema') === undefined;

/** Avro in the Confluent framing: each message names its schema by an id in the registry. */
export function avroFormat(options: AvroOptions): AvroFormat {
  const own = { schema: schemaRule('an Avro schema'), unions: oneOf('named', 'plain') };
  checkOptions('avroFormat', options, { ...registryRules, ...own });
  checkRegistry('avroFormat', options, options.schema);
  return { messageFormat: 'avro', ...options };
}

/** JSON in the Confluent framing. What is written is checked against its JSON Schema. */
export function jsonSchemaFormat(options: JsonSchemaOptions): JsonSchemaFormat {
  checkOptions('jsonSchemaFormat', options, { ...registryRules, schema: schemaRule('a JSON Schema') });
  checkRegistry('jsonSchemaFormat', options, options.schema);
  return { messageFormat: 'json-schema', ...options };
}

/** Protobuf in the Confluent framing: each message names its schema in the registry, and its type within that. */
export function protobufFormat(options: RegistryProtobufOptions): RegistryProtobufFormat;
/** Protobuf, from the text of a .proto file and a message's name, or from a type that protobufjs has loaded. */
export function protobufFormat(
  type: LoadedType | { readonly proto: string; readonly type: string },
): LocalProtobufFormat;
export function protobufFormat(
  given: RegistryProtobufOptions | LoadedType | { readonly proto: string; readonly type: string },
): LocalProtobufFormat | RegistryProtobufFormat {
  if (isObject(given) && 'root' in given) {
    const { root, fullName } = given;
    return { messageFormat: 'protobuf', proto: root.toJSON(), type: fullName, messages: messagesBeside(given) };
  }
  const text = required(rules.text);
  if (isObject(given) && 'registry' in given) {
    const type = given.proto === undefined ? rules.text : text;
    checkOptions('protobufFormat', given, { ...registryRules, proto: rules.text, type });
    checkRegistry('protobufFormat', given, given.proto);
    return { messageFormat: 'protobuf', ...given };
  }
  checkOptions('protobufFormat', given, { proto: text, type: text });
  return { messageFormat: 'protobuf', ...given };
}

function messagesBeside(type: unknown): string[] {
  const isMessage = (part: unknown): boolean => propertyOf(part, 'fields') !== undefined;
  const parent = propertyOf(type, 'parent');
  if (isMessage(parent)) return messagesBeside(parent);
  return [propertyOf(parent, 'nestedArray')]
    .flat()
    .filter((part) => isMessage(part) && propertyOf(part, 'filename') === propertyOf(type, 'filename'))
    .map((part) => String(propertyOf(part, 'fullName')));
}

export function formatRule(method: 'decode' | 'encode', names = ['json', 'text', 'csv', 'bytes']): OptionRule {
  return {
    wanted: `${names.map((name) => `'${name}'`).join(', ')}, avroFormat(…), protobufFormat(…), jsonSchemaFormat(…) or an object with ${method}()`,
    accepts: (value) =>
      typeof value === 'string'
        ? names.includes(value)
        : isObject(value) && ('messageFormat' in value || typeof Reflect.get(value, method) === 'function'),
  };
}

export interface CsvLayout {
  readonly columns: readonly string[];
  readonly delimiter: string | undefined;
}

/** Messages have no header line, so CSV needs its columns named. Other formats have none. */
export function csvLayoutOf(
  connector: string,
  options: { readonly format?: unknown; columns?: readonly string[] | undefined; delimiter?: string | undefined },
  schemaColumns: readonly string[] = [],
): CsvLayout {
  const { format, columns, delimiter } = options;
  if (format !== 'csv' && (columns ?? delimiter) !== undefined) {
    throw invalidJob(`${connector}: columns and delimiter apply to CSV only. Remove them, or set format: 'csv'.`);
  }
  if (format === 'csv' && (columns ?? schemaColumns).length === 0) {
    throw invalidJob(`${connector}: format 'csv' needs the option columns, since a message has no header line.`);
  }
  return { columns: columns ?? schemaColumns, delimiter };
}
