import { isSangamError, messageOf, SangamError } from '@sangam/base';
import { describePartition, type TopicPartition } from '../wire/fields.ts';
import type { AbortedTransaction, FetchedPartition } from '../wire/read-requests.ts';
import { type StoredBatch, splitBatches } from './batch.ts';
import { type RecordIndex, RecordScanner } from './record-index.ts';

const INDEX_RECORDS = 1024;
const INDEX_BYTES = 4 << 20;

/** The committed records in what one fetch gave for one partition. They stay compressed until they are wanted. */
export class CommittedRecords {
  /** The offset of the next record to give. */
  position: number;
  /** Where the next fetch starts. */
  readonly end: number;
  /** The leader epoch of the last batch, or -1. */
  readonly epoch: number;
  readonly bytes: number;
  private readonly batches: readonly StoredBatch[];
  /** Those not yet reached, the earliest last. */
  private readonly abortedAhead: AbortedTransaction[];
  private readonly abortingProducers = new Set<bigint>();
  private nextBatch = 0;
  private scanner: RecordScanner | undefined;

  /** `from` is the offset that was asked for. The first batch may start before it. */
  constructor(
    private readonly fetched: Pick<FetchedPartition, 'topic' | 'partition' | 'aborted' | 'batches'>,
    from: number,
  ) {
    this.batches = splitBatches(fetched.batches);
    this.abortedAhead = fetched.aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
    this.bytes = fetched.batches.length;
    this.epoch = this.batches.at(-1)?.leaderEpoch ?? -1;
    this.position = from;
    this.end = Math.max(from, (this.batches.at(-1)?.lastOffset ?? -1) + 1);
  }

  /** Lists records below the offset `stop` until the index is full. Tells whether there are none left. */
  fill(index: RecordIndex, stop: number): boolean {
    for (let batch = this.batches[this.nextBatch]; batch !== undefined; batch = this.batches[++this.nextBatch]) {
      if (batch.baseOffset >= stop) {
        this.position = stop;
        break;
      }
      if (index.count >= INDEX_RECORDS || index.valueBytes >= INDEX_BYTES) return false;
      try {
        this.scanner ??= this.isVisible(batch) ? new RecordScanner(batch) : undefined;
        if (this.scanner?.scan(index, this.position, stop, INDEX_RECORDS) === false) {
          this.position = Math.min(stop, Math.max(this.position, this.scanner.position));
          return false;
        }
      } catch (error) {
        throw unreadableBatch(this.fetched, batch, error);
      }
      this.scanner = undefined;
      this.position = Math.min(stop, Math.max(this.position, batch.lastOffset + 1));
    }
    return true;
  }

  private isVisible(batch: StoredBatch): boolean {
    batch.verify();
    const { abortedAhead, abortingProducers } = this;
    for (let next = abortedAhead.at(-1); next && next.firstOffset <= batch.lastOffset; next = abortedAhead.at(-1)) {
      abortingProducers.add(next.producerId);
      abortedAhead.pop();
    }
    if (!batch.isControl) return !(batch.isTransactional && abortingProducers.has(batch.producerId));
    if (batch.outcome === 'abort') abortingProducers.delete(batch.producerId);
    return false;
  }
}

export function unreadableBatch(partition: TopicPartition, batch: StoredBatch, cause: unknown): SangamError {
  return new SangamError(
    isSangamError(cause) ? cause.code : 'SANGAM_CONNECTOR',
    `The batch at ${describePartition(partition)}, offset ${batch.baseOffset} cannot be read: ${messageOf(cause)}. ` +
      "To go on without it, delete the partition's records up to its end and set onLostRecords: 'skip'.",
    { cause },
  );
}
