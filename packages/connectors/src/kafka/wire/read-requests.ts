import type { Request, TopicPartition } from './fields.ts';

export type Isolation = 'committed' | 'uncommitted';

const CONSUMER = -1;
const ANY_LEADER_EPOCH = -1;

export interface PartitionOffset extends TopicPartition {
  readonly offset: number;
}

export interface AbortedTransaction {
  readonly producerId: bigint;
  readonly firstOffset: number;
}

export interface FetchedPartition extends TopicPartition {
  readonly error: number;
  readonly highWatermark: number;
  /** Where the oldest open transaction starts, or else the high watermark. */
  readonly stableOffset: number;
  readonly aborted: readonly AbortedTransaction[];
  /** Record batches end to end. The last may be cut off. */
  readonly batches: Buffer;
}

export interface FetchLimits {
  readonly isolation: Isolation;
  readonly waitMs: number;
  readonly totalBytes: number;
  readonly partitionBytes: number;
}

/** With a topic's id or a leader's epoch, a broker refuses to answer from any other log than the one that is meant. */
export interface FetchPlace extends PartitionOffset {
  readonly topicId?: string | undefined;
  readonly leaderEpoch?: number | undefined;
}

export interface Fetched {
  /** A broker that throttles a client answers with no partitions. */
  readonly isThrottled: boolean;
  readonly error: number;
  readonly partitions: readonly FetchedPartition[];
}

export function fetch(places: readonly FetchPlace[], limits: FetchLimits): Request<Fetched> {
  // A copy, since the request may wait for its turn.
  const wanted = places.map(({ topic, partition, offset, leaderEpoch }) => ({ topic, partition, offset, leaderEpoch }));
  const ids = new Map(places.map(({ topic, topicId }) => [topic, topicId]));
  const names = new Map(places.map(({ topic, topicId }) => [topicId, topic]));
  return {
    name: 'Fetch',
    apiKey: 1,
    // From version 13 on, topics go by their ids alone.
    versions: [4, names.has(undefined) || names.size !== ids.size ? 12 : 13],
    flexibleFrom: 12,
    write(out, version) {
      out.int32(CONSUMER).int32(limits.waitMs).int32(1).int32(limits.totalBytes);
      out.int8(limits.isolation === 'committed' ? 1 : 0);
      // No fetch session: the set of partitions changes from one request to the next.
      if (version >= 7) out.int32(0).int32(-1);
      out.byTopic(
        wanted,
        ({ offset, leaderEpoch = ANY_LEADER_EPOCH }) => {
          if (version >= 9) out.int32(leaderEpoch);
          out.int64(offset);
          // The last epoch that was fetched and the log's start, which only followers give.
          if (version >= 12) out.int32(-1);
          if (version >= 5) out.int64(-1);
          out.int32(limits.partitionBytes);
        },
        (topic) => (version >= 13 ? out.uuid(ids.get(topic)) : out.string(topic)),
      );
      // No partitions to forget, and no rack.
      if (version >= 7) out.array([], () => {});
      if (version >= 11) out.string('');
    },
    read: (input, version) => ({
      isThrottled: input.throttle().throttleMs > 0,
      error: version >= 7 ? input.int16() : 0,
      sessionId: version >= 7 ? input.int32() : 0,
      partitions: input.byTopic(
        () => ({
          error: input.int16(),
          highWatermark: input.int64(),
          stableOffset: input.int64(),
          logStart: version >= 5 ? input.int64() : -1,
          aborted: input.structures(() => ({ producerId: input.bigint64(), firstOffset: input.int64() })),
          preferredReplica: version >= 11 ? input.int32() : -1,
          batches: input.bytes(),
        }),
        () => (version >= 13 ? (names.get(input.uuid()) ?? '') : input.string()),
      ),
    }),
  };
}

/** Where the records of an epoch end in the leader's log, or -1 if it cannot tell. */
export function endOfEpoch(
  at: TopicPartition,
  epoch: number,
  leaderEpoch: number,
): Request<(PartitionOffset & { error: number })[]> {
  return {
    name: 'OffsetForLeaderEpoch',
    apiKey: 23,
    // Earlier versions are for brokers, and need their rights.
    versions: [3, 3],
    write: (out) => out.int32(CONSUMER).byTopic([at], () => out.int32(leaderEpoch).int32(epoch)),
    read: (input) =>
      input
        .throttle()
        .array(() => {
          const topic = input.string();
          return input.array(() => ({
            topic,
            error: input.int16(),
            partition: input.int32(),
            epoch: input.int32(),
            offset: input.int64(),
          }));
        })
        .flat(),
  };
}

/** A time in milliseconds stands for the first record at or after it. */
export type OffsetQuery = 'earliest' | 'latest' | number;

export function listOffsets(
  partitions: readonly TopicPartition[],
  query: OffsetQuery,
  isolation: Isolation,
): Request<(PartitionOffset & { error: number })[]> {
  const time = query === 'earliest' ? -2 : query === 'latest' ? -1 : Math.max(0, query);
  return {
    name: 'ListOffsets',
    apiKey: 2,
    // From version 5 on, a new leader refuses to answer until its high watermark has caught up.
    versions: [2, 5],
    write(out, version) {
      out.int32(CONSUMER).int8(isolation === 'committed' ? 1 : 0);
      out.byTopic(partitions, () => (version >= 4 ? out.int32(ANY_LEADER_EPOCH) : out).int64(time));
    },
    read: (input, version) =>
      input.throttle().byTopic(() => ({
        error: input.int16(),
        time: input.int64(),
        offset: input.int64(),
        epoch: version >= 4 ? input.int32() : -1,
      })),
  };
}

/** Commits as no member, which a broker allows while the group has none. */
export function commitOffsets(group: string, offsets: readonly PartitionOffset[]): Request<{ error: number }[]> {
  return {
    name: 'OffsetCommit',
    apiKey: 8,
    versions: [3, 5],
    write(out, version) {
      out.string(group).int32(-1).string('');
      // They are kept for as long as the broker likes.
      if (version < 5) out.int64(-1);
      out.byTopic(offsets, ({ offset }) => out.int64(offset).string(''));
    },
    read: (input) => input.throttle().byTopic(() => ({ error: input.int16() })),
  };
}

/** A partition without a committed offset has -1. */
export function fetchOffsets(
  group: string,
  partitions: readonly TopicPartition[],
): Request<{ offsets: (PartitionOffset & { error: number })[]; error: number }> {
  return {
    name: 'OffsetFetch',
    apiKey: 9,
    versions: [3, 4],
    write: (out) => out.string(group).byTopic(partitions, () => {}),
    read: (input) => ({
      offsets: input.throttle().byTopic(() => ({ offset: input.int64(), note: input.string(), error: input.int16() })),
      error: input.int16(),
    }),
  };
}
