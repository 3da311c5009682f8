import type { Clock } from '@sangam/base';

const FIRST_FRAME_BYTES = 256;
const MAX_FRAME_BYTES = 60 * 1024;
/** About how long the records that wait in a channel should take its reader, and so a barrier behind them. */
const BACKLOG_MS = 1000;

/**
 * How full a channel's frames get. Its credits are fixed, so their size decides how much can queue: all of them
 * together hold what the reader has lately taken in a second. That starts small, and doubles with each
 * round of credits while the reader keeps up.
 */
export class FrameSize {
  bytes = FIRST_FRAME_BYTES;
  /** The bytes that the reader has taken, fading with age. */
  private takenBytes: number;
  private countedAtMs: number;

  constructor(
    private readonly clock: Clock,
    private readonly credits: number,
  ) {
    this.takenBytes = credits * FIRST_FRAME_BYTES;
    this.countedAtMs = clock.elapsedMs();
  }

  /** To be called with 0 whenever a frame is sent, so that a quiet time counts too. */
  taken(bytes: number): void {
    const nowMs = this.clock.elapsedMs();
    this.takenBytes = this.takenBytes * Math.exp((this.countedAtMs - nowMs) / BACKLOG_MS) + bytes;
    this.countedAtMs = nowMs;
    this.bytes = Math.min(Math.floor(this.takenBytes / this.credits), MAX_FRAME_BYTES);
  }
}
