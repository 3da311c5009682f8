import type { OperationOf } from '@sangam/api';
import { OutageError } from '@sangam/base';
import { type Batch, type EntryRef, preview, type Side, valueAt } from '@sangam/records';
import { BACKLOG, type Backlog, type CallFigures, INPUT_MOVED } from '../core/backlog.ts';
import type { Held, Operator, OperatorSetup } from '../core/operator.ts';
import { Caller, describeError, type Outcome } from './caller.ts';
import { eventTimeOf, type QueueLog, RecordQueue } from './record-queue.ts';

/** Results wait for those before them. Calls go on meanwhile, up to this many times the concurrency ahead. */
const MOST_AHEAD = 4;

interface Call {
  readonly record: EntryRef;
  readonly startMs: number;
  outcome: Outcome | undefined;
}

/**
 * Calls a function for each record, many at a time, and gives the results in the records' order. A checkpoint holds the
 * records that have no result yet, so it need not wait for any call, and after a restore their calls are made again.
 */
export class MapAsync implements Operator, Backlog {
  readonly backlog = this;
  watermark = Number.NEGATIVE_INFINITY;
  onReady = (): void => {};
  private readonly queue: RecordQueue;
  private readonly caller: Caller;
  /** By position. */
  private readonly calls = new Map<number, Call>();
  private readonly hadWorked: boolean;
  private underWay = 0;
  private restored = 0;
  private beforeBarrier: 'saved' | 'all' | undefined;

  constructor(private readonly setup: OperatorSetup<OperationOf<'map-async'>, QueueLog>) {
    const { space, node, log, clock } = setup;
    this.queue = new RecordQueue(space, log, node.inputs[0]?.partitioning === 'hash');
    this.caller = new Caller(node.operation, clock);
    this.hadWorked = space.restoredNotes(BACKLOG).some(({ hasWorked }) => hasWorked);
    [this.beforeBarrier] = space.restoredNotes(INPUT_MOVED);
    space.keepNote(BACKLOG, () => ({ records: this.queued - this.given, hasWorked: this.hasWorked }));
  }

  get queued(): number {
    return this.queue.queued;
  }

  get started(): number {
    return this.queue.started;
  }

  get given(): number {
    return this.queue.given;
  }

  get isFull(): boolean {
    return this.queue.waitingBytes >= this.setup.space.backend.keyLimitBytes;
  }

  get hasWork(): boolean {
    return this.calls.get(this.given)?.outcome !== undefined || this.startable > 0;
  }

  get holdsBarrier(): boolean {
    return this.beforeBarrier !== undefined && this.given < this.mayStart;
  }

  get hasPendingOutput(): boolean {
    return this.given < this.queued;
  }

  private get hasWorked(): boolean {
    return this.hadWorked || this.caller.counts.succeeded > 0;
  }

  private get mayStart(): number {
    return this.beforeBarrier === 'saved' ? this.restored : this.queued;
  }

  private get startable(): number {
    const { concurrency } = this.setup.node.operation;
    return Math.min(
      this.mayStart - this.started,
      concurrency - this.underWay,
      MOST_AHEAD * concurrency - this.calls.size,
    );
  }

  held(): Held {
    return { left: this.queued - this.given, right: 0 };
  }

  async onStart(): Promise<void> {
    await this.queue.restore();
    this.restored = this.queued;
  }

  onBatch(_side: Side, batch: Batch): Promise<void> {
    return this.setup.space.forEach(batch, (record) => this.queue.push(record, record.time));
  }

  async onWatermark(watermark: number): Promise<void> {
    this.watermark = watermark;
  }

  onBarrier(): void {
    this.beforeBarrier = undefined;
  }

  async give(until: number): Promise<void> {
    const { out, space } = this.setup;
    while (this.given < until) {
      const call = this.calls.get(this.given);
      if (call?.outcome === undefined) return;
      if ('error' in call.outcome) throw this.outage(call.record, call.outcome);
      this.calls.delete(this.given);
      out.emit(call.outcome.value, eventTimeOf(this.queue.shift()));
      if (space.backpressure.mustPause()) await space.backpressure.pause();
    }
  }

  start(): Promise<void> {
    return this.queue.start(this.startable, (record, position) => {
      const call: Call = { record, startMs: this.setup.clock.elapsedMs(), outcome: undefined };
      this.calls.set(position, call);
      this.underWay++;
      void this.caller
        .call(() => valueAt(record.chunk, record.at), position)
        .then((outcome) => {
          call.outcome = outcome;
          this.underWay--;
          this.onReady();
        });
    });
  }

  stop(): void {
    this.caller.stop();
  }

  figures(): CallFigures {
    const { caller, underWay } = this;
    const oldest = this.calls.get(this.given);
    return {
      ...caller.counts,
      concurrency: this.setup.node.operation.concurrency,
      underWay,
      oldestMs:
        oldest === undefined || oldest.outcome !== undefined ? 0 : this.setup.clock.elapsedMs() - oldest.startMs,
      lastError: caller.lastError,
    };
  }

  private outage({ chunk, at }: EntryRef, { error, isFromOnError }: Extract<Outcome, { error: unknown }>): OutageError {
    const { id, operation } = this.setup.node;
    const record = preview(valueAt(chunk, at));
    const times = operation.retries === 0 ? '' : ` ${operation.retries + 1} times`;
    const what = isFromOnError ? `onError of "${id}" failed` : `The call of "${id}" failed${times}`;
    const cure = operation.onError === undefined ? '\nTo go on past such a record, give mapAsync() an onError.' : '';
    // Sources advance while records only pile up here, which must not pass for progress.
    const isStuck = this.given < this.restored && this.queue.givenWhenSaved === 0;
    return new OutageError(
      `${what} on ${record}: ${describeError(error)}${cure}`,
      { operator: id, hasWorked: this.hasWorked, isStuck },
      { cause: error },
    );
  }
}
