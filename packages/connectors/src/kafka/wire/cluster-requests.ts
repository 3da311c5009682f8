import { type Request, THROTTLE_BYTES } from './fields.ts';

export interface Address {
  readonly host: string;
  readonly port: number;
}

export interface VersionRange {
  readonly minVersion: number;
  readonly maxVersion: number;
}

export const apiVersions: Request<Record<number, VersionRange>> = {
  name: 'ApiVersions',
  apiKey: 18,
  version: 0,
  write() {},
  read: (input) =>
    Object.fromEntries(
      input.skip(2).array(() => [input.int16(), { minVersion: input.int16(), maxVersion: input.int16() }]),
    ),
};

export interface TopicMetadata {
  readonly error: number;
  readonly topic: string;
  readonly isInternal: boolean;
  /** The id of each partition's leader, or -1. */
  readonly leaders: readonly number[];
}

export interface Metadata {
  readonly brokers: readonly (Address & { readonly id: number })[];
  readonly controller: number;
  readonly topics: readonly TopicMetadata[];
}

/** Null asks for all topics. It never creates one. */
export function metadata(topics: readonly string[] | null): Request<Metadata> {
  return {
    name: 'Metadata',
    apiKey: 3,
    version: 4,
    write: (out) => out.array(topics, (topic) => out.string(topic)).int8(0),
    read(input) {
      const brokers = input
        .skip(THROTTLE_BYTES)
        .array(() => ({ id: input.int32(), host: input.string(), port: input.int32(), rack: input.string() }));
      const _clusterId = input.string();
      const controller = input.int32();
      const readLeaders = (): number[] =>
        input
          .array(() => ({
            error: input.int16(),
            partition: input.int32(),
            leader: input.int32(),
            replicas: input.array(() => input.int32()),
            inSync: input.array(() => input.int32()),
          }))
          .sort((a, b) => a.partition - b.partition)
          .map(({ leader }) => leader);
      return {
        brokers,
        controller,
        topics: input.array(() => ({
          error: input.int16(),
          topic: input.string(),
          isInternal: input.int8() !== 0,
          leaders: readLeaders(),
        })),
      };
    },
  };
}

export type CoordinatorKind = 'group' | 'transaction';

export function findCoordinator(kind: CoordinatorKind, key: string): Request<Address & { error: number }> {
  return {
    name: 'FindCoordinator',
    apiKey: 10,
    version: 1,
    write: (out) => out.string(key).int8(kind === 'group' ? 0 : 1),
    read: (input) => ({
      error: input.skip(THROTTLE_BYTES).int16(),
      message: input.string(),
      id: input.int32(),
      host: input.string(),
      port: input.int32(),
    }),
  };
}

export interface NewTopic {
  readonly topic: string;
  /** By default, and for the number of replicas, the broker's own setting holds. */
  readonly partitions?: number | undefined;
  readonly config?: Readonly<Record<string, string>>;
}

export function createTopic({
  topic,
  partitions = -1,
  config = {},
}: NewTopic): Request<{ error: number; message: string }> {
  const timeoutMs = 15_000;
  return {
    name: 'CreateTopics',
    apiKey: 19,
    version: 4,
    write(out) {
      out.int32(1).string(topic).int32(partitions).int16(-1).int32(0);
      out.array(Object.entries(config), ([name, value]) => out.string(name).string(value));
      out.int32(timeoutMs).int8(0);
    },
    read: (input) => ({
      topic: input.skip(THROTTLE_BYTES + 4).string(),
      error: input.int16(),
      message: input.string(),
    }),
  };
}

export function describeTopicConfig(topic: string): Request<{ error: number; config: Map<string, string> }> {
  const topicResource = 2;
  return {
    name: 'DescribeConfigs',
    apiKey: 32,
    version: 1,
    write: (out) => out.int32(1).int8(topicResource).string(topic).int32(-1).int8(0),
    read: (input) => ({
      error: input.skip(THROTTLE_BYTES + 4).int16(),
      message: input.string(),
      topic: input.skip(1).string(),
      config: new Map(
        input.array(() => {
          const entry: [string, string] = [input.string(), input.string()];
          // Three flags, and an empty list of synonyms.
          input.skip(3 + 4);
          return entry;
        }),
      ),
    }),
  };
}
