import type { AvroFormat, DatePlaces } from '@sangam/api';
import { reasonOf } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import { avroReader, isSameType } from './avro-reader.ts';
import { type AvroType, describeType, parseAvroSchema } from './avro-schema.ts';
import { avroWriter } from './avro-writer.ts';
import type { Decoder, Encoder } from './codec.ts';
import { framedDecoder, framedEncoder, loading, schemaTextOf } from './framed-codec.ts';
import { SchemaRegistry, type SchemaTexts } from './schema-registry.ts';
import { warnOnce } from './warn-once.ts';

export function avroDecoder(format: AvroFormat, dates: DatePlaces | undefined, context: RetryContext): Decoder {
  const warn = warnOnce(context.log);
  const onUnnamedUnion = (names: readonly string[]): void => {
    if (format.unions !== undefined) return;
    warn(
      `An Avro union of ${names.join(', ')} is read without saying which of them each value is. ` +
        `Give avroFormat unions: 'named' to read { ${names[0]}: { … } }, or unions: 'plain' to leave it so.`,
    );
  };
  const readerFor = async (writer: AvroType): Promise<AvroType> => {
    const text = schemaTextOf(format.schema);
    if (text === undefined) return writer;
    const texts = await new SchemaRegistry(format, context).withImports(text);
    const reader = loading('its schema option', 'AVRO', () => parseAvroSchema(texts));
    if (isVersionOf(writer, reader)) return reader;
    // One format may serve a sink too, whose schema is of other records than the source's.
    warn(
      `Messages of ${describeType(writer)} are read as they were written, since avroFormat's schema is of ` +
        `${describeType(reader)}. If that is a new name for them, list the old one in its aliases.`,
    );
    return writer;
  };

  return framedDecoder(format, 'AVRO', context, async (schema) => {
    const writer = loading(`schema ${schema.id}`, 'AVRO', () => parseAvroSchema(schema));
    const reader = await readerFor(writer);
    const read = avroReader(writer, { reader, dates, namesUnions: format.unions === 'named', onUnnamedUnion });
    return (payload) => {
      try {
        return read(payload);
      } catch (error) {
        throw new Error(`it cannot be read as Avro of schema ${schema.id}: ${reasonOf(error)}`);
      }
    };
  });
}

function isVersionOf(writer: AvroType, reader: AvroType): boolean {
  const branchesOf = (type: AvroType): readonly AvroType[] => (type.kind === 'union' ? type.branches : [type]);
  const [written, expected] = [branchesOf(writer), branchesOf(reader)];
  if (![...written, ...expected].some(({ kind }) => kind === 'record')) return true;
  return written.some((one) => one.kind === 'record' && expected.some((other) => isSameType(one, other)));
}

export function avroEncoder(format: AvroFormat, subject: string, context: RetryContext): Promise<Encoder> {
  const text = schemaTextOf(format.schema);
  return framedEncoder(format, { schemaType: 'AVRO', text, defaultSubject: subject, writerOf }, context);
}

function writerOf(schema: SchemaTexts): (record: unknown) => Uint8Array[] {
  const write = avroWriter(parseAvroSchema(schema));
  return (record) => [write(record)];
}
