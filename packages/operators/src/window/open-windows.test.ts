import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openWindowsOf } from './open-windows.ts';
import { gridOf } from './window-grid.ts';

it('counts the windows that hold a pane and have yet to fire', () => {
  const small = fc.integer({ min: -30, max: 30 });
  const time = fc.oneof(small, fc.constantFrom(-Infinity, Infinity));
  const property = fc.property(
    fc.uniqueArray(small),
    fc.integer({ min: 1, max: 4 }),
    time,
    (panes, slides, watermark) => {
      const grid = gridOf({ type: 'fixed', time: 'event', sizeMs: 2 * slides, slideMs: 2, offsetMs: 0 });
      const ends = panes.flatMap((pane) => Array.from({ length: slides }, (_, n) => 2 * (pane + n + 1)));
      const open = [...new Set(ends)].filter((end) => end - 1 > watermark).sort((a, b) => a - b);
      expect(openWindowsOf(grid, panes, watermark)).toEqual({ openWindows: open.length, nextWindowEnd: open[0] });
    },
  );
  fc.assert(property, { seed: 1 });
});

it('counts calendar windows, whose numbers have gaps', () => {
  const grid = gridOf({ type: 'calendar', time: 'event', unit: 'month', count: 1, offsetMs: 0, timeZone: 'UTC' });
  const panes = [5, 0, 2].map((month) => grid.paneOf(Date.UTC(2026, month, 10)));
  expect(openWindowsOf(grid, panes, Date.UTC(2026, 1))).toEqual({ openWindows: 2, nextWindowEnd: Date.UTC(2026, 3) });
});
