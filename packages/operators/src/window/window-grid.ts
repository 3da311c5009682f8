import type { CalendarWindows, FixedWindows } from '@sangam/api';
import { CalendarGrid } from './calendar-grid.ts';

/**
 * The arithmetic of windows whose bounds do not depend on the records. Windows have rising whole numbers, and pane n is
 * the time from the start of window n to the start of the next, so a record's pane has the number of the last window
 * that can hold it. The numbers have no gaps where windows overlap.
 */
export interface WindowGrid {
  readonly panesPerWindow: number;
  paneOf(time: number): number;
  startOf(window: number): number;
  endOf(window: number): number;
  after(window: number): number;
  /** The first window whose last millisecond is after a time. */
  firstAfter(time: number): number;
  /** The latest start or end of a window at or before a time. A slice lasts from one to the next. */
  sliceOf(time: number): number;
}

export function gridOf(windows: FixedWindows | CalendarWindows): WindowGrid {
  return windows.type === 'fixed' ? new FixedGrid(windows) : new CalendarGrid(windows);
}

/** Tumbling and sliding windows. Window n starts at n * slide + offset. */
class FixedGrid implements WindowGrid {
  readonly panesPerWindow: number;
  private readonly sizeMs: number;
  private readonly slideMs: number;
  private readonly offsetMs: number;
  /** How far into a pane a window ends. */
  private readonly endsAfterMs: number;

  constructor({ sizeMs, slideMs, offsetMs }: FixedWindows) {
    this.sizeMs = sizeMs;
    this.slideMs = slideMs;
    this.offsetMs = offsetMs;
    this.endsAfterMs = sizeMs % slideMs;
    this.panesPerWindow = Math.ceil(sizeMs / slideMs);
  }

  paneOf(time: number): number {
    return Math.floor((time - this.offsetMs) / this.slideMs);
  }

  startOf(window: number): number {
    return window * this.slideMs + this.offsetMs;
  }

  endOf(window: number): number {
    return this.startOf(window) + this.sizeMs;
  }

  after(window: number): number {
    return window + 1;
  }

  firstAfter(time: number): number {
    return this.paneOf(time - this.sizeMs + 1) + 1;
  }

  sliceOf(time: number): number {
    const start = this.startOf(this.paneOf(time));
    return time < start + this.endsAfterMs ? start : start + this.endsAfterMs;
  }
}
