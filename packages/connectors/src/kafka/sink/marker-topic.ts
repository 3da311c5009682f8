import { SangamError } from '@sangam/base';
import { type Cluster, noLeader } from '../client/cluster.ts';
import { logOffset } from '../client/offsets.ts';
import { ensureTopic, type TopicChoices, USUAL_REPLICAS } from '../client/topics.ts';
import { type StoredBatch, splitBatches } from '../records/batch.ts';
import { unreadableBatch } from '../records/committed-records.ts';
import { RecordIndex, RecordScanner } from '../records/record-index.ts';
import { checkCode } from '../wire/error-codes.ts';
import type { TopicPartition } from '../wire/fields.ts';
import { fetch } from '../wire/read-requests.ts';

/**
 * Small segments, since compaction never touches the newest one and every start reads the whole topic. Confluent Cloud
 * allows none below 50 MiB, and some services take no size at all.
 */
const SEGMENTS: readonly Record<string, string>[] = [
  { 'segment.bytes': String(4 << 20) },
  { 'segment.bytes': String(50 << 20) },
  {},
];

/** Replicas come first: the default is often 1, and a marker that is lost stops every restore. */
const CHOICES: TopicChoices = (brokers) =>
  [...(brokers > 1 ? [USUAL_REPLICAS] : []), ...(brokers === 2 ? [2] : []), undefined, USUAL_REPLICAS].flatMap(
    (replicas) =>
      SEGMENTS.map((segments) => ({ partitions: 1, replicas, config: { 'cleanup.policy': 'compact', ...segments } })),
  );

const FETCH_BYTES = 8 << 20;
/** Compaction removes a transaction's end in time, so a scan that has lain for long starts over. */
const SCAN_KEPT_MS = 60_000;

interface Scan {
  offset: number;
  readonly committed: Map<string, string>;
  /** By producer id. */
  readonly undecided: Map<bigint, [key: string, marker: string][]>;
}

/**
 * Reads the markers in partition 0 of a compacted topic. It reads uncommitted and follows the transactions itself, so
 * that one left open by another job does not hide the markers behind it.
 */
export class MarkerTopic implements TopicPartition {
  readonly partition = 0;
  private last: { readonly scan: Scan; readonly atMs: number } | undefined;
  private hasWarned = false;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly cluster: Cluster,
    readonly topic: string,
  ) {}

  /** The committed markers by key, from a leader whose log reaches at least to `leastEnd`. */
  read(leastEnd = 0): Promise<ReadonlyMap<string, string>> {
    const result = this.turn.then(() => this.readToEnd(leastEnd));
    this.turn = result.catch(() => this.cluster.askAnotherNext());
    return result;
  }

  private async readToEnd(leastEnd: number): Promise<ReadonlyMap<string, string>> {
    const { cluster, last } = this;
    this.last = undefined;
    const isFresh = last !== undefined && cluster.clock.elapsedMs() - last.atMs < SCAN_KEPT_MS;
    const scan = isFresh ? last.scan : await this.begin();
    let end = await logOffset(cluster, this, 'latest');
    if (end < Math.max(leastEnd, scan.offset)) throw this.unavailable('is behind');

    while (scan.offset < end) {
      const leader = cluster.leaderOf(this);
      if (leader === undefined) throw noLeader(this);
      const wanted = [{ topic: this.topic, partition: this.partition, offset: scan.offset }];
      const limits = {
        isolation: 'uncommitted',
        waitMs: 0,
        totalBytes: FETCH_BYTES,
        partitionBytes: FETCH_BYTES,
      } as const;
      const { partitions, isThrottled } = await cluster.send(leader, fetch(wanted, limits), 'backlog');
      const [answer] = partitions;
      if (answer === undefined && isThrottled) continue;
      if (answer !== undefined) checkCode(answer.error, `fetch from the topic ${this.topic}`);
      const batches = answer === undefined ? [] : splitBatches(answer.batches);
      if (batches.length === 0) throw this.unavailable('gave nothing');
      for (const batch of batches) this.apply(scan, batch);
      // A marker below the first end may since have been compacted away, in favour of one above it.
      end = Math.max(end, answer?.highWatermark ?? 0);
    }
    this.last = { scan, atMs: cluster.clock.elapsedMs() };
    return new Map(scan.committed);
  }

  private async begin(): Promise<Scan> {
    const { config } = await ensureTopic(this.cluster, this.topic, CHOICES);
    const policy = config.get('cleanup.policy');
    if (policy === undefined && !this.hasWarned) {
      this.hasWarned = true;
      this.cluster.log.warn(
        {},
        `It cannot be checked that the topic ${this.topic} has cleanup.policy=compact. With any other policy Kafka deletes ` +
          'its markers in time, and a later restart is refused. Make sure of it, or give this user DescribeConfigs on the topic.',
      );
    }
    if (policy !== undefined && policy !== 'compact') {
      throw new SangamError(
        'SANGAM_CONNECTOR',
        `The topic ${this.topic} has cleanup.policy=${policy}, so Kafka would delete the markers that exactly-once ` +
          'delivery rests on. Set it to compact, or choose another markerTopic.',
      );
    }
    return { offset: await logOffset(this.cluster, this, 'earliest'), committed: new Map(), undecided: new Map() };
  }

  private apply(scan: Scan, batch: StoredBatch): void {
    const { committed, undecided } = scan;
    try {
      batch.verify();
      const markers = batch.isTransactional ? (undecided.get(batch.producerId) ?? []) : [];
      if (!batch.isControl) {
        const index = new RecordIndex();
        new RecordScanner(batch).scan(index, scan.offset, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
        for (let at = 0; at < index.count; at++) markers.push([String(index.key(at)), index.value(at).toString()]);
      }
      const outcome = batch.isControl ? batch.outcome : batch.isTransactional ? undefined : 'commit';
      if (outcome === 'commit') for (const [key, marker] of markers) committed.set(key, marker);
      if (outcome === undefined) undecided.set(batch.producerId, markers);
      else undecided.delete(batch.producerId);
    } catch (error) {
      throw unreadableBatch(this, batch, error);
    }
    scan.offset = Math.max(scan.offset, batch.lastOffset + 1);
  }

  private unavailable(what: string): SangamError {
    return new SangamError('SANGAM_UNAVAILABLE', `The leader of the topic ${this.topic} ${what}.`);
  }
}
