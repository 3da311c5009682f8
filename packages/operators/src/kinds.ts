// The list of the kinds of operator. `look-up.ts` does not compile while it lacks a kind that the API can build.

import { aggregate } from './aggregate/kind.ts';
import { asOfJoin } from './as-of-join/kind.ts';
import { assignTimestamps, functionKind, sink, source } from './basic/kinds.ts';
import { broadcastProcess } from './broadcast-process/kind.ts';
import { distinct } from './distinct/kind.ts';
import { foreignKeyJoin } from './foreign-key-join/kind.ts';
import { intervalJoin } from './interval-join/kind.ts';
import { keyedProcess } from './keyed-process/kind.ts';
import { mapAsync } from './map-async/kind.ts';
import { reduce } from './reduce/kind.ts';
import { tableJoin } from './table-join/kind.ts';
import { window } from './window/kind.ts';

export const KINDS = {
  source,
  map: functionKind('map', { mayDrop: false }),
  filter: functionKind('filter', { mayDrop: true }),
  'flat-map': functionKind('flat-map', { mayDrop: true }),
  process: functionKind('process', { mayDrop: true }),
  'to-table': functionKind('to-table', { mayDrop: false }),
  'assign-timestamps': assignTimestamps,
  'interval-join': intervalJoin,
  'as-of-join': asOfJoin,
  'table-join': tableJoin,
  'foreign-key-join': foreignKeyJoin,
  window,
  aggregate,
  reduce,
  distinct,
  'keyed-process': keyedProcess,
  'broadcast-process': broadcastProcess,
  'map-async': mapAsync,
  sink,
};
