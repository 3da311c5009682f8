import { type Duration, parsePositiveDuration } from '@sangam/base';
import { invalidJob } from '../checks.ts';
import type { UserFunction } from '../user-function.ts';
import type { BuiltInSink, Sink, SinkDescription } from './description.ts';
import {
  connectionOf,
  connectionRules,
  type KafkaConnection,
  type KafkaConnectionOptions,
  topicName,
} from './kafka-connection.ts';
import { type BuiltInFormat, type CsvLayout, csvLayoutOf, formatRule, type MessageEncoder } from './kafka-formats.ts';
import { checkOptions, oneOf, required, rules, wholeNumber } from './option-rules.ts';

declare module './description.ts' {
  interface SinkSystems {
    kafka: KafkaSink;
  }
}

export type KafkaCompression = 'none' | 'gzip' | 'snappy' | 'lz4' | 'zstd';
export type SinkFormat = BuiltInFormat | { readonly encode: UserFunction<[record: unknown]> };

/** A key or a header's value. Numbers and booleans are written as text; null and undefined mean none. */
type Label = string | number | bigint | boolean | Uint8Array | null | undefined;

type FormatFor<T> =
  | Exclude<BuiltInFormat, 'text' | 'bytes'>
  | ([T] extends [string | null] ? 'text' : never)
  | ([T] extends [Uint8Array | null] ? 'bytes' : never)
  | MessageEncoder<T>;

export interface ToKafkaOptions<T = unknown, Value = T, Key = Label> extends KafkaConnectionOptions {
  readonly topic: string;
  /** Messages with one key go to one partition: the one that the Java client would choose. */
  readonly key?: ((record: T) => Key | null | undefined) | undefined;
  /** How `key`'s result is written: in any format but CSV. By default bytes are as they are, and the rest is text. */
  readonly keyFormat?: Exclude<FormatFor<NoInfer<Key>>, 'csv'> | undefined;
  /** Chooses what is written, in place of the whole record. `null` writes a tombstone under the key. */
  readonly value?: ((record: T) => Value | null) | undefined;
  readonly headers?: ((record: T) => Readonly<Record<string, Label>> | null | undefined) | undefined;
  /** Of the value. `'json'` by default. */
  readonly format?: FormatFor<NoInfer<Value>> | undefined;
  /** CSV: the fields to write, in order. */
  readonly columns?: readonly string[] | undefined;
  /** CSV: a comma by default. */
  readonly delimiter?: string | undefined;
  /** CSV: false writes text such as `=1+1` as it is, although a spreadsheet would run it. */
  readonly escapeFormulas?: boolean | undefined;
  /** `'exactly-once'` (default) shows output at each checkpoint. `'at-least-once'` shows it at once. */
  readonly delivery?: SinkDescription['delivery'] | undefined;
  /** What time messages carry: that of sending (default), or the record's event time. */
  readonly timestamp?: 'send' | 'event' | undefined;
  /** `'none'` by default. Writing zstd needs Node 22.15 or later. */
  readonly compression?: KafkaCompression | undefined;
  /** How many partitions the topic gets if it has to be created. By default the broker decides. */
  readonly partitions?: number | undefined;
  /** For a record that the broker refuses by a limit that could not be seen: `'fail'` (default), or `'skip'` with a warning. */
  readonly onRefusedRecord?: 'fail' | 'skip' | undefined;
  /** Exactly-once: how every transactional id begins. `'sangam'` by default. */
  readonly transactionalIdPrefix?: string | undefined;
  /** Exactly-once: the longest that a crashed writer can hold up readers. `'1m'` by default. */
  readonly transactionTimeout?: Duration | undefined;
  /** Exactly-once: the compacted topic that records what has been committed. `'sangam-markers'` by default. */
  readonly markerTopic?: string | undefined;
}

export interface KafkaSink extends BuiltInSink<'kafka'> {
  readonly connection: KafkaConnection;
  readonly topic: string;
  readonly key: UserFunction<[record: unknown]> | undefined;
  readonly keyFormat: SinkFormat | undefined;
  readonly value: UserFunction<[record: unknown]> | undefined;
  readonly headers: UserFunction<[record: unknown]> | undefined;
  readonly format: SinkFormat;
  readonly csv: CsvLayout & { readonly escapeFormulas: boolean | undefined };
  readonly timestamp: 'send' | 'event';
  readonly compression: KafkaCompression;
  readonly partitions: number | undefined;
  readonly onRefusedRecord: 'fail' | 'skip' | undefined;
  readonly transactionalIdPrefix: string;
  readonly transactionTimeoutMs: number;
  readonly markerTopic: string;
}

const SINK_RULES = {
  ...connectionRules,
  topic: required(topicName),
  key: rules.function,
  keyFormat: formatRule('encode', ['json', 'text', 'bytes']),
  value: rules.function,
  headers: rules.function,
  format: formatRule('encode'),
  columns: rules.columns,
  delimiter: rules.delimiter,
  escapeFormulas: rules.flag,
  delivery: oneOf('exactly-once', 'at-least-once'),
  timestamp: oneOf('send', 'event'),
  compression: oneOf('none', 'gzip', 'snappy', 'lz4', 'zstd'),
  partitions: wholeNumber(1, 10_000),
  onRefusedRecord: oneOf('fail', 'skip'),
  transactionalIdPrefix: rules.text,
  transactionTimeout: rules.any,
  markerTopic: topicName,
};

/** Writes each record, or what `value` chooses of it, as a message to a Kafka topic, with a key in `keyFormat`. */
export function toKafka<T, Key, Value = T>(
  options: ToKafkaOptions<T, Value, Key> & { readonly key: unknown; readonly keyFormat: NonNullable<unknown> },
): Sink<T>;
/** Writes what `value` chooses of each record as a message to a Kafka topic, or a tombstone. */
export function toKafka<T, Value = never>(options: ToKafkaOptions<T, Value> & { readonly value: unknown }): Sink<T>;
/** Writes each record as a message to a Kafka topic, which is created if it is missing and the broker allows. */
export function toKafka<T>(options: ToKafkaOptions<T>): Sink<T>;
export function toKafka<T, Value, Key>(options: ToKafkaOptions<T, Value, Key>): Sink<T> {
  checkOptions('toKafka', options, SINK_RULES);
  const { topic, markerTopic = 'sangam-markers' } = options;
  if (topic === markerTopic) throw invalidJob(`toKafka: ${topic} is the markerTopic. Write results to another topic.`);
  if (options.keyFormat !== undefined && options.key === undefined) {
    throw invalidJob('toKafka: keyFormat needs the key option, which says what the key is.');
  }
  const description: KafkaSink = {
    system: 'kafka',
    label: `Kafka ${topic}`,
    delivery: options.delivery ?? 'exactly-once',
    connection: connectionOf('toKafka', options),
    topic,
    key: options.key,
    keyFormat: options.keyFormat,
    value: options.value,
    headers: options.headers,
    format: options.format ?? 'json',
    csv: { ...csvLayoutOf('toKafka', options), escapeFormulas: options.escapeFormulas },
    timestamp: options.timestamp ?? 'send',
    compression: options.compression ?? 'none',
    partitions: options.partitions,
    onRefusedRecord: options.onRefusedRecord,
    transactionalIdPrefix: options.transactionalIdPrefix ?? 'sangam',
    transactionTimeoutMs: parsePositiveDuration(options.transactionTimeout ?? '1m', 'toKafka: transactionTimeout'),
    markerTopic,
  };
  return description;
}
