import { formatAddress, isSangamError, SangamError } from '@sangam/base';
import { Backoff } from '../../driver/retry.ts';
import { type Cluster, noLeader } from '../client/cluster.ts';
import type { Address } from '../wire/cluster-requests.ts';
import { CODE, checkCode, errorOfCode } from '../wire/error-codes.ts';
import { describePartition, partitionId } from '../wire/fields.ts';
import { type FetchedPartition, fetch } from '../wire/read-requests.ts';
import type { PartitionFeed } from './partition-feed.ts';

/** Shared by all partitions of one source subtask. Each may queue twice its share, and fetch one more. */
const FETCH_BUDGET_BYTES = 16 << 20;
const LARGEST_SHARE_BYTES = 1 << 20;
const SMALLEST_SHARE_BYTES = 64 << 10;
const POLL_WAIT_MS = 500;
/** A poll that is this late no longer shows that its partitions are caught up. */
const POLL_OVERDUE_MS = 2000;
const LEADERS_STALE_MS = 30_000;
const DELETED_AFTER_MS = 10_000;

// A broker answers the requests of one connection in order, so a poll that waits needs a connection to itself.
const BACKLOG_LANE = 'backlog';
const POLL_LANES = ['poll 1', 'poll 2', 'poll 3'];

/** A fetch that is under way, or a retry or offset reset that the partition waits for. */
type Hold = { readonly kind: 'backlog' | 'poll' | 'retry' };

/**
 * Keeps feeds filled. For each broker, the partitions with a backlog share a fetch that returns at once, and those at
 * their end share a long poll. When one more reaches its end, a new poll takes over all of them, and the answer to the
 * old one is ignored.
 */
export class Fetcher {
  /** In the order of their turns: a broker fills an answer from the front. */
  private readonly feeds = new Set<PartitionFeed>();
  private readonly holds = new Map<PartitionFeed, Hold>();
  private readonly busyLanes = new Set<string>();
  /** Feeds whose last fetch failed, and since when their partition has been missing, if it is. */
  private readonly failing = new Map<PartitionFeed, number | undefined>();
  private readonly awaitingLeaders = new Set<PartitionFeed>();
  private readonly backoff: Backoff;
  private isScheduled = false;
  private refreshedAtMs: number;

  constructor(
    private readonly cluster: Cluster,
    /** For a partition that lacks offsets which the feed counts on. It moves the feed on, or throws. */
    private readonly onOutOfRange: (feed: PartitionFeed) => Promise<void>,
  ) {
    this.backoff = new Backoff(cluster, Number.POSITIVE_INFINITY);
    this.refreshedAtMs = cluster.clock.elapsedMs();
  }

  add(feed: PartitionFeed): void {
    this.feeds.add(feed);
    this.schedule();
  }

  /** To be called when a feed has been drained. */
  wake(feed: PartitionFeed): void {
    if (this.feeds.has(feed) && !this.holds.has(feed) && this.hasRoom(feed)) this.schedule();
  }

  private get shareBytes(): number {
    const even = Math.floor(FETCH_BUDGET_BYTES / this.feeds.size);
    return Math.max(SMALLEST_SHARE_BYTES, Math.min(LARGEST_SHARE_BYTES, even));
  }

  private hasRoom(feed: PartitionFeed): boolean {
    return feed.queuedBytes < 2 * this.shareBytes;
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    queueMicrotask(() => {
      this.isScheduled = false;
      if (!this.cluster.signal.aborted) this.dispatch();
    });
  }

  private dispatch(): void {
    const wanting: PartitionFeed[] = [];
    for (const feed of this.feeds) {
      const hold = this.holds.get(feed);
      if (hold !== undefined && hold.kind !== 'poll') continue;
      if (feed.offset >= feed.stop || feed.failure !== undefined) this.feeds.delete(feed);
      else if (!this.hasRoom(feed)) feed.forgetEnd();
      else if (this.cluster.leaderOf(feed) === undefined) this.stall(feed, noLeader(feed));
      else wanting.push(feed);
    }
    for (const { leader, items } of this.cluster.byLeader(wanting)) {
      const freeLane = (lanes: string[]) => lanes.find((lane) => !this.busyLanes.has(laneKey(leader, lane)));
      const behind = items.filter((feed) => !feed.isAtEnd && !this.holds.has(feed));
      const atEnd = items.filter((feed) => feed.isAtEnd);
      if (behind.length > 0 && freeLane([BACKLOG_LANE])) void this.fetch(leader, BACKLOG_LANE, behind);
      const pollLane = atEnd.some((feed) => !this.holds.has(feed)) && freeLane(POLL_LANES);
      if (pollLane) void this.fetch(leader, pollLane, atEnd);
    }
    // A leader that was cut off from its peers goes on answering, with nothing new.
    if (this.cluster.clock.elapsedMs() - this.refreshedAtMs > LEADERS_STALE_MS) this.refreshLeaders().catch(() => {});
  }

  private async fetch(leader: Address, lane: string, feeds: readonly PartitionFeed[]): Promise<void> {
    const isPoll = lane !== BACKLOG_LANE;
    const hold: Hold = { kind: isPoll ? 'poll' : 'backlog' };
    const stillHeld = (): PartitionFeed[] => feeds.filter((feed) => this.holds.get(feed) === hold);
    for (const feed of feeds) this.holds.set(feed, hold);
    this.busyLanes.add(laneKey(leader, lane));
    const cancelOverdue = this.cluster.clock.after(POLL_OVERDUE_MS, () => {
      for (const feed of stillHeld()) feed.forgetEnd();
    });
    try {
      const request = fetch(feeds, {
        isolation: 'committed',
        waitMs: isPoll ? POLL_WAIT_MS : 0,
        totalBytes: FETCH_BUDGET_BYTES,
        partitionBytes: this.shareBytes,
      });
      const { error, partitions } = await this.cluster.send(leader, request, lane);
      checkCode(error, 'fetch');
      const answers = new Map(partitions.map((answer) => [partitionId(answer), answer]));
      const totalBytes = partitions.reduce((sum, { batches }) => sum + batches.length, 0);
      for (const feed of stillHeld()) this.accept(feed, answers.get(partitionId(feed)), totalBytes);
    } catch (error) {
      for (const feed of stillHeld()) this.stall(feed, error);
    }
    cancelOverdue();
    this.busyLanes.delete(laneKey(leader, lane));
    this.schedule();
  }

  private accept(feed: PartitionFeed, answer: FetchedPartition | undefined, totalBytes: number): void {
    // A broker that throttles a client answers with no partitions.
    const error = answer?.error ?? CODE.THROTTLING_QUOTA_EXCEEDED;
    const hasShrunk = error === CODE.NONE && answer !== undefined && answer.highWatermark < feed.firstEnd;
    if (error === CODE.OFFSET_OUT_OF_RANGE || hasShrunk) void this.resetOffset(feed);
    else if (answer === undefined || error !== CODE.NONE) {
      this.stall(feed, errorOfCode(error, `fetch from ${describePartition(feed)}`));
    } else {
      this.holds.delete(feed);
      if (this.failing.delete(feed) && this.failing.size === 0) this.backoff.reset();
      const { batches } = answer;
      // A paused partition must not keep the other partitions' part of the answer in memory.
      feed.accept(2 * batches.length < totalBytes ? { ...answer, batches: Buffer.from(batches) } : answer);
      // With nothing at all to give, asking again at once would spin.
      if (totalBytes === 0) feed.isAtEnd = true;
      if (batches.length > 0 && this.feeds.delete(feed)) this.feeds.add(feed);
    }
  }

  private async resetOffset(feed: PartitionFeed): Promise<void> {
    this.holds.set(feed, { kind: 'retry' });
    try {
      await this.onOutOfRange(feed);
      this.holds.delete(feed);
      this.schedule();
    } catch (error) {
      this.stall(feed, error);
    }
  }

  /** Holds a feed back until the leaders have been looked up again. */
  private stall(feed: PartitionFeed, error: unknown): void {
    this.holds.set(feed, { kind: 'retry' });
    feed.forgetEnd();
    if (!isSangamError(error, 'SANGAM_UNAVAILABLE')) {
      feed.fail(error);
      return;
    }
    this.failing.set(feed, this.failing.get(feed));
    if (this.awaitingLeaders.add(feed).size === 1) void this.findLeaders(error);
  }

  private async findLeaders(cause: unknown): Promise<void> {
    try {
      await this.backoff.waitToRetry(cause);
      this.cluster.askAnotherNext();
      await this.refreshLeaders();
      for (const feed of this.awaitingLeaders) this.failIfDeleted(feed);
    } catch (error) {
      if (isSangamError(error, 'SANGAM_UNAVAILABLE')) {
        if (!this.cluster.signal.aborted) void this.findLeaders(error);
        return;
      }
      for (const feed of this.awaitingLeaders) feed.fail(error);
    }
    for (const feed of this.awaitingLeaders) this.holds.delete(feed);
    this.awaitingLeaders.clear();
    this.schedule();
  }

  private async refreshLeaders(): Promise<void> {
    this.refreshedAtMs = this.cluster.clock.elapsedMs();
    await this.cluster.refresh([...new Set(Array.from(this.feeds, ({ topic }) => topic))]);
  }

  private failIfDeleted(feed: PartitionFeed): void {
    const nowMs = this.cluster.clock.elapsedMs();
    const isMissing = feed.partition >= this.cluster.partitionCount(feed.topic);
    const missingSinceMs = isMissing ? (this.failing.get(feed) ?? nowMs) : undefined;
    this.failing.set(feed, missingSinceMs);
    if (missingSinceMs === undefined || nowMs - missingSinceMs < DELETED_AFTER_MS) return;
    const advice = "If the topic was deleted on purpose, take it out of the source's topic option.";
    feed.fail(new SangamError('SANGAM_CONNECTOR', `Kafka no longer has ${describePartition(feed)}. ${advice}`));
  }
}

function laneKey(broker: Address, lane: string): string {
  return `${formatAddress(broker)}/${lane}`;
}
