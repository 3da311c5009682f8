import { SangamError } from '@sangam/base';
import { allFinished } from '../../driver/retry.ts';
import { checkCode } from '../wire/error-codes.ts';
import { describePartition, partitionId, type TopicPartition } from '../wire/fields.ts';
import {
  commitOffsets,
  fetchOffsets,
  type Isolation,
  listOffsets,
  type OffsetQuery,
  type PartitionOffset,
} from '../wire/read-requests.ts';
import type { Cluster } from './cluster.ts';

/** By partition id. A partition for which there is no such offset is left out. */
export type Offsets = ReadonlyMap<string, number>;

export async function lookUpOffsets(
  cluster: Cluster,
  partitions: readonly TopicPartition[],
  query: OffsetQuery,
  isolation: Isolation = 'committed',
): Promise<Offsets> {
  const answers = await allFinished(
    cluster.byLeader(partitions).map(({ leader, items }) => cluster.send(leader, listOffsets(items, query, isolation))),
  );
  return offsetsOf(answers.flat());
}

/** One end of a partition's log, open transactions included. */
export async function logOffset(cluster: Cluster, at: TopicPartition, end: 'earliest' | 'latest'): Promise<number> {
  return requireOffset(await lookUpOffsets(cluster, [at], end, 'uncommitted'), at);
}

/** For the ends of a log, which every partition has. A broker that left one out is asked again. */
export function requireOffset(offsets: Offsets, at: TopicPartition): number {
  const offset = offsets.get(partitionId(at));
  if (offset !== undefined) return offset;
  throw new SangamError('SANGAM_UNAVAILABLE', `A broker gave no offset for ${describePartition(at)}.`);
}

export function readGroupOffsets(
  cluster: Cluster,
  group: string,
  partitions: readonly TopicPartition[],
): Promise<Offsets> {
  return cluster.withCoordinator('group', group, async (coordinator) => {
    const { error, offsets } = await cluster.send(coordinator, fetchOffsets(group, partitions));
    checkCode(error, `give the offsets of the group ${group}`);
    return offsetsOf(offsets);
  });
}

export function writeGroupOffsets(cluster: Cluster, group: string, offsets: readonly PartitionOffset[]): Promise<void> {
  return cluster.withCoordinator('group', group, async (coordinator) => {
    for (const { error } of await cluster.send(coordinator, commitOffsets(group, offsets))) {
      checkCode(error, `store the offsets of the group ${group}`);
    }
  });
}

function offsetsOf(answers: readonly (PartitionOffset & { error: number })[]): Offsets {
  for (const answer of answers) checkCode(answer.error, `give an offset of ${describePartition(answer)}`);
  return new Map(answers.filter(({ offset }) => offset >= 0).map((answer) => [partitionId(answer), answer.offset]));
}
