import type { DistinctOperation } from '@sangam/api';
import { formatSetting } from '@sangam/base';
import { z } from 'zod';
import { defineStatefulKind, PASSES_TIME_ON } from '../core/kind.ts';
import { releasedUpTo } from '../core/saved-under.ts';
import { Distinct } from './distinct.ts';

export const distinct = defineStatefulKind({
  schema: z.object({ kind: z.literal('distinct'), withinMs: z.int().min(0) }),
  describe: ({ kind, withinMs }: DistinctOperation) => ({ kind, withinMs }),
  label: ({ withinMs }) => `distinct, within ${formatSetting(withinMs)}`,
  signature: ({ kind, withinMs }) => ({
    data: { kind, withinMs },
    text: `distinct within ${withinMs} ms`,
    adjustment: {
      settings: ['withinMs'],
      effect: ({ withinMs: oldMs }, watermark) =>
        'What it remembers goes on under the new limit.' +
        (typeof oldMs === 'number' && withinMs > oldMs
          ? releasedUpTo(
              watermark - oldMs,
              (at) => `Records from before ${at} are forgotten, so their duplicates pass.`,
            )
          : ''),
    },
  }),
  mayDrop: false,
  traits: ({ withinMs }) => ({
    matches: null,
    nullKeys: 'refused',
    spanMs: withinMs,
    ...PASSES_TIME_ON,
    due: (oldest) => ({ what: 'release', at: oldest + withinMs + 1, releases: 'state' }),
  }),
  contents: () => ({ held: ['remembered rows', null] }),
  logs: {
    passed: {
      version: 1,
      reader: { itemsOf: ({ key, time }) => [{ place: 'passed', key, timestamp: time, value: null }] },
    },
  },
  create: (setup) => new Distinct(setup),
});
