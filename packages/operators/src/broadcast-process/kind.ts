import type { BroadcastProcessOperation } from '@sangam/api';
import { pack } from '@sangam/records';
import { z } from 'zod';
import { defineStatefulKind, PASSES_TIME_ON } from '../core/kind.ts';
import { WAITING_LOG } from '../core/load-gate.ts';
import type { LogReader } from '../core/log-readers.ts';
import { KEYS_LOG } from '../keyed-process/keys-log.ts';
import { identityOf } from '../keyed-process/map-key.ts';
import { dueInTimeOrder, IN_TIME_ORDER_LABEL, inTimeOrderSchema, ORDERED_LOG } from '../keyed-process/time-order.ts';
import { BroadcastProcess } from './broadcast-process.ts';
import { readBroadcastEntry } from './broadcast-state.ts';

const broadcastReader: LogReader = {
  identityOf(entry) {
    const { name, key } = readBroadcastEntry(entry);
    return pack([name, identityOf(key)]);
  },
  itemsOf(entry) {
    const { name, key, value, isDeleted } = readBroadcastEntry(entry);
    return isDeleted ? [] : [{ place: `broadcast ${name}`, key, timestamp: null, value }];
  },
};

export const broadcastProcess = defineStatefulKind({
  schema: z.object({ kind: z.literal('broadcast-process'), loadFirst: z.boolean(), inTimeOrder: inTimeOrderSchema }),
  describe: ({ kind, loadFirst, inTimeOrder }: BroadcastProcessOperation) => ({
    kind,
    loadFirst,
    ...(inTimeOrder && { inTimeOrder }),
  }),
  label: ({ loadFirst, inTimeOrder }) =>
    `broadcast process${loadFirst ? ', loaded first' : ''}${inTimeOrder ? IN_TIME_ORDER_LABEL : ''}`,
  signature({ kind }, { inputs }) {
    const isKeyed = inputs[0]?.partitioning === 'hash';
    return { data: { kind, isKeyed }, text: `${isKeyed ? 'keyed ' : ''}broadcast process function` };
  },
  mayDrop: true,
  traits: ({ inTimeOrder }) => ({
    matches: null,
    nullKeys: 'refused',
    spanMs: 0,
    ...PASSES_TIME_ON,
    due: (oldest) => (inTimeOrder ? { ...dueInTimeOrder(oldest), isLeftOnly: true } : null),
  }),
  contents: () => ({ title: 'Table', inputs: ['stream', 'broadcast'], held: ['rows and timers', 'broadcast entries'] }),
  logs: {
    waiting: WAITING_LOG,
    keys: KEYS_LOG,
    ordered: ORDERED_LOG,
    // Version 2 marks the entries that go to the end of their map.
    broadcast: { version: 2, readsFrom: 1, reader: broadcastReader },
  },
  create: (setup) => new BroadcastProcess(setup),
});
