// What drivers and the rest of the API take from the connectors' descriptions.
export type { CustomSink, CustomSinkWriter, CustomSource } from './custom.ts';
export type { ElementsSource } from './elements.ts';
export type { FileFormat, FileSink, FileSource } from './file.ts';
export type { KafkaConnection } from './kafka-connection.ts';
export type { AvroFormat, AvroOptions, ProtobufFormat } from './kafka-formats.ts';
export type { KafkaCompression, KafkaSink } from './kafka-sink.ts';
export type { KafkaMessage, KafkaSource, SourceFormat } from './kafka-source.ts';
export { type MySqlSource, mySqlAddress } from './mysql.ts';
export { type PrintSink, printSink } from './print.ts';
export { type Schema, validatorOf } from './schema.ts';
export { type Field, type FieldType, fieldsOf } from './schema-fields.ts';
export { isSecret, type Secret } from './secret.ts';
export type { SocketSource } from './socket.ts';
