import { invalidJob, isObject } from '../checks.ts';
import { checkOptions, type OptionRule, required, rules } from './option-rules.ts';
import type { Secret } from './secret.ts';

/** A format of your own, for reading. Whatever it throws makes the message a bad record. */
export interface MessageDecoder<T = unknown> {
  decode(bytes: Buffer): T;
}

/** A format of your own, for writing. Null is a tombstone. */
export interface MessageEncoder<T = unknown> {
  readonly encode: (record: T) => Uint8Array | string | null;
}

export interface AvroOptions {
  /** The address of a Confluent-compatible schema registry. */
  readonly registry: string;
  readonly auth?: { readonly username: string | Secret; readonly password: string | Secret } | undefined;
  /** Writing: the Avro schema, which is registered under the subject. By default the subject's latest is used. */
  readonly schema?: object | string | undefined;
  /** Writing: by default the topic's name and `-value`. */
  readonly subject?: string | undefined;
}

export interface AvroFormat extends AvroOptions {
  readonly messageFormat: 'avro';
}

export interface ProtobufFormat {
  readonly messageFormat: 'protobuf';
  /** The text of a .proto file, or protobufjs's JSON for one. */
  readonly proto: string | object;
  readonly type: string;
}

/** A message type that protobufjs has loaded. */
interface LoadedType {
  readonly fullName: string;
  readonly root: { toJSON(): object };
}

export type BuiltInFormat = 'json' | 'text' | 'csv' | 'bytes' | AvroFormat | ProtobufFormat;

/** Avro in the Confluent framing: each message names its schema by an id in the registry. */
export function avroFormat(options: AvroOptions): AvroFormat {
  checkOptions('avroFormat', options, {
    registry: required({
      wanted: 'an http or https address without a user or password, which go in auth',
      accepts: (value) => typeof value === 'string' && /^https?:\/\/[^@?#]+$/.test(value) && URL.canParse(value),
      confidential: true,
    }),
    auth: rules.any,
    schema: { wanted: 'an Avro schema', accepts: (value) => typeof value === 'string' || Object(value) === value },
    subject: rules.text,
  });
  if (options.auth !== undefined) {
    const credential = required(rules.credential);
    checkOptions('avroFormat: auth', options.auth, { username: credential, password: credential });
  }
  return { messageFormat: 'avro', ...options };
}

/** Protobuf, from the text of a .proto file and a message's name, or from a type that protobufjs has loaded. */
export function protobufFormat(type: LoadedType | { readonly proto: string; readonly type: string }): ProtobufFormat {
  if (isObject(type) && 'root' in type) {
    return { messageFormat: 'protobuf', proto: type.root.toJSON(), type: type.fullName };
  }
  checkOptions('protobufFormat', type, { proto: required(rules.text), type: required(rules.text) });
  return { messageFormat: 'protobuf', ...type };
}

export function formatRule(method: 'decode' | 'encode', names = ['json', 'text', 'csv', 'bytes']): OptionRule {
  return {
    wanted: `${names.map((name) => `'${name}'`).join(', ')}, avroFormat(…), protobufFormat(…) or an object with ${method}()`,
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
