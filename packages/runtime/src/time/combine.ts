import type { Clock } from '@sangam/base';
import type { TimeSignal } from '../core/stage.ts';

export interface TimeStatus {
  readonly watermark: number;
  readonly signal: TimeSignal;
}

/** What holds of an input before it has said anything. */
export const NO_WATERMARK: TimeStatus = { watermark: Number.NEGATIVE_INFINITY, signal: 'watermark' };

export function isSameStatus(a: TimeStatus, b: TimeStatus): boolean {
  return a.watermark === b.watermark && a.signal === b.signal;
}

/**
 * The lowest watermark of the inputs that are active, or the highest of all if every one is idle. An input that has
 * reached the end of time does not count, so the result is Infinity only when all have.
 */
export function combineWatermarks(inputs: Iterable<TimeStatus>): TimeStatus {
  let lowestActive = Number.POSITIVE_INFINITY;
  let highestIdle: number | undefined;
  let isFollowing = false;
  for (const { watermark, signal } of inputs) {
    if (watermark === Number.POSITIVE_INFINITY) continue;
    if (signal === 'watermark') lowestActive = Math.min(lowestActive, watermark);
    else highestIdle = Math.max(highestIdle ?? watermark, watermark);
    isFollowing ||= signal === 'following';
  }
  return lowestActive === Number.POSITIVE_INFINITY && highestIdle !== undefined
    ? { watermark: highestIdle, signal: isFollowing ? 'following' : 'idle' }
    : { watermark: lowestActive, signal: 'watermark' };
}

/** Keeps idle inputs from holding back what ended ones have reached. */
export class EndedInputs {
  /** The highest time of any input that has ended. */
  reached = Number.NEGATIVE_INFINITY;
  private followingSinceMs: number | undefined = undefined;

  constructor(private readonly clock: Clock) {}

  /** Whether `lift` will give more as the clock moves, with no news from any input. */
  get isFollowing(): boolean {
    return this.followingSinceMs !== undefined;
  }

  add(reached: number): void {
    this.reached = Math.max(this.reached, reached);
  }

  /** Takes the combined status of the inputs that are still open. If they follow the clock, so does what was reached. */
  lift(open: TimeStatus): TimeStatus {
    const { signal, watermark } = open;
    const nowMs = this.clock.elapsedMs();
    const follows = signal === 'following' && Number.isFinite(this.reached);
    this.followingSinceMs = follows ? (this.followingSinceMs ?? nowMs) : undefined;
    if (signal === 'watermark') return open;
    const followedMs = Math.floor(nowMs - (this.followingSinceMs ?? nowMs));
    return { watermark: Math.max(watermark, this.reached + followedMs), signal };
  }
}
