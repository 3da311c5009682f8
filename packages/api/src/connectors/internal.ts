// What drivers and the rest of the API take from the connectors' descriptions. A description itself needs no
// line here: its driver finds it in `SourceSystems` or `SinkSystems`, to which this import brings every entry.
import type {} from './index.ts';

export type { CustomSinkWriter } from './custom.ts';
export { type DatePlaces, datePlacesOf } from './date-places.ts';
export type { FileFormat, FileSink, FileSource } from './file.ts';
export { type S3Address, s3AddressOf } from './file-location.ts';
export { type KafkaConnection, type KafkaTls, parseBrokers } from './kafka-connection.ts';
export type {
  AvroFormat,
  JsonSchemaFormat,
  LocalProtobufFormat,
  MessageDecoder,
  RegistryProtobufFormat,
} from './kafka-formats.ts';
export type { KafkaCompression, KafkaSink } from './kafka-sink.ts';
export type { KafkaMessage, KafkaSource, SourceFormat } from './kafka-source.ts';
export { type PlainField, type PlainSchema, type PlainType, validationOf } from './plain-schema.ts';
export { printSink } from './print.ts';
export type { RegistryOptions, SchemaReference } from './registry-options.ts';
export { type Schema, validatorOf } from './schema.ts';
export { type Choice, type Expectation, type Field, type FieldType, fieldsOf } from './schema-fields.ts';
export { isSecret, type Secret } from './secret.ts';
export { type SqlLogin, type SqlSystem, sqlAddress } from './sql-connection.ts';
export { foldKeyPart } from './sql-key.ts';
export type { SqlSink } from './sql-sink.ts';
export type { SqlSource } from './sql-source.ts';
export { formatTableName, parseTableName, type TableName } from './sql-table-name.ts';
