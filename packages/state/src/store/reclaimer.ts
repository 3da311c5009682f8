import type { StoreRange } from './store.ts';

const MIN_PAUSE_MS = 2000;
/** Keeps reclaiming under a tenth of one core, however large the store. */
const PAUSE_PER_MS_OF_WORK = 9;

/** Gathers a store's changes into occasional runs of `reclaim`, one at a time. An unchanged store has no timer. */
export class Reclaimer {
  private deleted: StoreRange | undefined;
  private isDue = false;
  private isClosed = false;
  private pauseMs = MIN_PAUSE_MS;
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;

  /** `reclaim` is given the span of the ranges deleted since its last run, and must not reject. */
  constructor(private readonly reclaim: (deleted: StoreRange | undefined) => Promise<void>) {}

  changed(): void {
    this.isDue = true;
    if (this.isClosed || this.timer !== undefined) return;
    this.timer = setTimeout(() => {
      this.running = this.run();
    }, this.pauseMs).unref();
  }

  rangeDeleted({ start, end }: StoreRange): void {
    const span = this.deleted;
    this.deleted = {
      start: span !== undefined && span.start.compare(start) <= 0 ? span.start : Buffer.from(start),
      end: span !== undefined && span.end.compare(end) >= 0 ? span.end : Buffer.from(end),
    };
    this.changed();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.running;
  }

  private async run(): Promise<void> {
    const { deleted } = this;
    this.deleted = undefined;
    this.isDue = false;
    const startedAt = performance.now();
    await this.reclaim(deleted);
    this.pauseMs = Math.max(MIN_PAUSE_MS, (performance.now() - startedAt) * PAUSE_PER_MS_OF_WORK);
    this.timer = undefined;
    if (this.isDue) this.changed();
  }
}
