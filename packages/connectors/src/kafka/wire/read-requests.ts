import { type Request, THROTTLE_BYTES, type TopicPartition } from './fields.ts';

export type Isolation = 'committed' | 'uncommitted';

const CONSUMER = -1;
const ANY_LEADER_EPOCH = -1;

export interface PartitionOffset extends TopicPartition {
  readonly offset: number;
}

export interface AbortedTransaction {
  readonly producerId: number;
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

export function fetch(
  wanted: readonly PartitionOffset[],
  limits: FetchLimits,
): Request<{ error: number; partitions: FetchedPartition[] }> {
  return {
    name: 'Fetch',
    apiKey: 1,
    version: 11,
    write(out) {
      out.int32(CONSUMER).int32(limits.waitMs).int32(1).int32(limits.totalBytes);
      // No fetch session: the set of partitions changes from one request to the next.
      out
        .int8(limits.isolation === 'committed' ? 1 : 0)
        .int32(0)
        .int32(-1);
      out.byTopic(wanted, ({ offset }) =>
        out.int32(ANY_LEADER_EPOCH).int64(offset).int64(-1).int32(limits.partitionBytes),
      );
      out.int32(0).string('');
    },
    read: (input) => ({
      error: input.skip(THROTTLE_BYTES).int16(),
      sessionId: input.int32(),
      partitions: input.byTopic(() => ({
        error: input.int16(),
        highWatermark: input.int64(),
        stableOffset: input.int64(),
        logStart: input.int64(),
        aborted: input.array(() => ({ producerId: input.int64(), firstOffset: input.int64() })),
        preferredReplica: input.int32(),
        batches: input.bytes(),
      })),
    }),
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
    // From this version on, a new leader refuses to answer until its high watermark has caught up.
    version: 5,
    write(out) {
      out.int32(CONSUMER).int8(isolation === 'committed' ? 1 : 0);
      out.byTopic(partitions, () => out.int32(ANY_LEADER_EPOCH).int64(time));
    },
    read: (input) =>
      input
        .skip(THROTTLE_BYTES)
        .byTopic(() => ({ error: input.int16(), time: input.int64(), offset: input.int64(), epoch: input.int32() })),
  };
}

/** Commits as no member, which a broker allows while the group has none. */
export function commitOffsets(group: string, offsets: readonly PartitionOffset[]): Request<{ error: number }[]> {
  return {
    name: 'OffsetCommit',
    apiKey: 8,
    version: 5,
    write: (out) =>
      out
        .string(group)
        .int32(-1)
        .string('')
        .byTopic(offsets, ({ offset }) => out.int64(offset).string('')),
    read: (input) => input.skip(THROTTLE_BYTES).byTopic(() => ({ error: input.int16() })),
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
    version: 3,
    write: (out) => out.string(group).byTopic(partitions, () => {}),
    read: (input) => ({
      offsets: input
        .skip(THROTTLE_BYTES)
        .byTopic(() => ({ offset: input.int64(), note: input.string(), error: input.int16() })),
      error: input.int16(),
    }),
  };
}
