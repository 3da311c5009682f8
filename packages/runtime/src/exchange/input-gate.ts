import { describeOperation, isTimedInput } from '@sangam/operators';
import type { Edge } from '@sangam/plan';
import type { Frame, Mark } from '@sangam/protocol';
import type { Side } from '@sangam/records';
import type { Network } from '../core/network.ts';
import { isTimeSignal, type TimeSignal } from '../core/stage.ts';
import { nodeAt, type TaskSetup } from '../core/task-setup.ts';
import { combineWatermarks, EndedInputs, type TimeStatus } from '../time/combine.ts';

/** The receiving end of a channel. */
export class InputChannel {
  readonly side: Side;
  readonly frames: Frame[] = [];
  watermark = Number.NEGATIVE_INFINITY;
  signal: TimeSignal = 'watermark';
  isLoaded = false;
  hasEnded = false;
  /** It has delivered a barrier that some other channel has not. */
  isHeld = false;
  private owedCredits = 0;
  /** The frames that have been read and whose credits are kept back, and those whose credits were lent in advance. */
  private keptCredits = 0;
  private lentCredits = 0;

  constructor(
    readonly edge: Edge,
    private readonly sender: number,
    private readonly network: Network,
  ) {
    this.side = edge.input === 0 ? 0 : 1;
  }

  apply({ kind, value }: Mark): void {
    if (kind === 'barrier') this.isHeld = true;
    else if (kind === 'loaded') this.isLoaded = true;
    else if (isTimeSignal(kind)) {
      this.watermark = value;
      this.signal = kind;
    } else if (kind === 'end') {
      this.watermark = Number.POSITIVE_INFINITY;
      this.hasEnded = true;
      this.isLoaded = true;
    }
  }

  /** Credits go back a few at a time. The sender is never left without: it holds all the others. */
  consumed(): void {
    const { network } = this;
    if (++this.owedCredits >= network.creditsPerChannel / 2) this.returnCredits();
    else if (this.owedCredits >= network.creditsPerChannel / 4) network.soon(this.sender, this.returnCredits);
  }

  /** In place of `consumed`, for a frame whose records have only been queued. `release` follows. */
  keep(): void {
    this.keptCredits++;
  }

  release(): void {
    if (this.lentCredits > 0) this.lentCredits--;
    else {
      this.keptCredits--;
      this.consumed();
    }
  }

  /** Lets a sender that has no credit left send one more frame. */
  lend(): void {
    if (this.keptCredits + this.owedCredits < this.network.creditsPerChannel) return;
    if (this.owedCredits === 0) {
      this.keptCredits--;
      this.lentCredits++;
      this.owedCredits++;
    }
    this.returnCredits();
  }

  private readonly returnCredits = (): void => {
    const frames = this.owedCredits;
    this.owedCredits = 0;
    if (frames > 0) this.network.send(this.sender, { type: 'credit', edge: this.edge.index, frames });
  };
}

/** All the channels into one task. It takes from them in turn, and aligns their barriers. */
export class InputGate {
  readonly ended: EndedInputs;
  private readonly channels: InputChannel[] = [];
  /** Those that have a say in time. */
  private readonly timed: InputChannel[];
  private turn = 0;

  constructor(vertex: number, { job, assignment, network, environment }: TaskSetup, onFrame: () => void) {
    this.ended = new EndedInputs(environment.clock);
    const { plan, subtask } = assignment;
    for (const edge of plan.edges.filter(({ toVertex }) => toVertex === vertex)) {
      for (let sender = 0; sender < plan.parallelism; sender++) {
        if (edge.partitioning === 'forward' && sender !== subtask) continue;
        const channel = new InputChannel(edge, sender, network);
        this.channels.push(channel);
        network.onFrame(edge.index, sender, (frame) => {
          channel.frames.push(frame);
          onFrame();
        });
      }
    }
    const { inputs, operation } = nodeAt(job, plan.vertices[vertex]?.nodes[0]);
    const head = { inputs, operation: describeOperation(operation) };
    this.timed = this.channels.filter(({ side }) => isTimedInput(head, side));
  }

  get hasEnded(): boolean {
    return this.channels.every(({ hasEnded }) => hasEnded);
  }

  apply(channel: InputChannel, mark: Mark): void {
    if (mark.kind !== 'reached') channel.apply(mark);
    else if (this.timed.includes(channel)) this.ended.add(mark.value);
  }

  /** The next channel that has a frame to give. */
  next(): InputChannel | undefined {
    for (let tried = 0; tried < this.channels.length; tried++) {
      this.turn = (this.turn + 1) % this.channels.length;
      const channel = this.channels[this.turn];
      if (channel !== undefined && channel.frames.length > 0 && !channel.isHeld) return channel;
    }
    return undefined;
  }

  /** Lets in one more frame on each channel whose barrier is stuck behind its credits. */
  reachForBarrier(): void {
    for (const channel of this.channels) if (!channel.isHeld) channel.lend();
  }

  /** Once every channel has delivered the barrier, lets them all go on and returns true. */
  align(): boolean {
    if (!this.channels.every(({ isHeld }) => isHeld)) return false;
    for (const channel of this.channels) channel.isHeld = false;
    return true;
  }

  time(): TimeStatus {
    return this.ended.lift(combineWatermarks(this.timed));
  }

  timeOf(side: Side): TimeStatus {
    return combineWatermarks(this.channels.filter((channel) => channel.side === side));
  }

  isLoaded(side?: Side): boolean {
    return this.channels.every((channel) => channel.isLoaded || (side !== undefined && channel.side !== side));
  }
}
