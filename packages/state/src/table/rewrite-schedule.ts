import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { StateSpace } from '../state-space.ts';
import type { Tally } from '../tally.ts';

const SLACK_BYTES = 256 * 1024;

/**
 * Decides when a table's log holds enough overwritten or expired entries to be written afresh. That is when it is
 * twice the size of what is alive, or when a quarter of it may have expired.
 */
export class RewriteSchedule {
  private readonly liveBytes: Tally;
  private expiredBytes = 0;
  /** The times by which any amount of what was restored may have expired. */
  private sweeps: number[] = [];
  /** What was written with an expiry: `older` takes no more, and is counted as expired once all of it has. */
  private older = { bytes: 0, expiresAt: Number.NEGATIVE_INFINITY };
  private newer = { bytes: 0, expiresAt: Number.NEGATIVE_INFINITY };

  constructor(
    private readonly space: StateSpace,
    name: string,
    private readonly log: ChangeLog,
  ) {
    this.liveBytes = space.tally(`${name}-bytes`);
  }

  willExpire(bytes: number, expiresAt: number): void {
    this.newer.bytes += bytes;
    if (expiresAt > this.newer.expiresAt) this.newer.expiresAt = expiresAt;
  }

  /** For restored entries, whose sizes and expiries are not known without decoding them. */
  sweepAt(time: number): void {
    if (this.space.isRestored) this.sweeps.push(time);
  }

  /** What is alive has grown or shrunk. Each rewrite measures it afresh. */
  noteLive(hash: number, bytes: number): void {
    this.liveBytes.add(hash, bytes);
  }

  isDue(now: number): boolean {
    if (this.sweeps.some((time) => time <= now)) this.expiredBytes += this.log.bytes;
    this.sweeps = this.sweeps.filter((time) => time > now);
    for (let turn = 0; turn < 2 && this.older.expiresAt <= now; turn++) {
      this.expiredBytes += this.older.bytes;
      this.older = this.newer;
      this.newer = { bytes: 0, expiresAt: Number.NEGATIVE_INFINITY };
    }
    const { bytes } = this.log;
    return (
      bytes > 2 * Math.max(0, this.liveBytes.total) + SLACK_BYTES ||
      (this.expiredBytes > 0 && this.expiredBytes * 4 >= bytes)
    );
  }

  begin(): void {
    this.expiredBytes = 0;
    this.log.startGeneration();
  }

  /** `liveBytes` is how much was written afresh. */
  finish(liveBytes: number): void {
    this.log.dropOlderGenerations();
    this.liveBytes.add(this.space.backend.firstHash, liveBytes - this.liveBytes.total);
  }
}
