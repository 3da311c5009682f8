import { formatDuration } from '@sangam/base';
import type { DriverContext } from '../../driver/source-driver.ts';

const NOTABLE_PAUSE_MS = 1000;
const WARN_EVERY_MS = 60_000;

/** Keeps track of the pauses that brokers ask of one source or sink, and tells of them. */
export class Throttling {
  /** When the last pause ends, by the clock's `elapsedMs`. */
  untilMs = Number.NEGATIVE_INFINITY;
  private warnedAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly clientId: string,
    private readonly context: Pick<DriverContext, 'clock' | 'log' | 'onThrottle'>,
  ) {}

  note(pauseMs: number, request: string): void {
    const { context } = this;
    const nowMs = context.clock.elapsedMs();
    this.untilMs = Math.max(this.untilMs, nowMs + pauseMs);
    context.onThrottle?.(pauseMs);
    if (pauseMs < NOTABLE_PAUSE_MS || nowMs - this.warnedAtMs < WARN_EVERY_MS) return;
    this.warnedAtMs = nowMs;
    context.log.warn(
      { pauseMs },
      `Kafka asks for a pause of ${formatDuration(pauseMs)} after a ${request} request, because the client ` +
        `'${this.clientId}' or its user is over a quota. The job goes on at the pace that the quota allows.`,
    );
  }
}
