// The connectors that users get from `sangam`.
export {
  type CustomSinkWriter,
  defineSink,
  defineSource,
  type SinkDefinition,
  type SourceChunk,
  type SourceDefinition,
} from './custom.ts';
export type { Sink, Source } from './description.ts';
export { fromElements } from './elements.ts';
export { type FileFormat, type FromFileOptions, fromFile, type ToFileOptions, toFile } from './file.ts';
export type { KafkaSasl, KafkaTls } from './kafka-connection.ts';
export {
  avroFormat,
  jsonSchemaFormat,
  type MessageDecoder,
  type MessageEncoder,
  protobufFormat,
} from './kafka-formats.ts';
export { type ToKafkaOptions, toKafka } from './kafka-sink.ts';
export { type FromKafkaOptions, fromKafka, type KafkaMessage } from './kafka-source.ts';
export { type FromMySqlOptions, fromMySql, type ToMySqlOptions, toMySql } from './mysql.ts';
export { type FromPostgresOptions, fromPostgres, type ToPostgresOptions, toPostgres } from './postgres.ts';
export type { Schema } from './schema.ts';
export { type Secret, secret } from './secret.ts';
export { type FromSocketOptions, fromSocket } from './socket.ts';
