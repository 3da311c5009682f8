import type { Clock } from '@sangam/base';
import { broken, outOfRange } from '@sangam/base';
import type { DataMessage, Frame } from '@sangam/protocol';
import { knownShapes, learnShape } from '@sangam/records';
import type { SlotEnvironment } from './environment.ts';

type Pace = Extract<DataMessage, { type: 'pace' }>;

const MAX_TICK_MS = 100;

/** The links grow with the square of the slots, so this keeps a job's messages a second level. Two need no tick. */
export function messageTickMs(parallelism: number): number {
  return parallelism > 2 ? Math.min(Math.ceil(1.5 * parallelism ** 2), MAX_TICK_MS) : 0;
}

/** Carries frames and credits between the ends of channels, by a call within the slot and by a link otherwise. */
export class Network {
  /** How many frames a channel may have on their way. With many channels, each gets fewer. */
  readonly creditsPerChannel: number;
  readonly clock: Clock;
  onPace: (peer: number, pace: Pace) => void = () => {};
  private readonly receivers = new Map<number, (frame: Frame) => void>();
  private readonly senders = new Map<number, (frames: number) => void>();
  private readonly sentShapes: number[];
  private readonly peers: SlotEnvironment['peers'];
  private readonly tickMs: number;
  private readonly atNextTick = new Set<() => void>();
  private cancelTick: (() => void) | undefined;

  constructor(
    private readonly subtask: number,
    private readonly parallelism: number,
    { peers, clock, batchesMessages }: SlotEnvironment,
  ) {
    this.creditsPerChannel = Math.max(4, Math.min(24, Math.floor(64 / parallelism)));
    this.clock = clock;
    this.peers = peers;
    this.sentShapes = peers.map(() => 0);
    this.tickMs = batchesMessages ? messageTickMs(parallelism) : 0;
  }

  /**
   * Calls a function that sends something which is in no hurry, such as a half-full frame. With many slots it waits for
   * the next tick, so that all that is for one peer leaves in one message.
   */
  soon(peer: number | 'others', send: () => void): void {
    if (this.tickMs === 0 || peer === this.subtask) {
      send();
      return;
    }
    this.atNextTick.add(send);
    this.cancelTick ??= this.clock.after(this.tickMs - (this.clock.elapsedMs() % this.tickMs), () => {
      const due = [...this.atNextTick];
      this.atNextTick.clear();
      this.cancelTick = undefined;
      for (const send of due) send();
    });
  }

  stop(): void {
    this.cancelTick?.();
    this.atNextTick.clear();
  }

  onFrame(edge: number, sender: number, receive: (frame: Frame) => void): void {
    this.receivers.set(this.channelOf(edge, sender), receive);
  }

  onCredit(edge: number, receiver: number, receive: (frames: number) => void): void {
    this.senders.set(this.channelOf(edge, receiver), receive);
  }

  /** Starts to take messages, once every channel has its ends. */
  listen(onClose: (peer: number, reason: string) => void, onError: (error: unknown) => void): void {
    this.peers.forEach((link, peer) => {
      const onMessage = (message: DataMessage): void => {
        try {
          this.deliver(peer, message);
        } catch (error) {
          onError(error);
        }
      };
      link?.listen(onMessage, (reason) => onClose(peer, reason));
    });
  }

  send(peer: number, message: DataMessage): void {
    if (peer === this.subtask) this.deliver(peer, message);
    else
      (this.peers[peer] ?? outOfRange()).send(message.type === 'frame' ? this.withNewShapes(peer, message) : message);
  }

  sendToOthers(message: Pace): void {
    for (const link of this.peers) link?.send(message);
  }

  private withNewShapes(peer: number, frame: Frame): Frame {
    const shapes = knownShapes();
    const sent = this.sentShapes[peer];
    if (sent === shapes.length) return frame;
    this.sentShapes[peer] = shapes.length;
    return { ...frame, shapes: shapes.slice(sent) };
  }

  private deliver(peer: number, message: DataMessage): void {
    if (message.type === 'pace') this.onPace(peer, message);
    else if (message.type === 'credit') {
      const grant =
        this.senders.get(this.channelOf(message.edge, peer)) ?? broken('a credit is for a channel that starts here');
      grant(message.frames);
    } else {
      for (const shape of message.shapes) learnShape(shape);
      const receive = this.receivers.get(this.channelOf(message.edge, peer));
      if (receive === undefined)
        throw new Error(`Subtask ${peer} sent a frame on edge ${message.edge}, which has no end here.`);
      receive(message);
    }
  }

  private channelOf(edge: number, peer: number): number {
    return edge * this.parallelism + peer;
  }
}
