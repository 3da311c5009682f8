import type { FixedWindows } from '@sangam/api';
import { durationLiteral, formatDuration, maxOf, roundOutDuration } from '@sangam/base';
import type { Traits } from '../core/kind.ts';
import { boundsFor, type Reach } from '../core/reach.ts';
import type { WindowSettings } from './settings.ts';
import { WindowGrid } from './window-grid.ts';

type Timing = Pick<Traits, 'spanMs' | 'reach' | 'due'>;

export function windowTraits({ shape, windows }: WindowSettings): Traits {
  const isFixed = windows.type === 'fixed';
  const traits: Traits = {
    matches: shape === 'single' ? null : 'on-watermark',
    nullKeys: shape === 'single' ? 'refused' : 'unmatched',
    holdBackMs: 0,
    // A session fires at `end - 1`, but a record at `end` touches it and merges.
    marginMs: isFixed ? 0 : 1,
    byClock: null,
    ...(isFixed ? fixedTiming(windows) : sessionTiming(windows.gapMs)),
  };
  if (windows.time === 'event') return traits;
  return { ...traits, byClock: { everyMs: isFixed ? windows.slideMs : null }, reach: null, due: () => null };
}

function fixedTiming(windows: FixedWindows): Timing {
  const grid = new WindowGrid(windows);
  const lastEnd = (time: number): number => grid.endOf(grid.paneOf(time));
  return {
    spanMs: windows.sizeMs,
    reach: {
      joins: (left, right) => Math.max(left, right) < lastEnd(Math.min(left, right)),
      hasLooked: (left, watermark) => watermark >= lastEnd(left) - 1,
      miss: `in different windows of ${formatDuration(windows.sizeMs)}`,
      widen: (gapsMs) =>
        `Use larger windows, or an intervalJoin with ${boundsFor(gapsMs, 0, 0)}, which has no edges for a pair to straddle.`,
    },
    due: (oldest, next) => ({
      what: 'window',
      at: grid.endOf(grid.firstAfter(Math.max(oldest, next) - 1)) - 1,
      releases: 'results',
    }),
  };
}

function sessionTiming(gapMs: number | null): Timing {
  return {
    spanMs: gapMs ?? 0,
    reach: gapMs === null ? null : sessionReach(gapMs),
    due: (oldest) => ({ what: 'session', at: oldest + (gapMs ?? 1) - 1, releases: 'results' }),
  };
}

function sessionReach(gapMs: number): Reach {
  return {
    joins: (left, right) => Math.abs(right - left) <= gapMs,
    hasLooked: (left, watermark) => watermark >= left + gapMs - 1,
    miss: `in different sessions, which end after a gap of ${formatDuration(gapMs)}`,
    widen: (gapsMs) => `Lengthen the gap: session(${durationLiteral(roundOutDuration(maxOf(gapsMs, Math.abs)))}).`,
  };
}
