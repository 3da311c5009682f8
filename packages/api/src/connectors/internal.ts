// What drivers and the rest of the API take from the connectors' descriptions.
export type { CustomSink, CustomSinkWriter, CustomSource } from './custom.ts';
export type { ElementsSource } from './elements.ts';
export type { FileFormat, FileSink, FileSource } from './file.ts';
export { type MySqlSource, mySqlAddress } from './mysql.ts';
export { type PrintSink, printSink } from './print.ts';
export { type Schema, validatorOf } from './schema.ts';
export { type Field, type FieldType, fieldsOf } from './schema-fields.ts';
export { isSecret, type Secret } from './secret.ts';
export type { SocketSource } from './socket.ts';
