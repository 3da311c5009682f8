import type { KeyedProcessOperation } from '@sangam/api';
import { z } from 'zod';
import { defineStatefulKind } from '../core/kind.ts';
import { KeyedProcess } from './keyed-process.ts';
import { KEYS_LOG } from './keys-log.ts';

export const keyedProcess = defineStatefulKind({
  schema: z.object({ kind: z.literal('keyed-process') }),
  describe: ({ kind }: KeyedProcessOperation) => ({ kind }),
  label: () => 'keyed process',
  signature: ({ kind }) => ({ data: { kind }, text: 'keyed process function' }),
  mayDrop: true,
  traits: () => ({
    matches: null,
    nullKeys: 'refused',
    spanMs: 0,
    holdBackMs: 0,
    byClock: null,
    reach: null,
    due: (oldest) => ({ what: 'event-time timer', at: oldest, releases: 'calls' }),
  }),
  logs: { keys: KEYS_LOG },
  create: (setup) => new KeyedProcess(setup),
});
