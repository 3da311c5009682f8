import type { KafkaSource } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { Backoff } from '../../driver/retry.ts';
import type { Split } from '../../driver/source-driver.ts';
import type { Cluster } from '../client/cluster.ts';
import { lookUpOffsets, type Offsets, readGroupOffsets, requireOffset } from '../client/offsets.ts';
import { partitionId, type TopicPartition } from '../wire/fields.ts';
import { POSITION_VERSION, type Position, positionOf } from './position.ts';

/** A topic that was just created may not have reached the broker that is asked. */
const NEW_TOPIC_RETRY_TIMEOUT_MS = 2000;

export function readsTopic({ topics }: KafkaSource, topic: string): boolean {
  // Unlike `test`, `search` keeps no state in a pattern with the g flag.
  return topics instanceof RegExp ? topic.search(topics) !== -1 : topics.includes(topic);
}

/** The partitions that exist now. */
export async function listPartitions(cluster: Cluster, source: KafkaSource): Promise<TopicPartition[]> {
  const isPattern = source.topics instanceof RegExp;
  const { topics } = await cluster.refresh(source.topics instanceof RegExp ? null : source.topics);
  return topics
    .filter(({ topic, isInternal }) => readsTopic(source, topic) && !(isPattern && isInternal))
    .sort((a, b) => (a.topic < b.topic ? -1 : 1))
    .flatMap(({ topic, partitions }) => partitions.map((_, partition) => ({ topic, partition })));
}

/** Like `listPartitions`, but a named topic that is missing is an error, and so is a pattern that matches none. */
export async function requirePartitions(cluster: Cluster, source: KafkaSource): Promise<TopicPartition[]> {
  const backoff = new Backoff(cluster, NEW_TOPIC_RETRY_TIMEOUT_MS);
  for (;;) {
    const partitions = await listPartitions(cluster, source);
    const missing = whatIsMissing(source, partitions);
    if (missing === undefined) return partitions;
    cluster.askAnotherNext();
    await backoff.waitToRetry(new SangamError('SANGAM_UNAVAILABLE', missing)).catch(() => {
      throw new SangamError('SANGAM_CONNECTOR', `${missing} Create it, or correct the topic option.`);
    });
  }
}

function whatIsMissing({ topics }: KafkaSource, found: readonly TopicPartition[]): string | undefined {
  if (topics instanceof RegExp) return found.length > 0 ? undefined : `No Kafka topic matches ${topics}.`;
  const missing = topics.find((name) => !found.some(({ topic }) => topic === name));
  return missing === undefined ? undefined : `The Kafka topic ${missing} does not exist.`;
}

/** Splits for a job's first start, at the positions that its options ask for. */
export async function firstSplits(
  cluster: Cluster,
  { startFrom, groupId }: KafkaSource,
  partitions: readonly TopicPartition[],
): Promise<Split[]> {
  // The ends come first: a record that arrives between the two look-ups must not fall before the start.
  const ends = await lookUpOffsets(cluster, partitions, 'latest');
  let starts: Offsets = ends;
  if (startFrom instanceof Date) {
    starts = new Map([...ends, ...(await lookUpOffsets(cluster, partitions, startFrom.getTime()))]);
  } else if (startFrom !== 'latest') {
    const earliest = await lookUpOffsets(cluster, partitions, 'earliest');
    const isFromGroup = startFrom === 'committed' && groupId !== undefined;
    starts = new Map([...earliest, ...(isFromGroup ? await readGroupOffsets(cluster, groupId, partitions) : [])]);
  }
  return splitsOf(cluster, partitions, starts, ends);
}

/** Splits for the partitions that no known split reads. All of such a partition is new to the job. */
export async function laterSplits(
  cluster: Cluster,
  source: KafkaSource,
  partitions: readonly TopicPartition[],
  known: readonly Split[],
): Promise<Split[]> {
  // A named topic's split stays with the name. A pattern's split ends with its topic, if it knows the id.
  const followsName = (position: Position): boolean =>
    !(source.topics instanceof RegExp) || position.topicId === undefined;
  const covered = new Set(
    known
      .map(positionOf)
      .filter(({ isDeleted }) => !isDeleted)
      .map((position) => (followsName(position) ? partitionId(position) : incarnation(position, position.topicId))),
  );
  const taken = new Set(known.map(({ id }) => id));
  const unknown = partitions.filter((at) => {
    const topicId = cluster.stateOf(at)?.topicId;
    if (topicId === undefined && taken.has(partitionId(at))) return false;
    return !covered.has(partitionId(at)) && !covered.has(incarnation(at, topicId));
  });
  return splitsOf(cluster, unknown, await lookUpOffsets(cluster, unknown, 'earliest'), null).map(({ id, position }) => {
    let name = id;
    for (let count = 2; taken.has(name); count++) name = `${id} (${count})`;
    return { id: name, position, placement: id };
  });
}

function incarnation(at: TopicPartition, topicId: string | undefined): string {
  return `${partitionId(at)} ${topicId}`;
}

function splitsOf(
  cluster: Cluster,
  partitions: readonly TopicPartition[],
  starts: Offsets,
  ends: Offsets | null,
): Split[] {
  return partitions.map((at) => {
    const { topic, partition } = at;
    const topicId = cluster.stateOf(at)?.topicId;
    const offsets = { offset: requireOffset(starts, at), firstEnd: ends === null ? 0 : requireOffset(ends, at) };
    const position: Position = { version: POSITION_VERSION, topic, partition, ...offsets, ...(topicId && { topicId }) };
    return { id: partitionId(at), position };
  });
}
