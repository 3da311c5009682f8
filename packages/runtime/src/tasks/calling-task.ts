import { broken } from '@sangam/base';
import type { Backlog } from '@sangam/operators';
import type { Vertex } from '@sangam/plan';
import type { Mark } from '@sangam/protocol';
import type { StateBackend } from '@sangam/state';
import { isTimeSignal } from '../core/stage.ts';
import type { TaskSetup } from '../core/task-setup.ts';
import type { InputChannel } from '../exchange/input-gate.ts';
import { OperatorTask } from './operator-task.ts';

/** Something of a channel's that waits until the backlog has come to a position. */
interface Waiting {
  readonly channel: InputChannel;
  readonly position: number;
}

/**
 * Runs an operator that waits for another system. Frames go into its backlog as they come, where a checkpoint can save
 * them, so a barrier overtakes the records that have no result yet. Every other mark waits its turn behind them.
 *
 * A frame's credit goes back only when its last call has started, which is what bounds the backlog. While a checkpoint
 * is under way, credits are lent one at a time to fetch the barrier from a sender that has run out of them.
 */
export class CallingTask extends OperatorTask {
  private readonly backlog: Backlog;
  private readonly marks: (Waiting & { mark: Mark })[] = [];
  private readonly frames: Waiting[] = [];
  private awaitsBarrier = false;

  constructor(vertex: Vertex, setup: TaskSetup, backend: StateBackend) {
    super(vertex, setup, backend);
    this.backlog = this.head.operator.backlog ?? broken('an operator that calls out has a backlog');
    this.backlog.onReady = () => this.flow.wake();
  }

  get isCalling(): boolean {
    return !this.isHalted && this.backlog.given < this.backlog.queued;
  }

  /** To be called before the slot's sources are told. */
  announce(command: 'checkpoint' | 'drain'): void {
    if (command === 'checkpoint') this.awaitsBarrier = true;
    else this.backlog.onBarrier();
    this.flow.wake();
  }

  override close(): Promise<void> {
    this.backlog.stop();
    return super.close();
  }

  protected override step(): false | Promise<void> {
    if (this.isHalted) return false;
    // Credits go first, since a sender in this slot answers them with frames at once.
    while ((this.frames[0]?.position ?? Infinity) <= this.backlog.started) this.frames.shift()?.channel.release();
    if (this.awaitsBarrier && !this.backlog.isFull) this.gate.reachForBarrier();
    return super.step() || (this.hasWork && this.advance());
  }

  protected override onFrameRead(channel: InputChannel): void {
    channel.keep();
    this.frames.push({ channel, position: this.backlog.queued });
  }

  protected override async onMark(channel: InputChannel, mark: Mark): Promise<void> {
    if (mark.kind === 'barrier') return super.onMark(channel, mark);
    const position = this.backlog.queued;
    // Watermarks go on coming while a call hangs, and must not pile up.
    const last = this.marks.findLast((waiting) => waiting.channel === channel || waiting.position < position);
    if (last?.position === position && isTimeSignal(last.mark.kind) && isTimeSignal(mark.kind)) last.mark = mark;
    else this.marks.push({ channel, position, mark });
  }

  protected override async checkpoint(id: number): Promise<void> {
    this.awaitsBarrier = false;
    while (this.backlog.holdsBarrier) {
      await (this.hasWork ? this.advance() : this.flow.idle());
      await this.flow.pause();
    }
    await super.checkpoint(id);
    this.backlog.onBarrier();
    if (this.isHalted) this.backlog.stop();
  }

  private get hasWork(): boolean {
    return this.backlog.hasWork || this.marks[0]?.position === this.backlog.given;
  }

  private async advance(): Promise<void> {
    for (;;) {
      const [next] = this.marks;
      await this.backlog.give(next?.position ?? Infinity);
      if (next?.position !== this.backlog.given) break;
      this.marks.shift();
      await super.onMark(next.channel, next.mark);
    }
    await this.backlog.start();
    await this.keepTime();
  }
}
