import type { Clock } from '@sangam/base';

/** Unused allowance is kept for only this long, so that a stall is not followed by a flood. */
const BURST_MS = 100;
const MIN_WAIT_MS = 1;

export class RateLimit {
  private allowance = 1;
  private countedAtMs: number;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly recordsPerSecond: () => number,
  ) {
    this.countedAtMs = clock.elapsedMs();
  }

  /** How many records may be read now. When none may, `onRoom` is called as soon as one can. */
  available(onRoom: () => void): number {
    const perMs = this.recordsPerSecond() / 1000;
    const nowMs = this.clock.elapsedMs();
    this.allowance = Math.min(this.allowance + (nowMs - this.countedAtMs) * perMs, 1 + BURST_MS * perMs);
    this.countedAtMs = nowMs;
    if (this.allowance >= 1) return Math.floor(this.allowance);
    this.cancel ??= this.clock.after(Math.max(MIN_WAIT_MS, Math.ceil((1 - this.allowance) / perMs)), () => {
      this.cancel = undefined;
      onRoom();
    });
    return 0;
  }

  use(records: number): void {
    this.allowance -= records;
  }

  stop(): void {
    this.cancel?.();
  }
}
