import type { FixedWindows } from '@sangam/api';
import type { PaneSpan } from '@sangam/state';

/**
 * The arithmetic of tumbling and sliding windows. Window n starts at n * slide + offset, and pane n is the time from
 * there to the start of the next, so a record's pane has the number of the last window that can hold it.
 */
export class WindowGrid {
  readonly panesPerWindow: number;
  private readonly sizeMs: number;
  private readonly slideMs: number;
  private readonly offsetMs: number;

  constructor({ sizeMs, slideMs, offsetMs }: FixedWindows) {
    this.sizeMs = sizeMs;
    this.slideMs = slideMs;
    this.offsetMs = offsetMs;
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

  /** The first window whose last millisecond is after a time. */
  firstAfter(time: number): number {
    return this.paneOf(time - this.sizeMs + 1) + 1;
  }

  spanOf(window: number): PaneSpan {
    return { firstPane: window, lastPane: window + this.panesPerWindow - 1, endTime: this.endOf(window) };
  }
}
