import type { KeyedProcessOperation } from '@sangam/api';
import { z } from 'zod';
import { defineStatefulKind, PASSES_TIME_ON } from '../core/kind.ts';
import { KeyedProcess } from './keyed-process.ts';
import { KEYS_LOG } from './keys-log.ts';
import { dueInTimeOrder, IN_TIME_ORDER_LABEL, inTimeOrderSchema, ORDERED_LOG } from './time-order.ts';

export const keyedProcess = defineStatefulKind({
  schema: z.object({ kind: z.literal('keyed-process'), inTimeOrder: inTimeOrderSchema }),
  describe: ({ kind, inTimeOrder }: KeyedProcessOperation) => ({ kind, ...(inTimeOrder && { inTimeOrder }) }),
  label: ({ inTimeOrder }) => `keyed process${inTimeOrder ? IN_TIME_ORDER_LABEL : ''}`,
  signature: ({ kind }) => ({ data: { kind }, text: 'keyed process function' }),
  mayDrop: true,
  traits: ({ inTimeOrder }) => ({
    matches: null,
    nullKeys: 'refused',
    spanMs: 0,
    ...PASSES_TIME_ON,
    due: inTimeOrder ? dueInTimeOrder : (oldest) => ({ what: 'event-time timer', at: oldest, releases: 'calls' }),
  }),
  contents: ({ inTimeOrder }) => ({
    held: inTimeOrder ? ['event timers and rows', 'right rows'] : ['event timers', null],
  }),
  logs: { keys: KEYS_LOG, ordered: ORDERED_LOG },
  create: (setup) => new KeyedProcess(setup),
});
