import type { OperationOf } from '@sangam/api';
import { formatCount, formatSetting } from '@sangam/base';
import { z } from 'zod';
import { defineStatefulKind, PASSES_TIME_ON } from '../core/kind.ts';
import type { LogReader } from '../core/log-readers.ts';
import { MapAsync } from './map-async.ts';
import { eventTimeOf } from './record-queue.ts';

const schema = z.object({
  kind: z.literal('map-async'),
  concurrency: z.int().positive(),
  timeoutMs: z.int().positive(),
  retries: z.int().min(0),
  hasOnError: z.boolean(),
});

export const mapAsync = defineStatefulKind({
  schema,
  describe: ({ kind, concurrency, timeoutMs, retries, onError }: OperationOf<'map-async'>) => ({
    kind,
    concurrency,
    timeoutMs,
    retries,
    hasOnError: onError !== undefined,
  }),
  label: ({ concurrency, timeoutMs, retries, hasOnError }) =>
    `async map, ${formatCount(concurrency)} at a time, timeout ${formatSetting(timeoutMs)}, ` +
    `${retries} ${retries === 1 ? 'retry' : 'retries'}${hasOnError ? ', then onError' : ''}`,
  // It saves only records as they came in, which any settings can go on with.
  signature: ({ kind }) => ({ data: { kind }, text: 'async map' }),
  mayDrop: false,
  traits: () => ({
    matches: null,
    nullKeys: 'unmatched',
    spanMs: null,
    ...PASSES_TIME_ON,
    callsOut: true,
    due: () => null,
  }),
  contents: () => ({ title: 'Calls', inputs: [null, null], held: ['rows in the queue', null] }),
  logs: {
    calling: { version: 1, reader: readerOf('calling') },
    queued: { version: 1, reader: readerOf('queued') },
  },
  create: (setup) => new MapAsync(setup),
});

function readerOf(place: string): LogReader {
  return {
    itemsOf(entry) {
      const time = eventTimeOf(entry);
      return [{ place, key: undefined, timestamp: Number.isNaN(time) ? null : time, value: entry.value }];
    },
  };
}
