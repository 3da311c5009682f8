import type { Link } from '@sangam/base';
import { broken, outOfRange } from '@sangam/base';
import type { DataMessage, Frame } from '@sangam/protocol';
import { knownShapes, learnShape } from '@sangam/records';

type Pace = Extract<DataMessage, { type: 'pace' }>;

/** Carries frames and credits between the ends of channels, by a call within the slot and by a link otherwise. */
export class Network {
  /** How many frames a channel may have on their way. With many channels, each gets fewer. */
  readonly creditsPerChannel: number;
  onPace: (peer: number, pace: Pace) => void = () => {};
  private readonly receivers = new Map<number, (frame: Frame) => void>();
  private readonly senders = new Map<number, (frames: number) => void>();
  private readonly sentShapes: number[];

  constructor(
    private readonly subtask: number,
    private readonly parallelism: number,
    private readonly peers: readonly (Link<DataMessage> | undefined)[],
  ) {
    this.creditsPerChannel = Math.max(4, Math.min(24, Math.floor(64 / parallelism)));
    this.sentShapes = peers.map(() => 0);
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
