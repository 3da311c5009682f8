import { type Duration, parsePositiveDuration } from '@sangam/base';
import { invalidJob } from '../checks.ts';
import { type DatePlaces, datePlacesOf } from './date-places.ts';
import type { BuiltInSource, Source } from './description.ts';
import {
  connectionOf,
  connectionRules,
  type KafkaConnection,
  type KafkaConnectionOptions,
  topicName,
} from './kafka-connection.ts';
import { type BuiltInFormat, type CsvLayout, csvLayoutOf, formatRule, type MessageDecoder } from './kafka-formats.ts';
import { checkOptions, oneOf, required, rules } from './option-rules.ts';
import { type PlainSchema, validationOf } from './plain-schema.ts';
import { type AnySchema, checkCsvSchema } from './schema.ts';
import { type Choice, type Field, fieldsOf, variantsOf } from './schema-fields.ts';

declare module './description.ts' {
  interface SourceSystems {
    kafka: KafkaSource;
  }
}

export type SourceFormat = BuiltInFormat | MessageDecoder;
type KeyFormat = Exclude<SourceFormat, 'csv'>;
type StartPosition = 'earliest' | 'latest' | 'committed' | Date;

/** A message as `envelope: true` gives it. */
export interface KafkaMessage<Value = unknown, Key = string, Header = string> {
  value: Value;
  key: Key | null;
  /** Of several headers with one name, the last. */
  headers: Record<string, Header>;
  topic: string;
  partition: number;
  offset: number;
  /** In milliseconds since the epoch. */
  timestamp: number;
}

export interface FromKafkaOptions<
  T = unknown,
  Format = SourceFormat,
  Column extends string = string,
  Envelope = boolean,
  Key = KeyFormat,
  Header = 'text' | 'bytes',
  Tombstones = boolean,
> extends KafkaConnectionOptions {
  /** One name, several, or a pattern that is tested against every topic's name. */
  readonly topic: string | readonly string[] | RegExp;
  /** Of the value. `'json'` by default. */
  readonly format?: Format | undefined;
  /** Applies to the value, with or without an envelope. */
  readonly schema?: AnySchema<T> | undefined;
  /** CSV: the names of the cells. By default, the schema's fields in order. */
  readonly columns?: readonly Column[] | undefined;
  /** CSV: a comma by default. */
  readonly delimiter?: string | undefined;
  /** Gives each value with its key, headers, place and time. */
  readonly envelope?: Envelope | undefined;
  /** With an envelope: gives a tombstone as `value: null`, without asking the schema. By default it is skipped. */
  readonly tombstones?: Tombstones | undefined;
  /** With an envelope. `'text'` by default. */
  readonly keyFormat?: Key | undefined;
  /** With an envelope. `'text'` by default. */
  readonly headerFormat?: Header | undefined;
  /** Where a new job starts: `'earliest'` by default. A job with state goes on from its checkpoint. */
  readonly startFrom?: StartPosition | undefined;
  /** Ends the source at the offsets that the topics had when the job first started. */
  readonly stopAt?: 'latest' | undefined;
  /** Each checkpoint's offsets are published under it, for lag monitors and `startFrom: 'committed'`. */
  readonly groupId?: string | undefined;
  /** How often to look for new partitions and topics: `'30s'` by default. */
  readonly discoverEvery?: Duration | undefined;
  /** When retention has deleted records before they were read: `'fail'` (default), or `'skip'` with a warning. */
  readonly onLostRecords?: 'fail' | 'skip' | undefined;
}

export interface KafkaSource extends BuiltInSource<'kafka'> {
  readonly connection: KafkaConnection;
  readonly topics: readonly string[] | RegExp;
  readonly format: SourceFormat;
  readonly csv: CsvLayout;
  readonly plainSchema?: PlainSchema | undefined;
  readonly fields: readonly Field[];
  readonly variants: readonly Choice[];
  readonly dates: DatePlaces;
  readonly envelope: { readonly keyFormat: KeyFormat; readonly headerFormat: 'text' | 'bytes' } | null;
  readonly tombstones: boolean;
  readonly startFrom: StartPosition;
  readonly groupId: string | undefined;
  readonly discoverEveryMs: number;
  readonly onLostRecords: 'fail' | 'skip';
}

type Decoded<Format, Column extends string = string> = Format extends 'text'
  ? string
  : Format extends 'bytes'
    ? Uint8Array
    : Format extends 'csv'
      ? Record<Column, string>
      : Format extends MessageDecoder<infer Value>
        ? Value
        : unknown;

type OrTombstone<Value, Tombstones> = true extends Tombstones ? Value | null : Value;

type KafkaRecord<Value, Envelope, Key, Header> = Envelope extends true
  ? KafkaMessage<Value, KeyFormat extends Key ? string : Decoded<Key>, Decoded<Header>>
  : Value;

const SOURCE_RULES = {
  ...connectionRules,
  topic: required({
    wanted: `${topicName.wanted}; an array of names; or a RegExp`,
    accepts: (value) =>
      value instanceof RegExp || ([value].flat().length > 0 && [value].flat().every(topicName.accepts)),
  }),
  format: formatRule('decode'),
  schema: rules.schema,
  columns: rules.columns,
  delimiter: rules.delimiter,
  envelope: rules.flag,
  tombstones: rules.flag,
  keyFormat: formatRule('decode', ['json', 'text', 'bytes']),
  headerFormat: oneOf('text', 'bytes'),
  startFrom: {
    wanted: "'earliest', 'latest', 'committed' or a valid Date",
    accepts: (value: unknown) =>
      value instanceof Date ? !Number.isNaN(value.getTime()) : oneOf('earliest', 'latest', 'committed').accepts(value),
  },
  stopAt: oneOf('latest'),
  groupId: rules.text,
  discoverEvery: rules.any,
  onLostRecords: oneOf('fail', 'skip'),
};

/** A source of the committed messages of Kafka topics, as their schema gives them. Each partition is a split. */
export function fromKafka<
  T,
  Envelope extends boolean = false,
  Key extends KeyFormat = KeyFormat,
  Header extends 'text' | 'bytes' = 'text',
  Tombstones extends boolean = false,
>(
  options: FromKafkaOptions<T, SourceFormat, string, Envelope, Key, Header, Tombstones> & {
    readonly schema: AnySchema<T>;
  },
): Source<KafkaRecord<OrTombstone<T, NoInfer<Tombstones>>, NoInfer<Envelope>, Key, Header>>;
/** A source of the committed messages of Kafka topics, as their format gives them. Each partition is a split. */
export function fromKafka<
  Format extends SourceFormat = SourceFormat,
  Column extends string = string,
  Envelope extends boolean = false,
  Key extends KeyFormat = KeyFormat,
  Header extends 'text' | 'bytes' = 'text',
  Tombstones extends boolean = false,
>(
  options: FromKafkaOptions<unknown, Format, Column, Envelope, Key, Header, Tombstones>,
): Source<NoInfer<KafkaRecord<OrTombstone<Decoded<Format, Column>, Tombstones>, Envelope, Key, Header>>>;
export function fromKafka(options: FromKafkaOptions): Source<unknown> {
  checkOptions('fromKafka', options, SOURCE_RULES);
  const { topic, schema, envelope, keyFormat, headerFormat, startFrom = 'earliest', groupId } = options;
  if (startFrom === 'committed' && groupId === undefined) {
    throw invalidJob("fromKafka: startFrom 'committed' needs the groupId whose offsets it should read.");
  }
  if (!envelope && (keyFormat ?? headerFormat) !== undefined) {
    throw invalidJob('fromKafka: keyFormat and headerFormat need envelope: true, or keys and headers are not read.');
  }
  const { tombstones = false } = options;
  if (tombstones && !envelope) {
    throw invalidJob('fromKafka: tombstones needs envelope: true, since a tombstone has nothing but its key.');
  }
  const topics = topic instanceof RegExp ? topic : [...new Set([topic].flat())];
  if (options.format === 'csv') checkCsvSchema('fromKafka', schema);
  const fields = fieldsOf(schema);
  const { validate, plainSchema } = validationOf(schema);
  const description: KafkaSource = {
    system: 'kafka',
    label: `Kafka ${topics instanceof RegExp ? topics : topics.join(', ')}`,
    bounded: options.stopAt !== undefined,
    hasOwnTime: true,
    canLoadFirst: true,
    validate:
      envelope && validate
        ? (message: KafkaMessage) =>
            tombstones && message.value === null ? message : { ...message, value: validate(message.value) }
        : validate,
    connection: connectionOf('fromKafka', options),
    topics,
    format: options.format ?? 'json',
    csv: csvLayoutOf(
      'fromKafka',
      options,
      fields.map(({ name }) => name),
    ),
    fields,
    variants: variantsOf(schema),
    plainSchema,
    dates: datePlacesOf(schema),
    envelope: envelope ? { keyFormat: keyFormat ?? 'text', headerFormat: headerFormat ?? 'text' } : null,
    tombstones,
    startFrom,
    groupId,
    discoverEveryMs: parsePositiveDuration(options.discoverEvery ?? '30s', 'fromKafka: discoverEvery'),
    onLostRecords: options.onLostRecords ?? 'fail',
  };
  return description;
}
