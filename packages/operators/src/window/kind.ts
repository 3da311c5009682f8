import type { WindowOperation } from '@sangam/api';
import { broken, formatSetting } from '@sangam/base';
import type { Chain } from '@sangam/state';
import { listKeyOf, readersOf } from '@sangam/state';
import { defineStatefulKind, type Signature } from '../core/kind.ts';
import type { BufferedItem } from '../core/log-readers.ts';
import { recordReader, tableReader } from '../core/log-readers.ts';
import { releasedUpTo } from '../core/saved-under.ts';
import { FixedWindowOperator } from './fixed-windows.ts';
import { recordsOf } from './session-records.ts';
import { SessionWindowOperator } from './session-windows.ts';
import { type KeySessions, sessionsFormat } from './sessions.ts';
import { type WindowSettings, windowSchema } from './settings.ts';
import { windowTraits } from './traits.ts';

/** Window joins, coGroup, and windows over one input. */
export const window = defineStatefulKind({
  schema: windowSchema,
  describe,
  label,
  signature,
  mayDrop: false,
  traits: windowTraits,
  logs: {
    panes: { version: 1, reader: recordReader() },
    // Version 2 adds patches, and moves the records of long sessions to a log of their own.
    sessions: {
      version: 2,
      readsFrom: 1,
      reader: { ...tableReader(sessionsFormat, itemsOfKey), lists: 'session-records' },
    },
    'session-records': { version: 1, reader: null },
  },
  create(setup) {
    const { windows } = setup.node.operation;
    if (windows.type === 'calendar') broken('calendar windows are built');
    return windows.type === 'fixed'
      ? new FixedWindowOperator(setup, windows)
      : new SessionWindowOperator(setup, windows.gap);
  },
});

function describe({ kind, shape, windows, latenessMs }: WindowOperation): WindowSettings {
  if (windows.type === 'calendar') broken('calendar windows are built');
  if (windows.type === 'fixed') return { kind, shape, latenessMs, windows };
  const gapMs = typeof windows.gap === 'number' ? windows.gap : null;
  return { kind, shape, latenessMs, windows: { type: 'session', time: windows.time, gapMs } };
}

function label({ shape, windows, latenessMs }: WindowSettings): string {
  const parts = [shape === 'single' ? 'window' : shape === 'coGroup' ? shape : `${shape} window join`];
  if (windows.type === 'session') {
    parts.push(
      `sessions with a gap ${windows.gapMs === null ? 'for each record' : `of ${formatSetting(windows.gapMs)}`}`,
    );
  } else {
    const size = formatSetting(windows.sizeMs);
    parts.push(
      windows.slideMs === windows.sizeMs
        ? `tumbling ${size}`
        : `sliding ${size} every ${formatSetting(windows.slideMs)}`,
    );
    if (windows.offsetMs !== 0) parts.push(`offset ${formatSetting(windows.offsetMs)}`);
  }
  if (windows.time === 'processing') parts.push('processing time');
  if (latenessMs > 0) parts.push(`allowed lateness ${formatSetting(latenessMs)}`);
  return parts.join(', ');
}

function signature({ kind, shape, windows, latenessMs }: WindowSettings): Signature {
  const inputs = shape === 'single' ? 'one' : 'two';
  const layout =
    windows.type === 'fixed'
      ? `windows of ${windows.sizeMs} ms every ${windows.slideMs} ms, offset ${windows.offsetMs} ms`
      : `sessions with a gap ${windows.gapMs === null ? 'function' : `of ${windows.gapMs} ms`}`;
  return {
    data: { kind, inputs, ...windows, latenessMs },
    text: `${inputs}-input ${windows.time}-time ${layout}, lateness ${latenessMs} ms`,
    adjustment: {
      settings: ['latenessMs', 'gapMs'],
      effect: ({ latenessMs: oldMs, gapMs }, watermark) =>
        'Its open windows go on under the new settings.' +
        (windows.type === 'session' && windows.gapMs !== gapMs
          ? ' The records in them keep the gap that they had.'
          : '') +
        (typeof oldMs === 'number' && latenessMs > oldMs
          ? releasedUpTo(
              watermark - oldMs + 1,
              (at) => `Windows that ended by ${at} were already released, and stay closed.`,
            )
          : ''),
    },
  };
}

function itemsOfKey(
  sessions: KeySessions,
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
