import type { ReduceOperation } from '@sangam/api';
import { unpack } from '@sangam/records';
import { z } from 'zod';
import { defineStatefulKind, PASSES_TIME_ON } from '../core/kind.ts';
import { tableReader } from '../core/log-readers.ts';
import { RunningReduce, valueFormat } from './running-reduce.ts';

export const reduce = defineStatefulKind({
  schema: z.object({ kind: z.literal('reduce') }),
  describe: ({ kind }: ReduceOperation) => ({ kind }),
  label: () => 'running reduce',
  signature: ({ kind }) => ({ data: { kind }, text: 'running reduce' }),
  mayDrop: false,
  traits: () => ({
    matches: null,
    nullKeys: 'refused',
    spanMs: 0,
    ...PASSES_TIME_ON,
    due: () => null,
  }),
  contents: () => ({ held: ['keys', null] }),
  logs: {
    values: {
      version: 1,
      reader: tableReader(valueFormat, (packed) => [{ place: 'value', timestamp: null, value: unpack(packed) }]),
    },
  },
  create: (setup) => new RunningReduce(setup),
});
