import type { KafkaSource } from '@sangam/api';
import { isSangamError, messageOf } from '@sangam/base';
import { retry } from '../../driver/retry.ts';
import type { DriverContext, SourceDriver, Split, SplitReader } from '../../driver/source-driver.ts';
import type { Cluster } from '../client/cluster.ts';
import { clusterOf, requestLimitOf } from '../client/connect.ts';
import { writeGroupOffsets } from '../client/offsets.ts';
import { describePartition } from '../wire/fields.ts';
import { firstSplits, laterSplits, listPartitions, readsTopic, requirePartitions } from './discovery.ts';
import { Fetcher } from './fetcher.ts';
import { LossGuard } from './loss-guard.ts';
import { type MessageReader, messageReaderOf } from './message-reader.ts';
import { PartitionFeed } from './partition-feed.ts';
import { PartitionReader } from './partition-reader.ts';
import { type Position, positionOf } from './position.ts';

const START_RETRY_TIMEOUT_MS = 60_000;
const PUBLISH_RETRY_TIMEOUT_MS = 10_000;
/** How long the end of a job waits for its last offsets to be published. */
const LAST_PUBLISH_MS = 3000;

export async function kafkaSource(source: KafkaSource, context: DriverContext): Promise<SourceDriver> {
  const cluster = clusterOf(source.connection, context);
  const messages = await messageReaderOf(source, context.time, cluster).catch((error: unknown) => {
    cluster.close();
    throw error;
  });
  return new KafkaSourceDriver(source, cluster, messages, context.gatherMs ?? 0);
}

class KafkaSourceDriver implements SourceDriver {
  readonly discoverEveryMs: number | undefined;
  private readonly fetcher: Fetcher;
  private unpublished: readonly Split[] | undefined;
  private publishing: Promise<void> | undefined;
  private lastPublishError = '';

  constructor(
    private readonly source: KafkaSource,
    private readonly cluster: Cluster,
    private readonly messages: MessageReader,
    gatherMs: number,
  ) {
    this.discoverEveryMs = source.bounded ? undefined : source.discoverEveryMs;
    this.fetcher = new Fetcher(cluster, new LossGuard(cluster, source), requestLimitOf(source.connection), gatherMs);
  }

  async discover(when: 'first-start' | 'restart' | 'running', known: readonly Split[]): Promise<Split[]> {
    const { cluster, source } = this;
    if (when === 'running') {
      try {
        return await retry(cluster, 0, async () =>
          laterSplits(cluster, source, await listPartitions(cluster, source), known),
        );
      } catch (error) {
        // The readers tell of an outage, and the next look finds what this one missed.
        if (isSangamError(error, 'SANGAM_UNAVAILABLE')) return [];
        throw error;
      } finally {
        this.fetcher.schedule();
      }
    }
    await cluster.reach(when === 'first-start');
    if (when === 'restart' && source.bounded) {
      // The ends are those of the first start, so only a topic that the options have named since is new.
      const read = new Set(known.map((split) => positionOf(split).topic));
      if (source.topics instanceof RegExp || source.topics.every((topic) => read.has(topic))) return [];
      return retry(cluster, START_RETRY_TIMEOUT_MS, async () => {
        const added = (await requirePartitions(cluster, source)).filter(({ topic }) => !read.has(topic));
        return firstSplits(cluster, { ...source, startFrom: 'earliest' }, added);
      });
    }
    return retry(cluster, START_RETRY_TIMEOUT_MS, async () => {
      if (when === 'first-start') return firstSplits(cluster, source, await requirePartitions(cluster, source));
      // By now all the topics of a pattern may have been deleted, and others may yet come.
      const find = source.topics instanceof RegExp ? listPartitions : requirePartitions;
      return laterSplits(cluster, source, await find(cluster, source), known);
    });
  }

  hasMore(split: Split): boolean {
    const { topic, offset, firstEnd, isDeleted } = positionOf(split);
    return !isDeleted && readsTopic(this.source, topic) && (!this.source.bounded || offset < firstEnd);
  }

  open(split: Split): SplitReader {
    const start = positionOf(split);
    const feed = new PartitionFeed(start, this.stopOf(start));
    this.fetcher.add(feed);
    return new PartitionReader(feed, this.messages, () => this.fetcher.wake(feed));
  }

  publish(splits: readonly Split[]): void {
    const { groupId } = this.source;
    if (groupId === undefined || splits.length === 0) return;
    this.unpublished = splits;
    this.publishing ??= this.publishLatest(groupId);
  }

  async close(): Promise<void> {
    const cancel = this.cluster.clock.after(LAST_PUBLISH_MS, () => this.cluster.close());
    await this.publishing;
    cancel();
    this.cluster.close();
  }

  private stopOf(start: Position): number {
    if (readsTopic(this.source, start.topic)) return this.source.bounded ? start.firstEnd : Number.POSITIVE_INFINITY;
    this.cluster.log.warn({}, `The source no longer names ${describePartition(start)}, so reading it has ended.`);
    return start.offset;
  }

  private async publishLatest(groupId: string): Promise<void> {
    const { cluster } = this;
    for (let splits = this.unpublished; splits !== undefined; splits = this.unpublished) {
      this.unpublished = undefined;
      const publish = () => writeGroupOffsets(cluster, groupId, splits.map(positionOf));
      const failure = await retry(cluster, PUBLISH_RETRY_TIMEOUT_MS, publish).then(() => '', messageOf);
      if (failure !== '' && failure !== this.lastPublishError) {
        cluster.log.warn({ groupId }, `Offsets were not published, which affects lag monitors only. ${failure}`);
      }
      this.lastPublishError = failure;
    }
    this.publishing = undefined;
  }
}
