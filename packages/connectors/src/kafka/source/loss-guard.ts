import type { KafkaSource } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { type Cluster, noLeader, type PartitionState } from '../client/cluster.ts';
import { UnsupportedRequestError } from '../client/connection.ts';
import { logOffset } from '../client/offsets.ts';
import type { Address } from '../wire/cluster-requests.ts';
import { checkCode } from '../wire/error-codes.ts';
import { describePartition } from '../wire/fields.ts';
import { endOfEpoch } from '../wire/read-requests.ts';
import type { PartitionFeed } from './partition-feed.ts';

/** For how long brokers must agree that a partition is gone, or has an older leader epoch. One may only be behind. */
const CERTAIN_AFTER_MS = 10_000;

/**
 * Notices when a partition is no longer the log that a feed has been reading: deleted, created anew, truncated, or
 * cut at its start. Each call then moves the feed on as `onLostRecords` allows, or throws.
 */
export class LossGuard {
  private readonly missingSinceMs = new WeakMap<PartitionFeed, number>();
  private readonly behindSinceMs = new WeakMap<PartitionFeed, number>();

  constructor(
    private readonly cluster: Cluster,
    private readonly source: KafkaSource,
  ) {}

  /** Whether the feed may fetch without `verify`. If so, its fetches are tied to this topic and this leader. */
  admits(feed: PartitionFeed, state: PartitionState): boolean {
    const { leaderEpoch, topicId } = state;
    const isSameLeader =
      leaderEpoch < 0 || leaderEpoch === feed.leaderEpoch || leaderEpoch === (feed.epoch ?? leaderEpoch);
    if (isAnotherTopic(feed, state) || !isSameLeader) return false;
    feed.topicId ??= topicId;
    feed.leaderEpoch = leaderEpoch;
    feed.isAbsent = false;
    this.behindSinceMs.delete(feed);
    return true;
  }

  /** For a feed with nothing queued, whose partition has a new leader or another id. */
  async verify(feed: PartitionFeed, { leader }: PartitionState): Promise<void> {
    if (leader === undefined) throw noLeader(feed);
    // Any other broker may be behind, and a wrong verdict would repeat rows.
    if (isAnotherTopic(feed, this.cluster.stateOf(feed))) await this.cluster.refresh([feed.topic], [leader]);
    const state = this.cluster.stateOf(feed);
    if (state?.leader === undefined) throw noLeader(feed);
    if (isAnotherTopic(feed, state))
      return this.onCreatedAnew(feed, `its id is now ${state.topicId}, not ${feed.topicId}`);
    const { epoch = state.leaderEpoch } = feed;
    if (state.leaderEpoch > epoch) await this.checkEpoch(feed, state.leader, epoch, state.leaderEpoch);
    else if (state.leaderEpoch < epoch && (feed.topicId === undefined || state.topicId === undefined)) {
      const sign = `its leader epoch has fallen from ${epoch} to ${state.leaderEpoch}`;
      if (this.isCertain(feed, this.behindSinceMs)) return this.onCreatedAnew(feed, sign);
      throw new SangamError('SANGAM_UNAVAILABLE', `Kafka may have lost ${describePartition(feed)}: ${sign}.`);
    }
    feed.leaderEpoch = state.leaderEpoch;
  }

  /** For a feed that has stalled, and whose partition the last refresh found. */
  onPresent(feed: PartitionFeed): void {
    const wasMissing = this.missingSinceMs.delete(feed);
    if (!wasMissing || feed.topicId !== undefined || feed.offset === 0) return;
    this.cluster.log.warn(
      {},
      `Kafka lacked ${describePartition(feed)} for a moment, and gives no topic id to tell whether it was created anew. ` +
        `If it was, its records below offset ${feed.offset} may go unread.`,
    );
  }

  /** For a feed whose partition the last refresh did not find. Until that is certain, it does nothing. */
  onMissing(feed: PartitionFeed): void {
    if (!this.isCertain(feed, this.missingSinceMs)) return;
    this.missingSinceMs.delete(feed);
    const gone = `Kafka no longer has ${describePartition(feed)}.`;
    if (this.source.topics instanceof RegExp) this.leave(feed, gone, true);
    else if (this.cluster.partitionCount(feed.topic) > 0) {
      this.accept(`${gone} The topic was created anew with fewer partitions.`, 'without it');
      feed.startAnew(true);
    } else {
      const advice = "If the topic was deleted on purpose, take it out of the source's topic option.";
      throw new SangamError('SANGAM_CONNECTOR', `${gone} ${advice}`);
    }
  }

  /** For a partition that lacks offsets which the feed counts on. */
  async onOutOfRange(feed: PartitionFeed): Promise<void> {
    const { cluster } = this;
    await cluster.refresh([feed.topic]);
    const state = cluster.stateOf(feed);
    // `verify` can tell more exactly what has happened.
    if (state !== undefined && !this.admits(feed, state)) return;
    const first = await logOffset(cluster, feed, 'earliest');
    const end = await logOffset(cluster, feed, 'latest');
    const place = describePartition(feed);
    const needed = Math.max(feed.offset, feed.firstEnd);
    if (feed.offset >= first && needed <= end) {
      throw new SangamError('SANGAM_UNAVAILABLE', `A broker does not have offset ${needed} of ${place} yet.`);
    }
    const loss =
      feed.offset < first
        ? `Offsets ${feed.offset} to ${first - 1} of ${place} were deleted before they were read, most likely by retention.`
        : `The job has seen ${place} reach offset ${needed}, but it now ends at ${end}: it was truncated or created anew.`;
    const next = feed.offset < first || feed.offset > end ? first : feed.offset;
    this.accept(loss, `from offset ${next}`);
    feed.skipTo(next, end);
  }

  private async checkEpoch(feed: PartitionFeed, leader: Address, epoch: number, leaderEpoch: number): Promise<void> {
    const [answer] = await this.cluster.send(leader, endOfEpoch(feed, epoch, leaderEpoch)).catch((error: unknown) => {
      if (error instanceof UnsupportedRequestError) return [];
      throw error;
    });
    if (answer === undefined) return;
    const place = describePartition(feed);
    checkCode(answer.error, `say where an epoch of ${place} ends`);
    if (answer.offset < 0 || answer.offset >= feed.offset) return;
    const end = await logOffset(this.cluster, feed, 'latest');
    this.accept(
      `The job has read ${place} up to offset ${feed.offset}, but a new leader has truncated it to offset ${answer.offset}, ` +
        'so records that the job has seen are no longer in it.',
      `from offset ${answer.offset}`,
    );
    feed.skipTo(answer.offset, end);
  }

  private onCreatedAnew(feed: PartitionFeed, sign: string): void {
    const loss = `The job has read ${describePartition(feed)} up to offset ${feed.offset}, but the topic has been deleted and created anew: ${sign}.`;
    if (this.source.topics instanceof RegExp) this.leave(feed, loss, false);
    else {
      this.accept(loss, this.source.bounded ? 'without it' : 'from the start of the new one');
      feed.startAnew(false);
    }
  }

  /** Topics of a pattern may come and go, as long as none is known to take unread records with it. */
  private leave(feed: PartitionFeed, event: string, isAbsent: boolean): void {
    const end = Math.min(feed.stop, Math.max(feed.seenEnd, feed.firstEnd));
    if (end > feed.offset)
      this.accept(`${event} Offsets ${feed.offset} to ${end - 1} had not been read.`, 'without them');
    else this.cluster.log.warn({}, `${event} All that the job knew it to hold has been read.`);
    // Only by an id can discovery tell a later topic from this one. Without one, this split waits for it.
    if (feed.start.topicId === undefined) feed.startAnew(isAbsent);
    else feed.endAsDeleted();
  }

  /** `way` completes "go on …". */
  private accept(loss: string, way: string): void {
    if (this.source.onLostRecords === 'fail') {
      throw new SangamError('SANGAM_CONNECTOR', `${loss} To go on ${way}, set onLostRecords: 'skip'.`);
    }
    this.cluster.log.warn({}, `${loss} Going on ${way}.`);
  }

  private isCertain(feed: PartitionFeed, doubts: WeakMap<PartitionFeed, number>): boolean {
    const nowMs = this.cluster.clock.elapsedMs();
    const sinceMs = doubts.get(feed) ?? nowMs;
    doubts.set(feed, sinceMs);
    return nowMs - sinceMs >= CERTAIN_AFTER_MS;
  }
}

function isAnotherTopic({ topicId }: PartitionFeed, state: PartitionState | undefined): boolean {
  return topicId !== undefined && state?.topicId !== undefined && state.topicId !== topicId;
}
