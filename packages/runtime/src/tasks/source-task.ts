import type { SourceOperation } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import type { SourceBatch, SourceDriver, Split } from '@sangam/connectors';
import type { Vertex } from '@sangam/plan';
import { type OperatorReport, reportedTime, type SplitReport } from '@sangam/protocol';
import type { NodeOutputs } from '../chain/node-outputs.ts';
import { statesOf, type TaskSetup } from '../core/task-setup.ts';
import { OpenSplit, savedHighest } from '../source/open-split.ts';
import { RateLimit } from '../source/rate-limit.ts';
import { RecordReader } from '../source/record-reader.ts';
import { readSourceState, type SavedSplit, writeSourceState } from '../source/source-state.ts';
import { SplitFinder } from '../source/split-finder.ts';
import { SplitScheduler } from '../source/split-scheduler.ts';
import type { Aligner } from '../time/aligner.ts';
import { IdleTicker } from '../time/idle-ticker.ts';
import type { SplitWatermarks } from '../time/split-watermarks.ts';
import { Task } from './task.ts';

export type SourceCommand =
  | { readonly type: 'checkpoint'; readonly id: number; readonly halt: boolean }
  | { readonly type: 'drain' }
  | { readonly type: 'watermark'; readonly value: number };

/** Reads a source's share of splits into a chain, and starts each checkpoint's barrier. */
export class SourceTask extends Task {
  private readonly out: NodeOutputs;
  private readonly watermarks: SplitWatermarks | undefined;
  private readonly reader: RecordReader;
  private readonly splits = new Set<OpenSplit>();
  private readonly ended: SavedSplit[] = [];
  private readonly endedReports: SplitReport[] = [];
  private readonly scheduler: SplitScheduler;
  private readonly finder: SplitFinder;
  private readonly ticker: IdleTicker;
  private readonly rateLimit: RateLimit | undefined;
  private readonly commands: SourceCommand[] = [];
  private readonly positionsAt = new Map<number, Split[]>();
  private readonly wake = (): void => this.flow.wake();
  private isHalted = false;
  private isDrained = false;
  private isLoaded = false;
  private tombstones = 0;

  constructor(
    vertex: Vertex,
    setup: TaskSetup,
    private readonly operation: SourceOperation,
    private readonly driver: SourceDriver,
    private readonly aligner: Aligner,
  ) {
    super(vertex, setup);
    const { head } = this.chain;
    const { clock } = setup.environment;
    this.out = this.chain.outputsOf(head);
    this.watermarks = operation.time === null ? undefined : this.chain.watermarksOf(head, operation.time, this.out);
    this.reader = new RecordReader(head.id, operation, this.watermarks, this.out);
    this.scheduler = new SplitScheduler(this.chain.watermarks, aligner, operation.connector.bounded);
    this.ticker = new IdleTicker(this.chain.watermarks, clock, this.flow);
    aligner.onChange(() => this.scheduler.hasPaused && this.wake());

    const saved = statesOf(setup.checkpoint, head).map((state) => readSourceState(head.id, state));
    this.finder = new SplitFinder(driver, saved.flat(), setup, this.wake);
    for (const split of saved[setup.assignment.subtask] ?? outOfRange()) this.add(split);
    const { maxRate } = operation;
    const endedCount = saved.flat().filter(({ ended }) => ended).length;
    // Each split has an equal share of the rate, which a split that ends leaves to the others of its subtask.
    const share = (): number => (this.splits.size + this.endedReports.length) / (this.finder.known.length - endedCount);
    this.rateLimit = maxRate === null ? undefined : new RateLimit(clock, () => maxRate * share());
  }

  enqueue(command: SourceCommand): void {
    this.commands.push(command);
    this.wake();
  }

  override open(): Promise<void> {
    this.finder.start();
    return super.open();
  }

  override async commit(checkpointId: number): Promise<void> {
    await super.commit(checkpointId);
    this.driver.publish?.(this.positionsAt.get(checkpointId) ?? []);
    this.positionsAt.delete(checkpointId);
  }

  override close(): Promise<void> {
    this.finder.stop();
    this.ticker.stop();
    this.rateLimit?.stop();
    return super.close();
  }

  protected step(): false | Promise<void> {
    const command = this.scheduler.isAtPosition ? this.commands.shift() : undefined;
    if (command !== undefined) return this.handle(command);
    if (this.isHalted || this.isFinished) return false;
    for (const split of this.finder.found.splice(0)) this.add({ ...split, ended: false, highest: [] });
    if (this.splits.size === 0 && (this.isDrained || this.driver.discoverEveryMs === undefined)) return this.end();

    this.ticker.step();
    this.announce();
    const wanted = this.scheduler.wanted();
    for (const split of wanted.splits) split.request(wanted.depth, this.wake, this.setup.fail);
    const split = this.scheduler.next();
    if (split === undefined) {
      if (this.scheduler.hasPaused) this.aligner.send();
      return false;
    }
    const [batch] = split.batches;
    if (batch == null) return Promise.resolve(this.remove(split));
    const allowed = batch.count === 0 ? 1 : (this.rateLimit?.available(this.wake) ?? batch.count);
    return allowed > 0 && this.read(split, batch, Math.min(batch.count, split.done + allowed));
  }

  protected headReports(): OperatorReport[] {
    const { bad } = this.reader;
    const splits = [...Array.from(this.splits, (split) => split.report(false)), ...this.endedReports];
    return [
      {
        node: this.chain.head.index,
        recordsIn: this.out.recordsOut + (bad?.count ?? 0) + (this.watermarks?.lateRecords ?? 0),
        recordsOut: this.out.recordsOut,
        watermark: reportedTime(this.isFinished ? Number.POSITIVE_INFINITY : Number.NaN),
        source: { splits, tombstones: this.tombstones },
        bad,
        ...this.watermarks?.report(),
      },
    ];
  }

  private async read(split: OpenSplit, batch: SourceBatch, end: number): Promise<void> {
    const { flow, reader } = this;
    const start = split.done;
    const bound = batch.positionAfter && this.scheduler.boundOf(split);
    split.enter();
    let index = start;
    while (index < end) {
      reader.emit(batch, index++);
      if (flow.mustPause()) {
        await flow.pause();
        // Behind a slow function or sink, the rest of the batch could keep a barrier waiting for long.
        if (this.commands.length > 0 && batch.positionAfter !== undefined) break;
      }
      if (bound !== undefined && bound.time.highest > bound.highest) break;
    }
    split.done = index;
    split.records += index - start;
    this.rateLimit?.use(index - start);
    if (index > start) split.lastRecordAt = this.setup.environment.clock.now();
    if (index === batch.count) {
      this.tombstones += batch.tombstones ?? 0;
      split.finishBatch(batch);
    }
    this.announce();
  }

  /** Tells the rest of the job how far the splits have come. */
  private announce(): void {
    if (this.splits.size === 0 && this.driver.discoverEveryMs === undefined) return;
    for (const watermarks of this.chain.watermarks) watermarks.publish();
    this.scheduler.announce();
    // A bounded source is loaded by its end, which comes behind the results of the windows that it closes.
    if (this.isLoaded || this.operation.connector.bounded) return;
    for (const split of this.splits) if (!split.isLoaded) return;
    this.isLoaded = true;
    this.out.signal('loaded', 0);
  }

  private async handle(command: SourceCommand): Promise<void> {
    if (command.type === 'checkpoint') {
      const saved = [...Array.from(this.splits, (split) => split.save(false)), ...this.ended];
      this.positionsAt.set(command.id, saved);
      this.isHalted ||= command.halt;
      this.setup.save(command.id, this.chain.head, Promise.resolve(writeSourceState(saved)));
      this.out.signal('barrier', command.id);
    } else if (command.type === 'drain') {
      this.isDrained = true;
      this.finder.stop();
      this.finder.found.length = 0;
      this.scheduler.clear();
      for (const split of this.splits) this.remove(split);
    } else this.setWatermarkByHand(command.value);
  }

  /** A value that is no higher than the last, such as one from before a restore, sends that one again. */
  private setWatermarkByHand(value: number): void {
    for (const split of this.splits) {
      const watermark = Math.min(Math.max(split.handSetWatermark, value), Number.MAX_VALUE);
      split.handSetWatermark = watermark;
      this.out.signal('watermark', watermark === Number.MAX_VALUE ? Number.POSITIVE_INFINITY : watermark);
    }
  }

  private add(saved: SavedSplit): void {
    if (saved.ended) this.noteEnded(saved);
    else {
      const reader = this.driver.open({ id: saved.id, position: saved.position });
      const split = new OpenSplit(saved, reader, this.chain.watermarks, this.setup.environment.clock.now());
      this.splits.add(split);
      this.scheduler.add(split);
    }
  }

  private remove(split: OpenSplit): void {
    this.splits.delete(split);
    this.scheduler.remove(split);
    this.noteEnded({ ...split.save(true), wasBounded: this.operation.connector.bounded });
    this.endedReports.push(split.report(true));
  }

  private noteEnded(saved: SavedSplit): void {
    this.ended.push(saved);
    for (const watermarks of this.chain.watermarks)
      watermarks.remove(saved.id, savedHighest(saved, watermarks.node.id));
  }

  private end(): Promise<void> {
    this.watermarks?.end();
    this.scheduler.announce();
    this.out.signal('end', 0);
    return this.finish();
  }
}
