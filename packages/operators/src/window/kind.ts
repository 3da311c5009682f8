import type { WindowOperation } from '@sangam/api';
import { broken } from '@sangam/base';
import { type Chain, listKeyOf, readersOf } from '@sangam/state';
import { z } from 'zod';
import { defineStatefulKind, type Signature } from '../core/kind.ts';
import { type BufferedItem, recordReader, tableReader } from '../core/log-readers.ts';
import { FixedWindowOperator } from './fixed-windows.ts';
import { oversizedCure } from './oversized.ts';
import { type RecordSession, recordSessionsFormat } from './record-session.ts';
import { recordsOf, SessionRecords } from './session-records.ts';
import { SessionWindowOperator } from './session-windows.ts';
import type { KeySessions } from './sessions.ts';
import { describeWindows, windowingAdjustment, windowingLabel, windowingSchema, windowingText } from './settings.ts';
import { windowTraits } from './traits.ts';
import { gridOf } from './window-grid.ts';

const schema = z.object({
  kind: z.literal('window'),
  shape: z.enum(['inner', 'left', 'right', 'full', 'coGroup', 'single']),
  ...windowingSchema.shape,
});

type Settings = z.infer<typeof schema>;

/** Window joins, coGroup, and windows over one input. */
export const window = defineStatefulKind({
  schema,
  describe: ({ kind, shape, windows, latenessMs }: WindowOperation): Settings => ({
    kind,
    shape,
    latenessMs,
    windows: describeWindows(windows),
  }),
  label,
  signature,
  mayDrop: false,
  contents: ({ shape }) => (shape === 'single' ? { title: 'Window', held: ['rows', null] } : {}),
  traits: ({ windows, shape }) => ({
    ...windowTraits(windows, { isJoin: shape !== 'single' }),
    largeKeyCure: `You can also ${oversizedCure(shape)}.`,
  }),
  logs: {
    panes: { version: 1, reader: recordReader() },
    // Version 2 adds patches, and moves the records of long sessions to a log of their own.
    sessions: {
      version: 2,
      readsFrom: 1,
      reader: { ...tableReader(recordSessionsFormat, itemsOfKey), lists: 'session-records' },
    },
    'session-records': { version: 1, reader: null },
  },
  create(setup) {
    const { windows } = setup.node.operation;
    return windows.type === 'session'
      ? new SessionWindowOperator(setup, windows.gap, new SessionRecords(setup))
      : new FixedWindowOperator(setup, gridOf(windows));
  },
});

function label(settings: Settings): string {
  const { shape } = settings;
  const name = shape === 'single' ? 'window' : shape === 'coGroup' ? shape : `${shape} window join`;
  return `${name}, ${windowingLabel(settings)}`;
}

function signature(settings: Settings): Signature {
  const { kind, shape, windows, latenessMs } = settings;
  const inputs = shape === 'single' ? 'one' : 'two';
  return {
    data: { kind, inputs, ...windows, latenessMs },
    text: `${inputs}-input ${windowingText(settings)}`,
    adjustment: windowingAdjustment(settings),
  };
}

function itemsOfKey(
  sessions: KeySessions<RecordSession>,
  hash: number,
  lists: ReadonlyMap<string, Chain>,
): Omit<BufferedItem, 'key'>[] {
  return sessions.items().map((session) => {
    const { start, end, moved } = session;
    const chains = (moved?.lists ?? []).map(
      (id) => lists.get(listKeyOf(hash, id)) ?? broken("a session's list is saved"),
    );
    const [left, right] = recordsOf(session, readersOf(chains));
    return { place: 'session', timestamp: start, value: { start, end, left, right } };
  });
}
