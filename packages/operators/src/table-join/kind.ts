import type { OperationOf } from '@sangam/api';
import { unpack } from '@sangam/records';
import { z } from 'zod';
import { defineStatefulKind, PASSES_TIME_ON } from '../core/kind.ts';
import { WAITING_LOG } from '../core/load-gate.ts';
import { tableReader } from '../core/log-readers.ts';
import { packedFormat } from '../core/packed-format.ts';
import { TableJoin } from './table-join.ts';

export const tableJoin = defineStatefulKind({
  schema: z.object({ kind: z.literal('table-join'), join: z.enum(['inner', 'left']), loadFirst: z.boolean() }),
  describe: ({ kind, join, loadFirst }: OperationOf<'table-join'>) => ({ kind, join, loadFirst }),
  label: ({ join, loadFirst }) => `${join} table join${loadFirst ? ', loaded first' : ''}`,
  signature: ({ kind }) => ({ data: { kind }, text: 'table join' }),
  mayDrop: false,
  traits: () => ({
    matches: 'on-arrival',
    nullKeys: 'unmatched',
    looksUpTable: true,
    spanMs: 0,
    ...PASSES_TIME_ON,
    due: () => null,
  }),
  contents: () => ({ title: 'Table', inputs: ['stream', null], held: ['waiting rows', 'table rows'] }),
  logs: {
    waiting: WAITING_LOG,
    rows: {
      version: 1,
      reader: tableReader(packedFormat, (row) => [{ place: 'row', timestamp: null, value: unpack(row) }]),
    },
  },
  create: (setup) => new TableJoin(setup),
});
