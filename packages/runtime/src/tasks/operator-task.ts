import { isStateful } from '@sangam/api';
import type { Vertex } from '@sangam/plan';
import type { Frame, Mark, OperatorReport } from '@sangam/protocol';
import type { Side } from '@sangam/records';
import { type Batch, Chunk } from '@sangam/records';
import type { Progress, StateBackend } from '@sangam/state';
import type { TaskSetup } from '../core/task-setup.ts';
import { type InputChannel, InputGate } from '../exchange/input-gate.ts';
import { isSameStatus, NO_WATERMARK, type TimeStatus } from '../time/combine.ts';
import { IdleTicker } from '../time/idle-ticker.ts';
import type { SplitTime } from '../time/split-watermarks.ts';
import { type ChainHead, StatefulHead, statelessHead } from './chain-head.ts';
import { Task } from './task.ts';

/** Starts the name of the progress of an `assignTimestamps` in the chain, which a changed job may no longer have. */
const HIGHEST_TIME_OF = 'highest time of ';
/** Names the progress that tells how far ended inputs had come and, once they all have ended, the results too. */
const REACHED = 'reached';
const FOLLOW_CLOCK_EVERY_MS = 100;

/** Feeds the frames of its channels to an operator, keeps its time, and checkpoints it when the barriers are in. */
export class OperatorTask extends Task {
  protected readonly head: ChainHead;
  protected readonly gate: InputGate;
  private readonly ticker: IdleTicker;
  protected isHalted = false;
  /** After an exchange, `assignTimestamps` sees the whole subtask as one split. */
  private readonly assigned: { time: SplitTime; saved: Progress | undefined }[];
  private sent: TimeStatus = NO_WATERMARK;
  private sentReached = Number.NEGATIVE_INFINITY;
  private readonly savedReached: Progress | undefined;
  /** When the watermark is next to be moved on by the clock alone. */
  private followAt = Number.POSITIVE_INFINITY;
  private isLoaded = false;
  private hasStarted = false;
  private alarm: { time: number; cancel(): void } | undefined;

  constructor(vertex: Vertex, setup: TaskSetup, backend: StateBackend) {
    super(vertex, setup);
    const { chain, flow } = this;
    const { operation } = chain.head;
    this.head = isStateful(operation)
      ? new StatefulHead({ ...chain.head, operation }, chain, flow, backend, setup)
      : statelessHead(chain, flow);
    this.gate = new InputGate(vertex.index, setup, () => flow.wake());
    this.savedReached = this.head.space?.progress(REACHED);
    this.gate.ended.add(this.savedReached?.highest ?? Number.NEGATIVE_INFINITY);
    this.ticker = new IdleTicker(chain.watermarks, setup.environment.clock, flow);
    this.assigned = chain.watermarks.map((watermarks) => {
      const saved = this.head.space?.progress(HIGHEST_TIME_OF + watermarks.node.id);
      const time = watermarks.add(`subtask ${setup.assignment.subtask}`, saved?.value ?? Number.NEGATIVE_INFINITY);
      return { time, saved };
    });
  }

  override async open(): Promise<void> {
    await this.head.space?.restore((name) => name.startsWith(HIGHEST_TIME_OF));
    await super.open();
  }

  override close(): Promise<void> {
    this.ticker.stop();
    this.alarm?.cancel();
    return super.close();
  }

  protected step(): false | Promise<void> {
    if (!this.hasStarted) {
      this.hasStarted = true;
      return this.begin();
    }
    if (this.isHalted) return false;
    const { clock } = this.setup.environment;
    if (this.followAt <= clock.now()) return this.keepTime();
    this.ticker.step();
    for (const watermarks of this.chain.watermarks) watermarks.publish();
    const channel = this.gate.next();
    const frame = channel?.frames.shift();
    const clockTime = this.head.operator.clockTimer?.nextTime() ?? Number.POSITIVE_INFINITY;
    if (frame === undefined && clockTime > clock.now()) {
      this.setAlarm(Math.min(clockTime, this.followAt));
      return false;
    }
    return this.work(clockTime <= clock.now(), channel, frame);
  }

  protected headReports(): OperatorReport[] {
    return this.head.reports(this.gate);
  }

  private async begin(): Promise<void> {
    await this.head.operator.onStart?.();
    await this.keepTime();
  }

  private async work(isClockDue: boolean, channel: InputChannel | undefined, frame: Frame | undefined): Promise<void> {
    if (isClockDue) {
      await this.head.operator.clockTimer?.fire();
      await this.keepTime();
    }
    if (channel !== undefined && frame !== undefined) {
      const chunk = new Chunk(frame.records);
      let start = 0;
      for (const mark of frame.marks) {
        if (mark.offset > start) await this.onBatch(channel.side, { chunk, start, end: mark.offset });
        start = mark.offset;
        await this.onMark(channel, mark);
      }
      const end = frame.records.length;
      if (end > start) await this.onBatch(channel.side, { chunk, start, end });
      this.onFrameRead(channel);
    }
    await this.head.space?.spillToBudget();
  }

  protected onFrameRead(channel: InputChannel): void {
    channel.consumed();
  }

  private onBatch(side: Side, batch: Batch): Promise<void> {
    this.head.observe(side, batch);
    return this.head.operator.onBatch(side, batch);
  }

  protected async onMark(channel: InputChannel, mark: Mark): Promise<void> {
    const { gate, head } = this;
    const wasLoaded = channel.isLoaded;
    gate.apply(channel, mark);
    if (mark.kind === 'barrier') {
      if (gate.align()) await this.checkpoint(mark.value);
      return;
    }
    const isNewlyLoaded = channel.isLoaded && !wasLoaded;
    if (isNewlyLoaded && channel.side === 1 && gate.isLoaded(1)) await head.operator.onLoaded?.();
    await this.keepTime();
    if (mark.kind === 'end' && gate.hasEnded) {
      head.out.signal('end', 0);
      await this.finish();
    } else if (isNewlyLoaded && !this.isLoaded && gate.isLoaded()) {
      this.isLoaded = true;
      head.out.signal('loaded', 0);
    }
  }

  /** Brings the operator up to the watermark of its inputs, and sends its own on. */
  protected async keepTime(): Promise<void> {
    const { head, gate } = this;
    const { operator, out } = head;
    const input = gate.time();
    this.followAt = gate.ended.isFollowing
      ? this.setup.environment.clock.now() + FOLLOW_CLOCK_EVERY_MS
      : Number.POSITIVE_INFINITY;
    if (input.watermark > head.watermark) await operator.onWatermark(input.watermark, gate.ended.reached);
    if (head.watermark === Number.POSITIVE_INFINITY) this.sendReached();
    const status: TimeStatus = {
      watermark: head.watermark - head.holdBackMs,
      signal: operator.hasPendingOutput ? 'watermark' : input.signal,
    };
    if (isSameStatus(status, this.sent)) return;
    this.sent = status;
    out.signal(status.signal, status.watermark);
  }

  /** A last window's result lies beyond the input, and counts too. A timer for the end of time must not. */
  private sendReached(): void {
    const { highestTime, out } = this.head;
    const reached = Math.max(this.gate.ended.reached, Math.min(highestTime, this.setup.environment.clock.now()));
    if (reached <= this.sentReached) return;
    this.sentReached = reached;
    out.signal('reached', reached);
  }

  protected async checkpoint(id: number): Promise<void> {
    const { space, out } = this.head;
    // The barrier goes first, so that the tasks behind this one save their state at the same time.
    out.signal('barrier', id);
    this.isHalted = this.setup.haltsAt(id);
    if (space === undefined) return;
    for (const { time, saved } of this.assigned) saved?.advance(time.highest);
    this.savedReached?.advance(Math.max(this.gate.ended.reached, this.sentReached));
    this.setup.save(id, this.chain.head, (await space.snapshot()).durable);
  }

  private setAlarm(time: number): void {
    if (this.alarm?.time === time) return;
    this.alarm?.cancel();
    this.alarm = undefined;
    if (time === Number.POSITIVE_INFINITY) return;
    const { clock } = this.setup.environment;
    const cancel = clock.after(time - clock.now(), () => {
      this.alarm = undefined;
      this.flow.wake();
    });
    this.alarm = { time, cancel };
  }
}
