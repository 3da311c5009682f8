// The public clients. Confluent's is taken by its parts, since its index loads the SDKs of four key services.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const part = (name) => require(`@confluentinc/schemaregistry/dist/${name}.js`);

export function kafkajsClient(host, options?) {
  return new (require('@kafkajs/confluent-schema-registry').SchemaRegistry)({ host }, options);
}

/** `kind` is Avro, Json or Protobuf. It writes by the subject's latest schema. */
export function confluentClient(url, kind, { side = 'VALUE', ...options } = {}) {
  const client = new (part('schemaregistry-client').SchemaRegistryClient)({ baseURLs: [url] });
  const serde = part(`serde/${kind.toLowerCase()}`);
  const settings = () => ({ subjectNameStrategyType: 'TOPIC', ...options });
  const serializer = new serde[`${kind}Serializer`](client, side, { useLatestVersion: true, ...settings() });
  const deserializer = new serde[`${kind}Deserializer`](client, side, settings());
  return {
    write: (topic, record) => serializer.serialize(topic, record),
    read: (topic, message) => deserializer.deserialize(topic, Buffer.from(message)),
  };
}

export const PAYMENTS_PROTO = `syntax = "proto3"; package shop;
  import "google/protobuf/timestamp.proto";
  message Paid { string id = 1; google.protobuf.Timestamp at = 2; }
  enum Reason { NONE = 0; }
  message Refunded { string id = 1; message Note { string id = 1; } }`;

/** Registers `PAYMENTS_PROTO`, and gives Confluent's client for it, which works from descriptors. */
export function paymentsClient(registry, subject) {
  const { createFileRegistry, create, fromJson, toBinary } = require('@bufbuild/protobuf');
  const wkt = require('@bufbuild/protobuf/wkt');
  const id = { name: 'id', number: 1, type: 'TYPE_STRING', label: 'LABEL_OPTIONAL' };
  const at = { ...id, name: 'at', number: 2, type: 'TYPE_MESSAGE', typeName: '.google.protobuf.Timestamp' };
  const file = fromJson(wkt.FileDescriptorProtoSchema, {
    name: 'payments.proto',
    package: 'shop',
    syntax: 'proto3',
    dependency: ['google/protobuf/timestamp.proto'],
    messageType: [
      { name: 'Paid', field: [id, at] },
      { name: 'Refunded', field: [id], nestedType: [{ name: 'Note', field: [id] }] },
    ],
  });
  const serialized = Buffer.from(toBinary(wkt.FileDescriptorProtoSchema, file)).toString('base64');
  const schemaId = registry.add(subject, PAYMENTS_PROTO, { schemaType: 'PROTOBUF', serialized });
  const types = createFileRegistry(file, () => wkt.file_google_protobuf_timestamp);
  const { read, write } = confluentClient(registry.url, 'Protobuf', { registry: types });
  const topic = subject.replace(/-value$/, '');
  return {
    schemaId,
    read: (message) => read(topic, message),
    write: (name, fields) => write(topic, create(types.getMessage(`shop.${name}`), fields)),
  };
}
