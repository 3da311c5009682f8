import type { Clock } from '@sangam/base';

const BUDGET_BYTES = 192 * 1024 * 1024;
const STALL_MS = 100;

export interface Grant {
  readonly bytes: number;
  /** Says that the rows are being decoded, or that some have just been delivered. */
  use(isDecoding: boolean): void;
  release(): void;
}

/**
 * Memory for the decoded rows of one subtask's columnar files. A large piece of a row group costs far less for each row
 * than a small one, so a few files get large grants and the rest wait. Those few may be paused for being ahead in event
 * time, so when they stand still the others go on with small ones.
 */
export class RowBudget {
  private freeBytes = BUDGET_BYTES;
  private usedAtMs = 0;
  private readonly decoding = new Set<Grant>();
  private readonly waiting = new Set<() => void>();

  constructor(private readonly clock: Clock) {}

  async take(wantedBytes: number, readers: number): Promise<Grant> {
    const bytes = Math.min(wantedBytes, BUDGET_BYTES / 2);
    while (this.freeBytes < bytes) {
      if (this.decoding.size === 0 && this.clock.elapsedMs() - this.usedAtMs >= STALL_MS) {
        return { bytes: Math.min(bytes, BUDGET_BYTES / Math.max(1, readers)), use() {}, release() {} };
      }
      await this.change();
    }
    this.freeBytes -= bytes;
    const grant: Grant = {
      bytes,
      use: (isDecoding) => {
        this.usedAtMs = this.clock.elapsedMs();
        if (isDecoding) this.decoding.add(grant);
        else this.decoding.delete(grant);
      },
      release: () => {
        this.decoding.delete(grant);
        this.freeBytes += bytes;
        for (const wake of this.waiting) wake();
      },
    };
    grant.use(true);
    return grant;
  }

  private change(): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        cancel();
        this.waiting.delete(wake);
        resolve();
      };
      const cancel = this.clock.after(STALL_MS, wake);
      this.waiting.add(wake);
    });
  }
}
