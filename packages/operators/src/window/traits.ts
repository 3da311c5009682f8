import { DAY_MS, durationLiteral, formatDuration, maxOf, roundOutDuration } from '@sangam/base';
import type { Traits } from '../core/kind.ts';
import { boundsFor, type Reach } from '../core/reach.ts';
import { sizeLabel, type WindowsSettings } from './settings.ts';
import { gridOf } from './window-grid.ts';

type Timing = Pick<Traits, 'spanMs' | 'reach' | 'due'>;

export function windowTraits(windows: WindowsSettings, { isJoin }: { isJoin: boolean }): Traits {
  const isSession = windows.type === 'session';
  const traits: Traits = {
    matches: isJoin ? 'on-watermark' : null,
    nullKeys: isJoin ? 'unmatched' : 'refused',
    holdBackMs: 0,
    // A session fires at `end - 1`, but a record at `end` touches it and merges.
    marginMs: isSession ? 1 : 0,
    byClock: null,
    ...(isSession ? sessionTiming(windows.gapMs) : gridTiming(windows)),
  };
  if (windows.time === 'event') return traits;
  const everyMs = windows.type === 'fixed' ? windows.slideMs : null;
  return { ...traits, byClock: { everyMs }, reach: null, due: () => null };
}

function gridTiming(windows: Exclude<WindowsSettings, { type: 'session' }>): Timing {
  const grid = gridOf(windows);
  const lastEnd = (time: number): number => grid.endOf(grid.paneOf(time));
  const isFixed = windows.type === 'fixed';
  return {
    spanMs: isFixed ? windows.sizeMs : windows.count * (windows.unit === 'ms' ? 1 : 30 * DAY_MS),
    reach: {
      joins: (left, right) => Math.max(left, right) < lastEnd(Math.min(left, right)),
      hasLooked: (left, watermark) => watermark >= lastEnd(left) - 1,
      miss: `in different windows of ${isFixed ? formatDuration(windows.sizeMs) : sizeLabel(windows)}`,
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
