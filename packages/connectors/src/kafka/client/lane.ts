import { type Clock, SangamError, sleep } from '@sangam/base';
import type { Request } from '../wire/fields.ts';
import type { Connection } from './connection.ts';

/** The source or sink that a request is sent for. */
export interface Sender {
  /** Once it aborts, requests that wait for their turn are dropped. */
  readonly signal: AbortSignal;
  onThrottle(pauseMs: number, request: string): void;
}

export function closedError(): SangamError {
  return new SangamError('SANGAM_UNAVAILABLE', 'The connector is closed.');
}

/** Sends requests to one broker in order, over one connection after another, and pauses when the broker asks. */
export class Lane {
  private connection: Connection | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  private answered: Promise<unknown> = Promise.resolve();
  private pausedUntilMs = 0;
  private unanswered = 0;

  constructor(
    private readonly connect: () => Connection,
    private readonly clock: Clock,
  ) {}

  get isIdle(): boolean {
    return this.unanswered === 0;
  }

  /** What is left of the pause that the broker asked for. */
  get pauseMs(): number {
    return Math.max(0, this.pausedUntilMs - this.clock.elapsedMs());
  }

  async send<T>(request: Request<T>, timeoutMs: number, sender: Sender): Promise<T> {
    this.unanswered++;
    const sent = this.turn.then(() => this.dispatch(request, timeoutMs, sender));
    this.turn = sent.catch(() => {});
    try {
      return await (await sent).answer;
    } finally {
      this.unanswered--;
    }
  }

  close(): void {
    this.connection?.close();
  }

  private async dispatch<T>(request: Request<T>, timeoutMs: number, sender: Sender): Promise<{ answer: Promise<T> }> {
    const { clock } = this;
    const { signal } = sender;
    while (!signal.aborted && this.pauseMs > 0) await sleep(clock, this.pauseMs, signal);
    if (this.connection?.isExpiring) {
      await this.answered;
      this.connection.close();
    }
    if (signal.aborted) throw closedError();
    if (this.connection === undefined || this.connection.isClosed) this.connection = this.connect();
    const answer = this.connection.send(request, timeoutMs, (pauseMs) => {
      this.pausedUntilMs = Math.max(this.pausedUntilMs, clock.elapsedMs() + pauseMs);
      sender.onThrottle(pauseMs, request.name);
    });
    this.answered = Promise.allSettled([this.answered, answer]).then(() => {});
    return { answer };
  }
}
