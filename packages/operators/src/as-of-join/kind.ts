import type { OperationOf } from '@sangam/api';
import { durationLiteral, formatDuration, formatSetting, maxOf, minOf, roundOutDuration } from '@sangam/base';
import { unpack } from '@sangam/records';
import { z } from 'zod';
import { defineStatefulKind } from '../core/kind.ts';
import { recordReader, tableReader } from '../core/log-readers.ts';
import { boundsFor, type Reach } from '../core/reach.ts';
import { releasedUpTo } from '../core/saved-under.ts';
import { AsOfJoin } from './as-of-join.ts';
import { versionFormat } from './version.ts';

const schema = z.object({
  kind: z.literal('as-of-join'),
  join: z.enum(['inner', 'left']),
  withinMs: z.int().min(0).nullable(),
  /** Absent for a stream, as in the graphs of the first release. */
  isTable: z.literal(true).optional(),
});

type Settings = z.infer<typeof schema>;

export const asOfJoin = defineStatefulKind({
  schema,
  describe: ({ kind, join, withinMs, isTable }: OperationOf<'as-of-join'>): Settings => ({
    kind,
    join,
    withinMs,
    ...(isTable && { isTable }),
  }),
  label: ({ join, withinMs, isTable }) =>
    `${join} ${nameOf(isTable)}${withinMs === null ? '' : `, within ${formatSetting(withinMs)}`}`,
  signature: ({ kind, withinMs, isTable }) => ({
    data: { kind, withinMs, ...(isTable && { isTable }) },
    text: withinMs === null ? nameOf(isTable) : `${nameOf(isTable)} within ${withinMs} ms`,
    adjustment: {
      settings: ['withinMs'],
      effect: ({ withinMs: oldMs }, watermark) =>
        'Its versions and waiting rows go on under the new limit.' +
        (typeof oldMs === 'number' && (withinMs ?? Infinity) > oldMs
          ? releasedUpTo(watermark - oldMs, (at) => `Versions from ${at} or before may already have been released.`)
          : ''),
    },
  }),
  mayDrop: false,
  traits: (settings) => ({
    matches: 'on-watermark',
    nullKeys: 'unmatched',
    withoutRightTime: tableJoinAdvice(settings),
    spanMs: 0,
    holdBackMs: 0,
    marginMs: 0,
    byClock: null,
    reach: reachOf(settings),
    due: (oldest) => ({ what: 'result', at: oldest, releases: 'results', isLeftOnly: true }),
  }),
  contents: () => ({ held: ['waiting rows', 'versions'] }),
  logs: {
    queue: { version: 1, reader: recordReader() },
    versions: {
      version: 1,
      reader: tableReader(versionFormat, ({ time, packed }) => [
        { place: 'right', timestamp: time, value: unpack(packed) },
      ]),
    },
  },
  create: (setup) => new AsOfJoin(setup),
});

function nameOf(isTable: boolean | undefined): string {
  return isTable ? 'as-of join with a table' : 'as-of join';
}

function tableJoinAdvice({ isTable }: Settings): string {
  return (
    `If a record needs only its key's current row, ${isTable ? '' : 'call toTable() on the right input and '}use ` +
    'tableJoin() instead: it takes a row whatever its time, and does not wait for a quiet table.'
  );
}

function reachOf(settings: Settings): Reach {
  const { withinMs } = settings;
  return {
    joins: (left, right) => right <= left && left - right <= (withinMs ?? Infinity),
    hasLooked: (left, watermark) => watermark >= left,
    miss: `outside the bounds of an as-of join, which looks back${withinMs === null ? ' only' : ` ${formatDuration(withinMs)}`}`,
    widen: (gapsMs) =>
      gapsMs.some((gapMs) => gapMs < 0)
        ? `Look further back: within(${durationLiteral(roundOutDuration(-minOf(gapsMs, Number)))}).`
        : `Swap the inputs, or use an intervalJoin with ${boundsFor(gapsMs, 0, 0)}. If a version holds from before its own time, subtract ${maxOf(gapsMs, Number)} ms in the right input's timestamp function. ${tableJoinAdvice(settings)}`,
  };
}
