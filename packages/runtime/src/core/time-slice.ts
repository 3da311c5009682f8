import type { Clock } from '@sangam/base';

const SLICE_MS = 16;
/** Ends a slice under a test's clock, which stands still while tasks work. */
const MAX_PAUSES = 1000;

/**
 * Shared by a slot's tasks. They hand over to one another through promises, which would keep the event loop from ever
 * seeing a socket or a timer, so they all stand back together when the slice is used up.
 */
export class TimeSlice {
  private endsAtMs = 0;
  private pauses = 0;
  private yielding: Promise<void> | undefined = undefined;

  constructor(private readonly clock: Clock) {}

  isOver(nowMs: number): boolean {
    return nowMs >= this.endsAtMs || ++this.pauses > MAX_PAUSES;
  }

  yield(): Promise<void> {
    this.yielding ??= this.clock.yield().then(() => {
      this.yielding = undefined;
      this.pauses = 0;
      this.endsAtMs = this.clock.elapsedMs() + SLICE_MS;
    });
    return this.yielding;
  }
}
