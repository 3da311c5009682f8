import type { OperationOf } from '@sangam/api';
import { type Clock, formatSetting, messageOf } from '@sangam/base';

const FIRST_BACKOFF_MS = 100;
const LONGEST_BACKOFF_MS = 10_000;
/** Multiples of this spread evenly between whole numbers. */
const GOLDEN_RATIO = 1.618033988749895;
const MAX_ERROR_LENGTH = 300;

export type Outcome = { readonly value: unknown } | { readonly error: unknown; readonly isFromOnError: boolean };

/** Calls the user's function for a record, with its timeout, its retries and `onError`. */
export class Caller {
  readonly counts = { succeeded: 0, succeededMs: 0, failed: 0, timedOut: 0, replaced: 0 };
  lastError: string | null = null;
  /** Each ends a try or a pause. Its promise then never settles, so nothing more is called. */
  private readonly cancels = new Set<() => void>();
  private isStopped = false;

  constructor(
    private readonly operation: OperationOf<'map-async'>,
    private readonly clock: Clock,
  ) {}

  /** Never rejects. `read` gives a new copy of the record, so that no try sees what another has done to it. */
  async call(read: () => unknown, position: number): Promise<Outcome> {
    const { functions, retries } = this.operation;
    for (let retry = 0; ; retry++) {
      const startMs = this.clock.elapsedMs();
      try {
        const value = await this.inTime((ctx) => functions.map(read(), ctx));
        this.counts.succeeded++;
        this.counts.succeededMs += this.clock.elapsedMs() - startMs;
        return { value };
      } catch (error) {
        this.counts.failed++;
        this.lastError = describeError(error).slice(0, MAX_ERROR_LENGTH);
        if (retry === retries) return this.replace(error, read);
      }
      // Calls that failed together must not all come back together.
      const share = 0.5 + ((position * GOLDEN_RATIO) % 1) / 2;
      await this.pause(Math.ceil(share * Math.min(FIRST_BACKOFF_MS * 2 ** retry, LONGEST_BACKOFF_MS)));
    }
  }

  stop(): void {
    this.isStopped = true;
    for (const cancel of this.cancels) cancel();
    this.cancels.clear();
  }

  private async replace(error: unknown, read: () => unknown): Promise<Outcome> {
    const { onError } = this.operation;
    if (onError === undefined) return { error, isFromOnError: false };
    try {
      const value = await this.inTime(() => onError(error, read()));
      this.counts.replaced++;
      return { value };
    } catch (thrown) {
      return { error: thrown, isFromOnError: thrown !== error };
    }
  }

  /** Rejects at the timeout, whether or not the function heeds its signal. */
  private inTime(work: (ctx: { readonly signal: AbortSignal }) => unknown): Promise<unknown> {
    const { timeoutMs } = this.operation;
    return new Promise((resolve, reject) => {
      if (this.isStopped) return;
      const controller = new AbortController();
      const cancelTimer = this.clock.after(timeoutMs, () => {
        const error = new DOMException(`No answer came within ${formatSetting(timeoutMs)}.`, 'TimeoutError');
        this.counts.timedOut++;
        settle(reject, error);
        controller.abort(error);
      });
      const cancel = (): void => {
        cancelTimer();
        controller.abort(new DOMException('The job has stopped.', 'AbortError'));
      };
      const settle = (how: (result: unknown) => void, result: unknown): void => {
        if (!this.cancels.delete(cancel)) return;
        cancelTimer();
        how(result);
      };
      this.cancels.add(cancel);
      try {
        Promise.resolve(work({ signal: controller.signal })).then(
          (value) => settle(resolve, value),
          (error) => settle(reject, error),
        );
      } catch (error) {
        settle(reject, error);
      }
    });
  }

  private pause(delayMs: number): Promise<void> {
    return new Promise((resolve) => {
      if (this.isStopped) return;
      const cancel = this.clock.after(delayMs, () => this.cancels.delete(cancel) && resolve());
      this.cancels.add(cancel);
    });
  }
}

/** With its cause, since `fetch` says no more than that it failed. */
export function describeError(error: unknown): string {
  try {
    if (!(error instanceof Error)) return messageOf(error);
    const cause = error.cause === undefined ? '' : messageOf(error.cause);
    return `${error.name}: ${error.message}${cause === '' || error.message.includes(cause) ? '' : ` (${cause})`}`;
  } catch {
    return 'something that cannot be shown as text';
  }
}
