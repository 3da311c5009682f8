import type { HeldWindows } from '../core/operator.ts';
import type { WindowGrid } from './window-grid.ts';

/** They are counted for each report, which must stay cheap. */
const MOST_PANES_COUNTED = 10_000;

/** The windows that take in any of these panes, and that have not fired by this time. */
export function openWindowsOf(grid: WindowGrid, panes: Iterable<number>, time: number): HeldWindows {
  const numbers: number[] = [];
  for (const pane of panes) if (numbers.push(pane) > MOST_PANES_COUNTED) return {};
  let openWindows = 0;
  let nextWindowEnd: number | undefined;
  let uncounted = Number.isFinite(time) ? grid.firstAfter(time) : time;
  for (const pane of Float64Array.from(numbers).sort()) {
    const first = Math.max(uncounted, pane - grid.panesPerWindow + 1);
    if (first > pane) continue;
    nextWindowEnd ??= grid.endOf(first);
    openWindows += pane - first + 1;
    uncounted = grid.after(pane);
  }
  return { openWindows, nextWindowEnd };
}
