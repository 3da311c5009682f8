import type { BroadcastProcessOperation } from '@sangam/api';
import { pack } from '@sangam/records';
import { z } from 'zod';
import { defineStatefulKind } from '../core/kind.ts';
import { type LogReader, recordReader } from '../core/log-readers.ts';
import { KEYS_LOG } from '../keyed-process/keys-log.ts';
import { identityOf } from '../keyed-process/map-key.ts';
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
  schema: z.object({ kind: z.literal('broadcast-process'), loadFirst: z.boolean() }),
  describe: ({ kind, loadFirst }: BroadcastProcessOperation) => ({ kind, loadFirst }),
  label: ({ loadFirst }) => `broadcast process${loadFirst ? ', loaded first' : ''}`,
  signature({ kind }, { inputs }) {
    const isKeyed = inputs[0]?.partitioning === 'hash';
    return { data: { kind, isKeyed }, text: `${isKeyed ? 'keyed ' : ''}broadcast process function` };
  },
  mayDrop: true,
  traits: () => ({
    matches: null,
    nullKeys: 'refused',
    spanMs: 0,
    holdBackMs: 0,
    byClock: null,
    reach: null,
    due: () => null,
  }),
  logs: {
    waiting: { version: 1, reader: recordReader('waiting') },
    keys: KEYS_LOG,
    broadcast: { version: 1, reader: broadcastReader },
  },
  create: (setup) => new BroadcastProcess(setup),
});
