import { sumOf } from '@sangam/base';
import type { Frame, Mark } from '@sangam/protocol';
import { ByteWriter } from '@sangam/records';
import type { FlowControl, Outlet } from '../core/flow-control.ts';
import type { Network } from '../core/network.ts';
import { isTimeSignal, type SignalKind } from '../core/stage.ts';
import { FrameSize } from './frame-size.ts';

/** The sending end of a channel. It fills frames, and sends one for each credit that the receiver has granted. */
export class ChannelWriter implements Outlet {
  readonly waitKind = 'blockedMs';
  readonly records = new ByteWriter(1024);
  private marks: Mark[] = [];
  private readonly unsent: Frame[] = [];
  /** The sizes of the frames that the receiver has not yet given back credits for. */
  private readonly sentBytes: number[] = [];
  private readonly frameSize: FrameSize;
  private credits: number;
  private wantsFlush = false;
  private onRoom: (() => void) | undefined = undefined;

  constructor(
    private readonly edge: number,
    private readonly receiver: number,
    private readonly network: Network,
    private readonly flow: FlowControl,
  ) {
    this.credits = network.creditsPerChannel;
    this.frameSize = new FrameSize(network.clock, this.credits);
    network.onCredit(edge, receiver, (frames) => this.onCredit(frames));
    flow.add(this);
  }

  /** To be called after each entry that is written to `records`. */
  wrote(): void {
    if (this.records.length >= this.frameSize.bytes) this.seal();
  }

  /** Any mark but a watermark ends its frame, so a receiver never has to stop within one. */
  mark(kind: SignalKind, value: number): void {
    const offset = this.records.length;
    if (isTimeSignal(kind) && this.marks.at(-1)?.offset === offset) this.marks.pop();
    this.marks.push({ offset, kind, value });
    if (!isTimeSignal(kind)) this.seal();
  }

  flush(): void {
    if (this.records.length > 0 || this.marks.length > 0) this.network.soon(this.receiver, this.sendPartFull);
  }

  room(): Promise<void> {
    return new Promise((resolve) => {
      if (this.unsent.length === 0) resolve();
      else this.onRoom = resolve;
    });
  }

  private readonly sendPartFull = (): void => {
    if (this.records.length === 0 && this.marks.length === 0) return;
    if (this.credits > 0) this.seal();
    else this.wantsFlush = true;
  };

  private seal(): void {
    this.unsent.push({ type: 'frame', edge: this.edge, records: this.records.take(), marks: this.marks, shapes: [] });
    this.marks = [];
    this.wantsFlush = false;
    this.frameSize.taken(0);
    this.send();
    if (this.unsent.length > 0) this.flow.block(this);
  }

  private send(): void {
    while (this.credits > 0) {
      const frame = this.unsent.shift();
      if (frame === undefined) return;
      this.credits--;
      this.sentBytes.push(frame.records.length);
      this.network.send(this.receiver, frame);
    }
  }

  private onCredit(frames: number): void {
    this.credits += frames;
    this.frameSize.taken(sumOf(this.sentBytes.splice(0, frames), Number));
    this.send();
    if (this.unsent.length > 0) return;
    if (this.wantsFlush) this.sendPartFull();
    this.onRoom?.();
    this.onRoom = undefined;
  }
}
