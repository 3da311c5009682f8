import type { OperationOf } from '@sangam/api';
import { unpack } from '@sangam/records';
import { z } from 'zod';
import { defineStatefulKind, PASSES_TIME_ON } from '../core/kind.ts';
import { tableReader } from '../core/log-readers.ts';
import { packedFormat } from '../core/packed-format.ts';
import { KeysStep } from './keys-step.ts';
import { asReferral } from './messages.ts';
import { type Page, pageFormat } from './page.ts';
import { PartnersStep } from './partners-step.ts';
import { givenFormat, RowsStep } from './rows-step.ts';

const schema = z.object({
  kind: z.literal('foreign-key-join'),
  join: z.enum(['inner', 'left']),
  step: z.enum(['keys', 'partners', 'rows']),
});

const LABELS = { keys: 'finds the foreign keys', partners: 'pairs the rows', rows: 'orders the results' };

export const foreignKeyJoin = defineStatefulKind({
  schema,
  describe: ({ kind, join, step }: OperationOf<'foreign-key-join'>) => ({ kind, join, step }),
  label: ({ join, step }) => `${join} foreign-key join: ${LABELS[step]}`,
  // Rows that are at rest would not be joined again, so the kind cannot change under saved state.
  signature: ({ kind, join, step }) => ({ data: { kind, join, step }, text: `${join} foreign-key join (${step})` }),
  mayDrop: false,
  traits: ({ step }) => ({
    matches: step === 'partners' ? 'on-arrival' : null,
    nullKeys: 'unmatched',
    spanMs: null,
    ...PASSES_TIME_ON,
    due: () => null,
  }),
  contents: ({ step }) => ({
    title: 'Table',
    inputs: [null, null],
    hasMatchRate: false,
    held: step === 'partners' ? ['referring rows', 'rows of the other table'] : ['table rows', null],
  }),
  logs: {
    'foreign-keys': {
      version: 1,
      reader: tableReader(packedFormat, (key) => [{ place: 'foreign key', timestamp: null, value: unpack(key) }]),
    },
    pages: { version: 1, reader: tableReader(pageFormat, itemsOf) },
    given: {
      version: 1,
      reader: tableReader(givenFormat, ({ hasRow }) =>
        hasRow ? [{ place: 'joined', timestamp: null, value: true }] : [],
      ),
    },
  },
  create(setup) {
    const { operation } = setup.node;
    if (operation.step === 'keys') return new KeysStep(setup, operation.foreignKey);
    return operation.step === 'partners' ? new PartnersStep(setup, operation.fn) : new RowsStep(setup);
  },
});

function itemsOf({ partner, referrers }: Page) {
  const rows = partner === null ? [] : [{ place: 'row', timestamp: null, value: unpack(partner) }];
  return rows.concat(
    referrers.map(({ packed }) => {
      const { key, value } = asReferral(unpack(packed));
      return { place: 'referring row', timestamp: null, value: { key, value } };
    }),
  );
}
