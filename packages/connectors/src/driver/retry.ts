import { type Clock, isSangamError, type Logger, SangamError, sleep } from '@sangam/base';

const FIRST_PAUSE_MS = 5;
const LONGEST_PAUSE_MS = 1000;
const FIRST_WARNING_MS = 5000;
const WARN_EVERY_MS = 30_000;
const GRACE_MS = 10_000;

export interface RetryContext {
  readonly clock: Clock;
  readonly log: Logger;
  /** Aborts when the driver closes. */
  readonly signal: AbortSignal;
}

/** A refusal that is usually final but may be a change on its way, such as a missing permission. It is retried briefly. */
export class TentativeError extends SangamError {
  constructor(message: string) {
    super('SANGAM_CONNECTOR', message);
  }
}

export function mayPass(error: unknown): error is SangamError {
  return error instanceof TentativeError || isSangamError(error, 'SANGAM_UNAVAILABLE');
}

/** Paces the tries through one outage, and warns of it when it lasts. */
export class Backoff {
  private sinceMs: number | undefined;
  private refusedSinceMs: number | undefined;
  private pauseMs = FIRST_PAUSE_MS;
  private warnAfterMs = FIRST_WARNING_MS;

  constructor(
    private readonly context: RetryContext,
    private readonly retryTimeoutMs: number,
  ) {}

  /** Waits until the next try is due. Throws the error if waiting cannot cure it, or has gone on too long. */
  async waitToRetry(error: unknown, triedAtMs = this.context.clock.elapsedMs()): Promise<void> {
    const { clock, log, signal } = this.context;
    this.sinceMs ??= triedAtMs;
    const lastedMs = clock.elapsedMs() - this.sinceMs;
    if (!mayPass(error) || signal.aborted) throw error;
    if (error instanceof TentativeError) {
      this.refusedSinceMs ??= clock.elapsedMs();
      // As a plain error, so that a retry further out does not start the wait again.
      if (clock.elapsedMs() - this.refusedSinceMs >= GRACE_MS) throw new SangamError(error.code, error.message);
    } else if (lastedMs >= this.retryTimeoutMs) throw error;
    if (lastedMs >= this.warnAfterMs) {
      log.warn({ lastedMs: Math.round(lastedMs) }, `${error.message} Trying again.`);
      this.warnAfterMs = lastedMs + WARN_EVERY_MS;
    }
    await sleep(clock, this.pauseMs, signal);
    this.pauseMs = Math.min(LONGEST_PAUSE_MS, Math.ceil(this.pauseMs * 1.5));
    if (signal.aborted) throw error;
  }

  /** Something went through, so the next failure starts a new outage. */
  reset(): void {
    this.sinceMs = undefined;
    this.refusedSinceMs = undefined;
    this.pauseMs = FIRST_PAUSE_MS;
    this.warnAfterMs = FIRST_WARNING_MS;
  }
}

/** Tries again while `attempt` fails with an error that may pass. It calls `progressed` to restart the timeout. */
export async function retry<T>(
  context: RetryContext,
  retryTimeoutMs: number,
  attempt: (progressed: () => void) => Promise<T>,
): Promise<T> {
  const backoff = new Backoff(context, retryTimeoutMs);
  for (;;) {
    let triedAtMs = context.clock.elapsedMs();
    try {
      return await attempt(() => {
        backoff.reset();
        triedAtMs = context.clock.elapsedMs();
      });
    } catch (error) {
      await backoff.waitToRetry(error, triedAtMs);
    }
  }
}

/** Like `Promise.all`, but nothing is still running when it rejects, and a lasting error wins over a passing one. */
export async function allFinished<T>(work: readonly Promise<T>[]): Promise<T[]> {
  const results = await Promise.allSettled(work);
  const errors: unknown[] = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
  if (errors.length > 0) throw errors.find((error) => !isSangamError(error, 'SANGAM_UNAVAILABLE')) ?? errors[0];
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}
