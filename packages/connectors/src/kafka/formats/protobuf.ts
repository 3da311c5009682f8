import type { LocalProtobufFormat, RegistryProtobufFormat } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import type { Type } from 'protobufjs';
import type { RetryContext } from '../../driver/retry.ts';
import type { Decoder, Encoder } from './codec.ts';
import { framedDecoder, framedEncoder, loading } from './framed-codec.ts';
import { FRAME_BYTES, schemaIdOf } from './framing.ts';
import { indexBytesOf, splitIndexes } from './message-indexes.ts';
import { nameOf, ProtoFile } from './protobuf-file.ts';
import { readMessage, writeMessage } from './protobuf-values.ts';
import { SchemaRegistry, type SchemaTexts } from './schema-registry.ts';
import { warnOnce } from './warn-once.ts';

type ProtobufFormat = LocalProtobufFormat | RegistryProtobufFormat;

function loadLocal(format: LocalProtobufFormat): { file: ProtoFile; type: Type } {
  try {
    const file = ProtoFile.of(format).resolved();
    return { file, type: file.type(format.type) };
  } catch (error) {
    const message = `protobufFormat cannot load the type ${format.type}: ${messageOf(error)}.`;
    throw new SangamError('SANGAM_INVALID_JOB', message);
  }
}

export async function protobufDecoder(format: ProtobufFormat, context: RetryContext): Promise<Decoder> {
  return format.registry === undefined ? localDecoder(format, context) : registryDecoder(format, context);
}

/** No Protobuf message starts with a zero byte, so Confluent's framing can be told. The job's file stands in for the writer's. */
function localDecoder(format: LocalProtobufFormat, { log }: RetryContext): Decoder {
  const { file, type } = loadLocal(format);
  const warn = warnOnce(log);
  const advice = "Give protobufFormat the registry, to go by the writer's own file";
  const unframed = (message: Buffer): Buffer => {
    if (schemaIdOf(message) === undefined) return message;
    const { indexes, body } = splitIndexes(message.subarray(FRAME_BYTES), (path) => file.at(path) !== undefined);
    const written = indexes === undefined ? type : file.at(indexes);
    if (written === type) return body;
    if (written !== undefined) throw new Error(`its index says ${nameOf(written)}, and not ${nameOf(type)}. ${advice}`);
    const place = `message [${indexes?.join(', ')}] of its file, which the proto given does not have`;
    // A file of one message may have been cut out of the writer's, and then says nothing of the order.
    if (file.messages.length > 1) throw new Error(`its index says ${place}. ${advice}`);
    warn(`Messages are read as ${nameOf(type)} unchecked, since the proto given lacks their index. ${advice}.`);
    return body;
  };
  return { isText: false, decode: (bytes, start, end) => readMessage(type, unframed(bytes.subarray(start, end))) };
}

async function registryDecoder(format: RegistryProtobufFormat, context: RetryContext): Promise<Decoder> {
  const texts = format.proto && (await new SchemaRegistry(format, context).withImports(format.proto));
  const load = (own: SchemaTexts): Type => ProtoFile.parse(own).resolved().type(format.type);
  const own = texts ? loading(`the type ${format.type}`, 'PROTOBUF', () => load(texts)) : undefined;
  const name = own?.fullName ?? format.type;
  const warn = warnOnce(context.log);
  let firstName: string | undefined;

  return framedDecoder(format, 'PROTOBUF', context, (schema) => {
    const file = loading(`schema ${schema.id}`, 'PROTOBUF', () => {
      const parsed = ProtoFile.parse(schema);
      return own === undefined ? parsed.resolved() : parsed;
    });
    const wanted = name === undefined ? file.messages[0] : file.find(name);
    const exists = (path: readonly number[]): boolean => file.at(path) !== undefined;
    return (payload) => {
      const { indexes, body } = splitIndexes(payload, exists);
      const written = indexes === undefined ? wanted : file.at(indexes);
      if (written === undefined) {
        throw new Error(`schema ${schema.id} has no message ${indexes ? `[${indexes.join(', ')}]` : format.type}`);
      }
      if (name !== undefined && written !== wanted) {
        throw new Error(`its index says ${nameOf(written)}, and not ${name.replace(/^\./, '')}`);
      }
      firstName ??= written.name;
      if (written.name !== firstName) {
        warn(
          `Messages of ${firstName} and of ${written.name} are read alike. Give protobufFormat a type to take only one.`,
        );
      }
      return readMessage(own ?? written, body);
    };
  });
}

export async function protobufEncoder(
  format: ProtobufFormat,
  subject: string,
  context: RetryContext,
): Promise<Encoder> {
  if (format.registry === undefined) {
    const { type } = loadLocal(format);
    return (record) => (record === null ? null : writeMessage(type, record));
  }
  const writerOf = (schema: SchemaTexts): ((record: unknown) => Uint8Array[]) => {
    const file = ProtoFile.parse(schema).resolved();
    const type = file.type(format.type);
    const indexes = indexBytesOf(file.indexesOf(type));
    return (record) => [indexes, writeMessage(type, record)];
  };
  return framedEncoder(
    format,
    { schemaType: 'PROTOBUF', text: format.proto, defaultSubject: subject, writerOf },
    context,
  );
}
