import type { OperationOf } from '@sangam/api';
import { durationLiteral, formatSetting } from '@sangam/base';
import { z } from 'zod';
import { type Adjustment, type Due, defineStatefulKind } from '../core/kind.ts';
import { recordReader } from '../core/log-readers.ts';
import { boundsFor, type Reach } from '../core/reach.ts';
import { releasedUpTo } from '../core/saved-under.ts';
import { boundsSchema } from './changed-bounds.ts';
import { outerWaitsMs } from './half.ts';
import { IntervalJoin } from './interval-join.ts';

const schema = z.object({
  kind: z.literal('interval-join'),
  join: z.enum(['inner', 'left', 'right', 'full']),
  lowerMs: z.int(),
  upperMs: z.int(),
});

type Settings = z.infer<typeof schema>;

export const intervalJoin = defineStatefulKind({
  schema,
  describe: ({ kind, join, lowerMs, upperMs }: OperationOf<'interval-join'>): Settings => ({
    kind,
    join,
    lowerMs,
    upperMs,
  }),
  label: ({ join, lowerMs, upperMs }) =>
    `${join} interval join, from ${formatSetting(lowerMs)} to ${formatSetting(upperMs)}`,
  signature: ({ kind, join, lowerMs, upperMs }) => ({
    data: { kind, join, lowerMs, upperMs },
    text: `${join} interval join from ${lowerMs} ms to ${upperMs} ms`,
    adjustment: adjustmentOf({ kind, join, lowerMs, upperMs }),
  }),
  mayDrop: false,
  traits: (settings) => ({
    matches: 'on-arrival',
    nullKeys: 'unmatched',
    spanMs: Math.max(Math.abs(settings.lowerMs), Math.abs(settings.upperMs)),
    holdBackMs: 1 + Math.max(...outerWaitsMs(settings).map((waitMs) => waitMs ?? 0)),
    marginMs: 0,
    byClock: null,
    reach: reachOf(settings),
    due: (oldest) => dueOf(settings, oldest),
  }),
  logs: {
    left: { version: 1, reader: recordReader('left') },
    right: { version: 1, reader: recordReader('right') },
    'left-unmatched': { version: 1, reader: null },
    'right-unmatched': { version: 1, reader: null },
  },
  create: (setup) => new IntervalJoin(setup),
});

function adjustmentOf({ join, lowerMs, upperMs }: Settings): Adjustment {
  return {
    settings: ['join', 'lowerMs', 'upperMs'],
    effect(saved, watermark) {
      // A side that was not outer has no record of which of its rows have matched.
      if (join !== saved.join && join !== 'inner' && saved.join !== 'full') return null;
      const old = boundsSchema.parse(saved);
      const gone = (side: string, time: number): string =>
        releasedUpTo(time, (at) => `${side} rows from before ${at} were already released, and find no more partners.`);
      return (
        'Its buffered rows go on under the new settings, and the results given so far stand.' +
        (upperMs > old.upperMs ? gone('Left', watermark - old.upperMs) : '') +
        (lowerMs < old.lowerMs ? gone('Right', watermark + old.lowerMs) : '')
      );
    },
  };
}

function reachOf({ lowerMs, upperMs }: Settings): Reach {
  return {
    joins: (left, right) => right - left >= lowerMs && right - left <= upperMs,
    hasLooked: () => true,
    miss: `outside the bounds, between(${durationLiteral(lowerMs)}, ${durationLiteral(upperMs)})`,
    widen: (gapsMs) => `Widen the bounds: ${boundsFor(gapsMs, lowerMs, upperMs)} takes in every pair that was sampled.`,
  };
}

function dueOf({ join, lowerMs, upperMs }: Settings, oldest: number): Due {
  const at = oldest + 1 + (join === 'left' ? upperMs : join === 'right' ? -lowerMs : Math.min(upperMs, -lowerMs));
  return join === 'inner'
    ? { what: 'release of buffered rows', at, releases: 'state' }
    : { what: 'unmatched row', at, releases: 'results' };
}
