import type { CalendarWindows } from '@sangam/api';
import { DAY_MS, type Transition, transitionsOf } from '@sangam/base';

/** The calendar repeats after 400 years. */
const CYCLE_MONTHS = 4800;
const CYCLE_MS = 146_097 * DAY_MS;

type Span = readonly [start: number, end: number];

/**
 * Tumbling windows by a zone's clock, each numbered by its start. One starts at the first instant at which the clock
 * has reached its time, so a window whose time is skipped does not exist. When the clock is set back by at least the
 * size, the repeated time has windows of its own; otherwise the open window grows longer.
 */
export class CalendarGrid {
  readonly panesPerWindow = 1;
  private readonly transitionNear: (nearMs: number) => Transition;
  /** The last two windows that were asked for, which are mostly those of the records and of the watermark. */
  private recent: Span = [0, 0];
  private former: Span = [0, 0];

  constructor(private readonly windows: CalendarWindows) {
    this.transitionNear = transitionsOf(windows.timeZone);
  }

  paneOf(time: number): number {
    return this.windowAt(time)[0];
  }

  startOf(window: number): number {
    return window;
  }

  endOf(window: number): number {
    return this.windowAt(window)[1];
  }

  after(window: number): number {
    return this.endOf(window);
  }

  firstAfter(time: number): number {
    return this.paneOf(time + 1);
  }

  sliceOf(time: number): number {
    return this.paneOf(time);
  }

  private windowAt(time: number): Span {
    const { recent, former } = this;
    if (time >= recent[0] && time < recent[1]) return recent;
    if (!Number.isFinite(time)) return [time, time];
    this.former = recent;
    this.recent = time >= former[0] && time < former[1] ? former : this.findWindow(time);
    return this.recent;
  }

  private findWindow(time: number): Span {
    const { unit, count } = this.windows;
    const { beforeMs, afterMs, atMs } = this.transitionNear(time);
    if (unit === 'ms' && count <= beforeMs - afterMs) {
      const offsetMs = time < atMs ? beforeMs : afterMs;
      const start = this.onTheWall(time + offsetMs)[0] - offsetMs;
      return time < atMs ? [start, Math.min(start + count, atMs)] : [Math.max(start, atMs), start + count];
    }
    const highestWallMs = time < atMs ? time + beforeMs : Math.max(time + afterMs, atMs - 1 + beforeMs);
    const [start, end] = this.onTheWall(highestWallMs);
    return [this.firstReaching(start), this.firstReaching(end)];
  }

  /** The window around a wall-clock time, in wall-clock times. */
  private onTheWall(wallMs: number): Span {
    const { unit, count, offsetMs } = this.windows;
    const position = unit === 'ms' ? wallMs - offsetMs : monthOf(wallMs - offsetMs);
    const first = Math.floor(position / count) * count;
    return unit === 'ms'
      ? [first + offsetMs, first + count + offsetMs]
      : [startOfMonth(first) + offsetMs, startOfMonth(first + count) + offsetMs];
  }

  private firstReaching(wallMs: number): number {
    const { beforeMs, afterMs, atMs } = this.transitionNear(wallMs);
    return wallMs < atMs + beforeMs ? wallMs - beforeMs : Math.max(atMs, wallMs - afterMs);
  }
}

// Months count from January 1970. Going by cycles keeps the windows at the ends of time within what a Date can hold.

function monthOf(time: number): number {
  const cycles = Math.floor(time / CYCLE_MS);
  const date = new Date(time - cycles * CYCLE_MS);
  return cycles * CYCLE_MONTHS + (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
}

function startOfMonth(month: number): number {
  const cycles = Math.floor(month / CYCLE_MONTHS);
  return cycles * CYCLE_MS + Date.UTC(1970, month - cycles * CYCLE_MONTHS);
}
