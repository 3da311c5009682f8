import { formatAddress, sleep } from '@sangam/base';
import { Backoff, mayPass } from '../../driver/retry.ts';
import { type Cluster, noLeader } from '../client/cluster.ts';
import type { Address } from '../wire/cluster-requests.ts';
import { CODE, checkCode, errorOfCode } from '../wire/error-codes.ts';
import { describePartition, partitionId } from '../wire/fields.ts';
import { type FetchedPartition, fetch } from '../wire/read-requests.ts';
import type { LossGuard } from './loss-guard.ts';
import type { PartitionFeed } from './partition-feed.ts';

/** Shared by all partitions of one source subtask. Each may queue twice its share, and fetch one more. */
const FETCH_BUDGET_BYTES = 16 << 20;
const LARGEST_SHARE_BYTES = 1 << 20;
const SMALLEST_SHARE_BYTES = 64 << 10;
const POLL_WAIT_MS = 500;
/** A poll that is this late no longer shows that its partitions are caught up. */
const POLL_OVERDUE_MS = 2000;
const LEADERS_STALE_MS = 30_000;

/** How many fetches of each kind may be open at one broker. Each poll takes a connection while it waits. */
const MOST_OPEN = { backlog: 1, poll: 3 };
type FetchKind = keyof typeof MOST_OPEN;

/** A fetch that is under way, or a retry or check that the partition waits for. */
type Hold = { readonly kind: FetchKind | 'retry' };

/**
 * Keeps feeds filled. For each broker, the partitions with a backlog share a fetch that returns at once, and those at
 * their end share a long poll. When one more reaches its end, a new poll takes over all of them, and the answer to the
 * old one is ignored. A steady trickle is polled for at the pace of `gatherMs`.
 */
export class Fetcher {
  /** In the order of their turns: a broker fills an answer from the front. */
  private readonly feeds = new Set<PartitionFeed>();
  private readonly holds = new Map<PartitionFeed, Hold>();
  /** By broker and kind. */
  private readonly openFetches = new Map<string, number>();
  /** Feeds whose last fetch failed. */
  private readonly failing = new Set<PartitionFeed>();
  private readonly awaitingLeaders = new Set<PartitionFeed>();
  private readonly backoff: Backoff;
  private isScheduled = false;
  private refreshedAtMs: number;
  /** Polls wait for this after one has brought records. */
  private gathering: Promise<void> | undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly guard: LossGuard,
    private readonly maxRequestBytes: number,
    private readonly gatherMs: number,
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

  /** To be called when the cluster's topics have been looked up. */
  schedule(): void {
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
      const state = this.cluster.stateOf(feed);
      if (state === undefined && feed.isAbsent) this.recovered(feed);
      else if (feed.offset >= feed.stop || feed.isDeleted || feed.failure !== undefined) {
        this.feeds.delete(feed);
        this.recovered(feed);
      } else if (!this.hasRoom(feed)) feed.forgetEnd();
      else if (state?.leader === undefined) this.stall(feed, noLeader(feed));
      else if (this.guard.admits(feed, state)) wanting.push(feed);
      // What is queued belongs to the log as it was, and goes to the reader first.
      else if (feed.queuedBytes > 0) feed.forgetEnd();
      else void this.holdFor(feed, () => this.guard.verify(feed, state));
    }
    for (const { leader, items } of this.cluster.byLeader(wanting)) {
      const mayOpen = (kind: FetchKind): boolean => this.countOpen(leader, kind, 0) < MOST_OPEN[kind];
      const behind = items.filter((feed) => !feed.isAtEnd && !this.holds.has(feed));
      const atEnd = items.filter((feed) => feed.isAtEnd);
      if (behind.length > 0 && mayOpen('backlog')) void this.fetch(leader, 'backlog', behind);
      if (atEnd.some((feed) => !this.holds.has(feed)) && mayOpen('poll')) void this.fetch(leader, 'poll', atEnd);
    }
    // A leader that was cut off from its peers goes on answering, with nothing new.
    if (this.cluster.clock.elapsedMs() - this.refreshedAtMs > LEADERS_STALE_MS) this.refreshLeaders().catch(() => {});
  }

  private countOpen(broker: Address, kind: FetchKind, change: number): number {
    const key = `${formatAddress(broker)}/${kind}`;
    const count = (this.openFetches.get(key) ?? 0) + change;
    this.openFetches.set(key, count);
    return count;
  }

  private async fetch(leader: Address, kind: FetchKind, feeds: readonly PartitionFeed[]): Promise<void> {
    const hold: Hold = { kind };
    const stillHeld = (): PartitionFeed[] => feeds.filter((feed) => this.holds.get(feed) === hold);
    for (const feed of feeds) this.holds.set(feed, hold);
    this.countOpen(leader, kind, 1);
    const cancelOverdue = this.cluster.clock.after(POLL_OVERDUE_MS, () => {
      for (const feed of stillHeld()) feed.forgetEnd();
    });
    try {
      if (kind === 'poll' && this.gathering !== undefined) await this.gathering;
      const request = fetch(feeds, {
        isolation: 'committed',
        waitMs: kind === 'poll' ? POLL_WAIT_MS : 0,
        totalBytes: Math.min(FETCH_BUDGET_BYTES, this.maxRequestBytes),
        partitionBytes: Math.min(this.shareBytes, this.maxRequestBytes),
      });
      const { error, partitions, isThrottled } = await this.cluster.send(leader, request, kind);
      checkCode(error, 'fetch');
      const answers = new Map(partitions.map((answer) => [partitionId(answer), answer]));
      const totalBytes = partitions.reduce((sum, { batches }) => sum + batches.length, 0);
      if (kind === 'poll' && totalBytes > 0) this.gather();
      for (const feed of stillHeld()) {
        if (isThrottled && partitions.length === 0) {
          // The lane waits out the pause before it sends the next.
          this.holds.delete(feed);
          feed.forgetEnd();
        } else this.accept(feed, answers.get(partitionId(feed)), totalBytes);
      }
    } catch (error) {
      for (const feed of stillHeld()) this.stall(feed, error);
    }
    cancelOverdue();
    this.countOpen(leader, kind, -1);
    this.schedule();
  }

  /** Waits for a tick of the wall clock, so that all the sources of a job read at once and their records travel together. */
  private gather(): void {
    const { gatherMs } = this;
    if (gatherMs === 0 || this.gathering !== undefined) return;
    const { clock, signal } = this.cluster;
    this.gathering = sleep(clock, gatherMs - (clock.now() % gatherMs), signal).then(() => {
      this.gathering = undefined;
    });
  }

  private accept(feed: PartitionFeed, answer: FetchedPartition | undefined, totalBytes: number): void {
    const error = answer?.error ?? CODE.UNKNOWN_TOPIC_OR_PARTITION;
    const hasShrunk = error === CODE.NONE && answer !== undefined && answer.highWatermark < feed.firstEnd;
    if (error === CODE.OFFSET_OUT_OF_RANGE || hasShrunk) void this.holdFor(feed, () => this.guard.onOutOfRange(feed));
    else if (answer === undefined || error !== CODE.NONE) {
      this.stall(feed, errorOfCode(error, `fetch from ${describePartition(feed)}`));
    } else {
      this.holds.delete(feed);
      this.recovered(feed);
      const { batches } = answer;
      // A paused partition must not keep the other partitions' part of the answer in memory.
      feed.accept(2 * batches.length < totalBytes ? { ...answer, batches: Buffer.from(batches) } : answer);
      // With nothing at all to give, asking again at once would spin.
      if (totalBytes === 0) feed.isAtEnd = true;
      if (batches.length > 0 && this.feeds.delete(feed)) this.feeds.add(feed);
    }
  }

  private recovered(feed: PartitionFeed): void {
    if (this.failing.delete(feed) && this.failing.size === 0) this.backoff.reset();
  }

  private async holdFor(feed: PartitionFeed, check: () => Promise<void>): Promise<void> {
    this.holds.set(feed, { kind: 'retry' });
    feed.forgetEnd();
    try {
      await check();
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
    if (!mayPass(error)) {
      feed.fail(error);
      return;
    }
    this.failing.add(feed);
    if (this.awaitingLeaders.add(feed).size === 1) void this.findLeaders(error);
  }

  private async findLeaders(cause: unknown): Promise<void> {
    try {
      await this.backoff.waitToRetry(cause);
      this.cluster.askAnotherNext();
      await this.refreshLeaders();
      for (const feed of this.awaitingLeaders) this.checkExistence(feed);
    } catch (error) {
      if (mayPass(error)) {
        if (!this.cluster.signal.aborted) void this.findLeaders(error);
        return;
      }
      for (const feed of this.awaitingLeaders) feed.fail(error);
    }
    for (const feed of this.awaitingLeaders) this.holds.delete(feed);
    this.awaitingLeaders.clear();
    this.schedule();
  }

  private checkExistence(feed: PartitionFeed): void {
    try {
      if (this.cluster.stateOf(feed) !== undefined) this.guard.onPresent(feed);
      // What is queued goes to the reader first.
      else if (feed.queuedBytes === 0) this.guard.onMissing(feed);
    } catch (error) {
      feed.fail(error);
    }
  }

  private async refreshLeaders(): Promise<void> {
    this.refreshedAtMs = this.cluster.clock.elapsedMs();
    await this.cluster.refresh([...new Set(Array.from(this.feeds, ({ topic }) => topic))]);
  }
}
