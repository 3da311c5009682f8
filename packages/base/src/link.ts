/**
 * One end of a two-way connection. Messages arrive in order and once, until the link breaks; after that none do.
 * It does not push back: each protocol on top bounds what it has in flight.
 */
export interface Link<Out, In = Out> {
  /** Does nothing on a closed link. */
  send(message: Out): void;
  /** Called once. Messages that came earlier are kept for it. `onClose` is not called after this end's own `close`. */
  listen(onMessage: (message: In) => void, onClose: (reason: string) => void): void;
  /** Messages already sent are still delivered. */
  close(): void;
}

class LocalEnd<Out, In> implements Link<Out, In> {
  peer: LocalEnd<In, Out> | undefined;
  private readonly inbox: In[] = [];
  private listener: { onMessage(message: In): void; onClose(reason: string): void } | undefined;
  private closed = false;
  private peerClosed = false;

  send(message: Out): void {
    if (this.closed || this.peer === undefined || this.peer.closed) return;
    this.peer.inbox.push(message);
    this.peer.deliverSoon();
  }

  listen(onMessage: (message: In) => void, onClose: (reason: string) => void): void {
    this.listener = { onMessage, onClose };
    this.deliverSoon();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    if (this.peer === undefined) return;
    this.peer.peerClosed = true;
    this.peer.deliverSoon();
  }

  private deliverSoon(): void {
    queueMicrotask(() => {
      if (this.listener === undefined) return;
      for (const message of this.inbox.splice(0)) if (!this.closed) this.listener.onMessage(message);
      if (!this.peerClosed || this.closed || this.inbox.length > 0) return;
      this.closed = true;
      this.listener.onClose('the other end closed the link');
    });
  }
}

/** Two ends of a link within one process. */
export function linkPair<A, B = A>(): [Link<A, B>, Link<B, A>] {
  const first = new LocalEnd<A, B>();
  const second = new LocalEnd<B, A>();
  first.peer = second;
  second.peer = first;
  return [first, second];
}
