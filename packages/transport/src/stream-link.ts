import type { Readable } from 'node:stream';
import type { ClientReadableStream, StatusObject } from '@grpc/grpc-js';
import type { Link } from '@sangam/base';
import { messageOf } from '@sangam/base';
import { causeIn, errorOf } from './call-errors.ts';

export interface Streams<Out, In, WireIn> {
  /** Flows only once the link is listened to, so that it keeps what comes earlier. */
  readonly input: Readable;
  /** The messages that came in one piece. */
  decode(wire: WireIn): In[];
  write(message: Out): void;
  /** Ends the calls underneath, after what has been written. */
  end(): void;
}

/** A link over one gRPC call in both directions, or over one for each. */
export class StreamLink<Out, In, WireIn> implements Link<Out, In> {
  private isClosed = false;
  private brokenBy: string | undefined;
  private onClose: ((reason: string) => void) | undefined;

  constructor(private readonly streams: Streams<Out, In, WireIn>) {
    streams.input.on('error', (error) => this.break(causeIn(messageOf(error).replace(/^\d+ [A-Z_]+: /, ''))));
    // A failed call ends its stream just before it gives the reason.
    streams.input.on('end', () => setImmediate(() => this.break('the other end closed the connection')));
  }

  send(message: Out): void {
    if (!this.isClosed) this.streams.write(message);
  }

  listen(onMessage: (message: In) => void, onClose: (reason: string) => void): void {
    const { brokenBy } = this;
    this.onClose = onClose;
    if (brokenBy !== undefined) queueMicrotask(() => this.onClose?.(brokenBy));
    this.streams.input.on('data', (wire: WireIn) => {
      if (this.isClosed) return;
      let messages: In[];
      try {
        messages = this.streams.decode(wire);
      } catch (error) {
        this.break(`a message could not be read: ${messageOf(error)}`);
        return;
      }
      for (const message of messages) if (!this.isClosed) onMessage(message);
    });
  }

  close(): void {
    this.onClose = undefined;
    if (this.isClosed) return;
    this.isClosed = true;
    this.streams.input.resume();
    this.streams.end();
  }

  break(reason: string): void {
    if (this.isClosed) return;
    const { onClose } = this;
    this.brokenBy = reason;
    this.close();
    onClose?.(reason);
  }
}

/** Resolves when the server has taken a streaming call. */
export function accepted(call: ClientReadableStream<unknown>, peer: string): Promise<void> {
  return new Promise((resolve, reject) => {
    call.once('metadata', () => resolve());
    call.once('status', (status: StatusObject) => reject(errorOf(status, peer)));
    call.on('error', () => {});
  });
}
