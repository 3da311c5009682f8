// Output waits in checkpoints as a log of chunks, and a marker in Kafka says how many of them are committed. A marker
// is only written by a transactor that read it after it was initialised, so no writer, however late, can take one back.
import { SangamError } from '@sangam/base';
import type { FileRef } from '@sangam/storage';
import { readDataFile, type Storage } from '@sangam/storage';
import { type RetryContext, retry } from '../client/retry.ts';
import { type Head, headOf, type Marker, nextMarker, parseMarker } from './marker.ts';
import type { LogState } from './sink-state.ts';
import { type LogFamily, logId, type Transactions, type Transactor } from './transactions.ts';

/** How long a sink bears an outage before the job restarts, and so shows it. Nothing is lost either way. */
export const SINK_PATIENCE_MS = 120_000;
const TRANSACTION_BYTES = 32 << 20;
/** A transaction takes no further chunk once it has used this part of its time. */
const TRANSACTION_TIME_SHARE = 0.25;

export interface CommitContext extends RetryContext {
  readonly transactions: Transactions;
  readonly storage: Storage;
  readonly jobId: string;
  readonly sinkName: string;
}

/** How many pending chunks a marker shows as committed, or why it does not fit the log. */
export type Standing = number | 'missing' | 'behind' | 'ahead';

export interface SendOptions {
  /** Chunks up to this count are known to be in the topic already, and are only marked. */
  readonly shown?: number;
  /** The topic's partition count, where it may be lower than when the chunks were written. */
  readonly partitions?: number;
}

export class OutputLog {
  readonly family: LogFamily;
  readonly index: number;
  private confirmed: Head;
  private readonly author: string;
  private readonly pending: FileRef[];
  private session: { readonly transactor: Transactor; marker: string | undefined } | undefined;

  constructor(
    private readonly context: CommitContext,
    state: LogState,
  ) {
    this.family = state.family;
    this.index = state.index;
    this.confirmed = state.confirmed;
    this.author = state.author;
    this.pending = [...state.pending];
  }

  get id(): string {
    return logId(this.family, this.index);
  }

  /** How many chunks it has had in all. */
  get length(): number {
    return this.confirmed.chunks + this.pending.length;
  }

  get state(): LogState {
    const { family, index, confirmed, author } = this;
    return { family, index, confirmed, author, pending: [...this.pending] };
  }

  append(chunk: FileRef): void {
    this.pending.push(chunk);
  }

  /** Judges a marker against the log's first `length` chunks. */
  standing(marker: Marker | undefined, length = this.length): Standing {
    if (marker === undefined) return 'missing';
    const head = headOf(marker);
    const gained = head.chunks - this.confirmed.chunks;
    if (gained < 0) return 'behind';
    const isOurs = head.job === (gained === 0 ? this.confirmed.job : this.author);
    return isOurs && head.chunks <= length ? gained : 'ahead';
  }

  /** Goes on with a transactor, from the marker that was read after it was initialised, which must fit the log. */
  resume(transactor: Transactor, marker: string | undefined): void {
    this.session = { transactor, marker };
    this.confirm(headOf(parseMarker(marker, this.id)).chunks);
  }

  /** Makes this job the owner, and so gives a new log its first marker. */
  claim(): Promise<void> {
    return this.mark(this.confirmed);
  }

  /** A writer's commit: rides out uncertain outcomes until the first `length` chunks are committed. */
  async commit(length: number): Promise<void> {
    if (this.confirmed.chunks >= length) return;
    await retry(this.context, SINK_PATIENCE_MS, async (progressed) => {
      try {
        if (this.session === undefined) await this.rejoin(length);
        await this.sendUpTo(length, progressed);
      } catch (error) {
        this.session = undefined;
        throw error;
      }
    });
  }

  /** Commits in order, in as many transactions as it takes. It makes one try. */
  async sendUpTo(length: number, progressed: () => void, options: SendOptions = {}): Promise<void> {
    const { clock } = this.context;
    while (this.confirmed.chunks < length) {
      const { transactor } = this.requireSession();
      const closesAtMs = clock.elapsedMs() + transactor.timeoutMs * TRANSACTION_TIME_SHARE;
      let chunks = this.confirmed.chunks;
      let bytes = 0;
      for (const chunk of this.pending.slice(0, length - chunks)) {
        if (++chunks <= (options.shown ?? 0)) continue;
        await transactor.send(await this.batchesOf(chunk, options.partitions));
        bytes += chunk.bytes;
        if (bytes >= TRANSACTION_BYTES || clock.elapsedMs() >= closesAtMs) break;
      }
      await this.mark({ job: this.author, chunks });
      this.confirm(chunks);
      progressed();
    }
  }

  private async rejoin(length: number): Promise<void> {
    const { transactions, jobId } = this.context;
    const readMarker = async (): Promise<string | undefined> =>
      (await transactions.readMarkers(this.family)).get(this.index);

    // A look comes first, since initialising would fence a successor. One that has taken over has committed all that
    // this writer was told to commit.
    const glimpse = parseMarker(await readMarker(), this.id);
    const glimpsed = this.standing(glimpse, length);
    if (glimpsed === 'ahead') throw this.takenOver();
    if (typeof glimpsed === 'number') this.confirm(headOf(glimpse).chunks);
    if (this.confirmed.chunks >= length) return;
    if (glimpse !== undefined && glimpse.owner !== jobId) throw this.takenOver();

    const transactor = await transactions.initialise(this.family, this.index);
    const text = await readMarker();
    const marker = parseMarker(text, this.id);
    if (marker?.owner !== jobId || typeof this.standing(marker, length) !== 'number') throw this.takenOver();
    this.resume(transactor, text);
  }

  private async mark(head: Head): Promise<void> {
    const session = this.requireSession();
    const marker = JSON.stringify(nextMarker(parseMarker(session.marker, this.id), this.context.jobId, head));
    await session.transactor.commit(marker, session.marker);
    session.marker = marker;
  }

  private confirm(chunks: number): void {
    if (chunks <= this.confirmed.chunks) return;
    this.pending.splice(0, chunks - this.confirmed.chunks);
    this.confirmed = { job: this.author, chunks };
  }

  /** A chunk is a data file whose sections are record batches, with the partition in place of the key group. */
  private async batchesOf(chunk: FileRef, partitions = Number.POSITIVE_INFINITY) {
    const { sections } = await readDataFile(this.context.storage, chunk);
    return sections.map(({ group, bytes }) => ({ topic: this.family.topic, partition: group % partitions, bytes }));
  }

  private requireSession(): NonNullable<OutputLog['session']> {
    if (this.session === undefined) throw new Error(`The log ${this.id} has no transactor.`);
    return this.session;
  }

  /** The restart that follows finds out who it was, and ends the job if it cannot go on. */
  private takenOver(): SangamError {
    return new SangamError(
      'SANGAM_FENCED',
      `The marker ${this.id} in Kafka was changed by another attempt or job, so the sink '${this.context.sinkName}' stops.`,
    );
  }
}
