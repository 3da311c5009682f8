import type { Request } from './fields.ts';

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
  versions: [0, 0],
  write() {},
  read: (input) =>
    Object.fromEntries(
      input.skip(2).array(() => [input.int16(), { minVersion: input.int16(), maxVersion: input.int16() }]),
    ),
};

export interface PartitionMetadata {
  /** A broker's id, or -1. */
  readonly leader: number;
  /** Rises with each new leader. -1 where the broker does not tell. */
  readonly leaderEpoch: number;
}

export interface TopicMetadata {
  readonly error: number;
  readonly topic: string;
  /** Differs for a topic that is created anew under its old name. Brokers tell it from Kafka 2.8 on. */
  readonly topicId: string | undefined;
  readonly isInternal: boolean;
  readonly partitions: readonly PartitionMetadata[];
}

export interface Metadata {
  readonly brokers: readonly (Address & { readonly id: number })[];
  readonly controller: number;
  readonly topics: readonly TopicMetadata[];
}

/** Null asks for all topics. It never creates one, which versions below 4 cannot promise. */
export function metadata(topics: readonly string[] | null): Request<Metadata> {
  return {
    name: 'Metadata',
    apiKey: 3,
    versions: [4, 10],
    flexibleFrom: 9,
    write(out, version) {
      out.array(topics, (topic) => (version >= 10 ? out.uuid(undefined) : out).string(topic).tags()).int8(0);
      // Neither the cluster's nor the topics' permitted operations are wanted.
      if (version >= 8) out.int8(0).int8(0);
    },
    read(input, version) {
      const brokers = input
        .throttle()
        .structures(() => ({ id: input.int32(), host: input.string(), port: input.int32(), rack: input.string() }));
      const _clusterId = input.string();
      const controller = input.int32();
      const readPartition = () => ({
        error: input.int16(),
        partition: input.int32(),
        leader: input.int32(),
        leaderEpoch: version >= 7 ? input.int32() : -1,
        replicas: input.array(() => input.int32()),
        inSync: input.array(() => input.int32()),
        offline: version >= 5 ? input.array(() => input.int32()) : [],
      });
      return {
        brokers,
        controller,
        topics: input.structures(() => ({
          error: input.int16(),
          topic: input.string(),
          topicId: version >= 10 ? input.uuid() : undefined,
          isInternal: input.int8() !== 0,
          partitions: input.structures(readPartition).sort((a, b) => a.partition - b.partition),
          operations: version >= 8 ? input.int32() : 0,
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
    versions: [1, 2],
    write: (out) => out.string(key).int8(kind === 'group' ? 0 : 1),
    read: (input) => ({
      error: input.throttle().int16(),
      message: input.string(),
      id: input.int32(),
      host: input.string(),
      port: input.int32(),
    }),
  };
}

export interface NewTopic {
  readonly topic: string;
  /** By default the broker's own setting holds, as it does for `replicas`. */
  readonly partitions?: number | undefined;
  readonly replicas?: number | undefined;
  readonly config?: Readonly<Record<string, string>>;
}

/** Below version 4 nothing can be left to the broker, so a topic gets one partition and `usualReplicas`. */
export function createTopic(wanted: NewTopic, usualReplicas: number): Request<{ error: number; message: string }> {
  const timeoutMs = 15_000;
  return {
    name: 'CreateTopics',
    apiKey: 19,
    versions: [2, 4],
    withoutIt: `Create the topic ${wanted.topic} yourself.`,
    write(out, version) {
      const { topic, partitions = version >= 4 ? -1 : 1, replicas = version >= 4 ? -1 : usualReplicas } = wanted;
      out.int32(1).string(topic).int32(partitions).int16(replicas).int32(0);
      out.array(Object.entries(wanted.config ?? {}), ([name, value]) => out.string(name).string(value));
      out.int32(timeoutMs).int8(0);
    },
    read: (input) => ({
      topic: input.throttle().skip(4).string(),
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
    versions: [1, 2],
    write: (out) => out.int32(1).int8(topicResource).string(topic).int32(-1).int8(0),
    read(input) {
      const readEntry = (): [string, string] => {
        const entry: [string, string] = [input.string(), input.string()];
        // Three flags, and synonyms, which some brokers send unasked.
        input.skip(3).array(() => [input.string(), input.string(), input.int8()]);
        return entry;
      };
      return {
        error: input.throttle().skip(4).int16(),
        message: input.string(),
        topic: input.skip(1).string(),
        // A value that is withheld comes as null.
        config: new Map(input.array(readEntry).filter(([, value]) => value !== '')),
      };
    },
  };
}
