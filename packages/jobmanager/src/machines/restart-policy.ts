import { type Failure, LINK_BROKEN, SLOT_DIED, WORKER_LOST } from '@sangam/protocol';

const FIRST_BACKOFF_MS = 250;
const LONGEST_BACKOFF_MS = 10_000;
const MAX_STRIKES = 3;
/** Slots are also killed from outside, through no fault of the job. */
const MAX_DEATHS = 5;
/** After this long without it, the same exception counts as a new one. */
const FORGET_AFTER_MS = 60_000;

/** Decides whether a job that failed starts again, and when. */
export class RestartPolicy {
  /** Of any kind, since the job last made progress. */
  private failures = 0;
  /** Those that may be the job's own fault. */
  private strikes = 0;
  private repeated = { message: '', times: 0, atMs: 0 };
  private outageSinceMs: number | null = null;

  progressed(): void {
    this.failures = 0;
    this.strikes = 0;
    this.outageSinceMs = null;
  }

  /** As `delayAfter`, for the outage of something that has worked before. The last attempt comes at the timeout. */
  delayInOutage(timeoutMs: number, nowMs: number): number | null {
    this.outageSinceMs ??= nowMs;
    const leftMs = this.outageSinceMs + timeoutMs - nowMs;
    return leftMs > 0 ? Math.min(Math.ceil(leftMs), this.backOff()) : null;
  }

  /** The delay before the next attempt, or null when there is to be none. */
  delayAfter({ retry, code, message }: Failure, nowMs: number): number | null {
    if (retry === 'never') return null;
    if (retry === 'few' && ++this.strikes >= (code === SLOT_DIED ? MAX_DEATHS : MAX_STRIKES)) return null;
    if (code === 'SANGAM_USER_FUNCTION') {
      // A checkpoint can complete in every attempt, just before the record that always throws.
      const isRepeat = message === this.repeated.message && nowMs - this.repeated.atMs < FORGET_AFTER_MS;
      this.repeated = { message, times: isRepeat ? this.repeated.times + 1 : 1, atMs: nowMs };
      if (this.repeated.times >= MAX_STRIKES) return null;
    }
    return this.backOff();
  }

  private backOff(): number {
    this.failures += 1;
    return this.failures === 1 ? 0 : Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** (this.failures - 2));
  }
}

/** Of two failures of one attempt, the one more likely to have caused the other. The earlier wins a tie. */
export function rootCause(earlier: Failure, later: Failure): Failure {
  return weightOf(later) > weightOf(earlier) ? later : earlier;
}

function weightOf({ retry, code }: Failure): number {
  if (retry !== 'always') return retry === 'never' ? 4 : 3;
  if (code === WORKER_LOST) return 2;
  return code === LINK_BROKEN ? 0 : 1;
}
