// Output waits in checkpoints as a log of chunks, and a marker beside the target says how many are committed. A marker
// is only written by a transactor that read it after fencing the log, so no writer, however late, can take one back.
import { broken, SangamError } from '@sangam/base';
import { type FileRef, readDataFile } from '@sangam/storage';
import { retry } from '../driver/retry.ts';
import { type CommitContext, type Dialect, SINK_RETRY_TIMEOUT_MS } from './commit-context.ts';
import type { LogState } from './log-state.ts';
import { endOf, type LogPosition, type Marker, nextMarker, parseMarker } from './marker.ts';
import { type LogFamily, logId, type RowBatch, type Transactor } from './transactions.ts';

const TRANSACTION_BYTES = 32 << 20;
/** A transaction takes no further chunk once it has used this part of its time. */
const TRANSACTION_TIME_SHARE = 0.25;

/** How many pending chunks a marker shows as committed, or why it does not fit the log. */
export type MarkerMatch = number | 'missing' | 'behind' | 'ahead';

export interface SendOptions {
  /** Chunks up to this count are known to be in the target already, and are only marked. */
  readonly alreadyCommitted?: number;
  /** The target's partition count, where it may be lower than when the chunks were written. */
  readonly partitions?: number;
}

export class OutputLog {
  readonly family: LogFamily;
  readonly index: number;
  private confirmed: LogPosition;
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

  get dialect(): Dialect {
    return this.context.sink.dialect;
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

  parse(marker: string | undefined): Marker | undefined {
    return parseMarker(marker, this.id, this.dialect);
  }

  /** Judges a marker against the log's first `length` chunks. */
  match(marker: Marker | undefined, length = this.length): MarkerMatch {
    if (marker === undefined) return 'missing';
    const end = endOf(marker);
    const gained = end.chunks - this.confirmed.chunks;
    if (gained < 0) return 'behind';
    const isOurs = end.job === (gained === 0 ? this.confirmed.job : this.author);
    return isOurs && end.chunks <= length ? gained : 'ahead';
  }

  /** Goes on with a transactor, from the marker that was read after its fence, which must fit the log. */
  resume(transactor: Transactor, marker: string | undefined): void {
    this.session = { transactor, marker };
    this.confirm(endOf(this.parse(marker)).chunks);
  }

  /** Makes this job the owner, and so gives a new log its first marker. */
  claim(): Promise<void> {
    return this.mark(this.confirmed);
  }

  /** A writer's commit: retries after uncertain outcomes until the first `length` chunks are committed. */
  async commit(length: number): Promise<void> {
    if (this.confirmed.chunks >= length) return;
    await retry(this.context, SINK_RETRY_TIMEOUT_MS, async (progressed) => {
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
        if (++chunks <= (options.alreadyCommitted ?? 0)) continue;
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
    const { jobId } = this.context;
    const { transactions } = this.context.sink;
    const readMarker = async (): Promise<string | undefined> =>
      (await transactions.readMarkers(this.family)).get(this.index);

    // A look comes first, since fencing would shut out a successor. One that has taken over has committed all that
    // this writer was told to commit.
    const peeked = this.parse(await readMarker());
    const peekedMatch = this.match(peeked, length);
    if (peekedMatch === 'ahead') throw this.takenOver();
    if (typeof peekedMatch === 'number') this.confirm(endOf(peeked).chunks);
    if (this.confirmed.chunks >= length) return;
    if (peeked !== undefined && peeked.owner !== jobId) throw this.takenOver();

    const transactor = await transactions.fence(this.family, this.index);
    const text = await readMarker();
    const marker = this.parse(text);
    if (marker?.owner !== jobId || typeof this.match(marker, length) !== 'number') throw this.takenOver();
    this.resume(transactor, text);
  }

  private async mark(end: LogPosition): Promise<void> {
    const session = this.requireSession();
    const marker = JSON.stringify(nextMarker(this.parse(session.marker), this.context.jobId, end));
    await session.transactor.commit(marker, session.marker);
    session.marker = marker;
  }

  private confirm(chunks: number): void {
    if (chunks <= this.confirmed.chunks) return;
    this.pending.splice(0, chunks - this.confirmed.chunks);
    this.confirmed = { job: this.author, chunks };
  }

  /** A chunk is a data file whose sections are batches, with the partition in place of the key group. */
  private async batchesOf(chunk: FileRef, partitions = Number.POSITIVE_INFINITY): Promise<RowBatch[]> {
    const { sections } = await readDataFile(this.context.storage, chunk);
    return sections.map(({ group, bytes }) => ({ partition: group % partitions, bytes }));
  }

  private requireSession(): NonNullable<OutputLog['session']> {
    return this.session ?? broken('a log that commits has a transactor');
  }

  /** The restart that follows finds out who it was, and ends the job if it cannot go on. */
  private takenOver(): SangamError {
    return new SangamError(
      'SANGAM_FENCED',
      `The marker ${this.id} in ${this.dialect.systemName} was changed by another attempt or job, ` +
        `so the sink '${this.context.sinkName}' stops.`,
    );
  }
}
