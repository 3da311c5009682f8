import type { OperationOf } from '@sangam/api';
import { durationLiteral, formatSetting } from '@sangam/base';
import { z } from 'zod';
import { type Adjustment, type Due, defineStatefulKind } from '../core/kind.ts';
import { recordReader } from '../core/log-readers.ts';
import { boundsFor, type Reach } from '../core/reach.ts';
import { releasedUpTo } from '../core/saved-under.ts';
import { FirstMatchJoin } from './first-match.ts';
import { outerWaitsMs, resultLagMs } from './half.ts';
import { IntervalJoin } from './interval-join.ts';

const schema = z.object({
  kind: z.literal('interval-join'),
  join: z.enum(['inner', 'left', 'right', 'full']),
  lowerMs: z.int(),
  upperMs: z.int(),
  timestampFrom: z.enum(['left', 'right']).exactOptional(),
  firstMatch: z.literal(true).exactOptional(),
});

type Settings = z.infer<typeof schema>;

export const intervalJoin = defineStatefulKind({
  schema,
  describe: ({ kind, join, lowerMs, upperMs, timestampFrom, firstMatch }: OperationOf<'interval-join'>): Settings => ({
    kind,
    join,
    lowerMs,
    upperMs,
    ...(timestampFrom && { timestampFrom }),
    ...(firstMatch && { firstMatch }),
  }),
  label: (settings) =>
    `${settings.join} interval join, from ${formatSetting(settings.lowerMs)} to ${formatSetting(settings.upperMs)}${choicesOf(settings)}`,
  signature: (settings) => ({
    data: { ...settings },
    text: `${settings.join} interval join from ${settings.lowerMs} ms to ${settings.upperMs} ms${choicesOf(settings)}`,
    adjustment: adjustmentOf(settings),
  }),
  mayDrop: false,
  traits: (settings) => ({
    matches: settings.firstMatch ? 'on-watermark' : 'on-arrival',
    nullKeys: 'unmatched',
    spanMs: Math.max(Math.abs(settings.lowerMs), Math.abs(settings.upperMs)),
    holdBackMs: 1 + resultLagMs(settings),
    marginMs: 0,
    byClock: null,
    reach: reachOf(settings),
    shiftedSide: shiftedSideOf(settings),
    due: (oldest) => dueOf(settings, oldest),
  }),
  logs: {
    left: { version: 1, reader: recordReader('left') },
    right: { version: 1, reader: recordReader('right') },
    'left-unmatched': { version: 1, reader: null },
    'right-unmatched': { version: 1, reader: null },
    pending: { version: 1, reader: recordReader('right') },
    latest: { version: 1, reader: null },
  },
  create: (setup) => (setup.node.operation.firstMatch ? new FirstMatchJoin(setup) : new IntervalJoin(setup)),
});

function choicesOf({ firstMatch, timestampFrom }: Settings): string {
  return (firstMatch ? ', first match' : '') + (timestampFrom ? `, with the ${timestampFrom} time` : '');
}

function adjustmentOf(settings: Settings): Adjustment {
  const { join, lowerMs, upperMs, timestampFrom, firstMatch } = settings;
  return {
    // With `firstMatch`, only the bounds tell which of the buffered rows have had their partner.
    settings: firstMatch ? ['timestampFrom'] : ['join', 'lowerMs', 'upperMs', 'timestampFrom'],
    effect(saved, watermark) {
      // A side that was not outer has no record of which of its rows have matched.
      if (join !== saved.join && join !== 'inner' && saved.join !== 'full') return null;
      const old = schema.parse(saved);
      const sentOn = watermark - resultLagMs(old);
      const gone = (side: string, time: number): string =>
        releasedUpTo(time, (at) => `${side} rows from before ${at} were already released, and find no more partners.`);
      return (
        'Its buffered rows go on under the new settings, and the results given so far stand.' +
        (upperMs > old.upperMs ? gone('Left', watermark - old.upperMs) : '') +
        (lowerMs < old.lowerMs ? gone('Right', watermark + old.lowerMs) : '') +
        (timestampFrom !== undefined && resultLagMs(settings) > resultLagMs(old)
          ? releasedUpTo(sentOn, (at) => `Pairs with a time before ${at} may be late for what follows the join.`)
          : '')
      );
    },
  };
}

function reachOf({ lowerMs, upperMs, firstMatch }: Settings): Reach {
  return {
    joins: (left, right) => right - left >= lowerMs && right - left <= upperMs,
    hasLooked: (left, watermark) => !firstMatch || watermark >= left + upperMs,
    miss: `outside the bounds, between(${durationLiteral(lowerMs)}, ${durationLiteral(upperMs)})`,
    widen: (gapsMs) => `Widen the bounds: ${boundsFor(gapsMs, lowerMs, upperMs)} takes in every pair that was sampled.`,
  };
}

function shiftedSideOf(settings: Settings): 'left' | 'right' | undefined {
  if (settings.timestampFrom !== undefined) return undefined;
  const [leftWaitMs, rightWaitMs] = outerWaitsMs(settings);
  return leftWaitMs ? 'left' : rightWaitMs ? 'right' : undefined;
}

function dueOf({ join, lowerMs, upperMs, firstMatch }: Settings, oldest: number): Due {
  if (firstMatch) return { what: 'first match', at: oldest, releases: 'results', isLeftOnly: true };
  const at = oldest + 1 + (join === 'left' ? upperMs : join === 'right' ? -lowerMs : Math.min(upperMs, -lowerMs));
  return join === 'inner'
    ? { what: 'release of buffered rows', at, releases: 'state' }
    : { what: 'unmatched row', at, releases: 'results' };
}
