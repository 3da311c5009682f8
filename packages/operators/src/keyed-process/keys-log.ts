import { unpack } from '@sangam/records';
import type { LogDefinition } from '../core/kind.ts';
import { type BufferedItem, tableReader } from '../core/log-readers.ts';
import { type KeyState, keyStateFormat } from './key-state.ts';
import type { NamedState } from './named-state.ts';
import { timesOf } from './timer-list.ts';

/** The log of keyed state and timers. */
export const KEYS_LOG: LogDefinition = { version: 1, reader: tableReader(keyStateFormat, itemsOfKey) };

function contentsOf(named: NamedState): unknown {
  if (named.kind === 'map')
    return new Map([...named.map.values()].map((item) => [unpack(item.packedKey), unpack(item.packed)]));
  const values = [...named.items()].map((item) => unpack(item.packed));
  return named.kind === 'list' ? values : values[0];
}

function itemsOfKey(state: KeyState): Omit<BufferedItem, 'key'>[] {
  return [
    ...[...state.all()].map((named) => ({ place: `state ${named.name}`, timestamp: null, value: contentsOf(named) })),
    ...timesOf(state.event).map((timestamp) => ({ place: 'event timer', timestamp, value: undefined })),
    ...timesOf(state.processing).map((timestamp) => ({ place: 'processing timer', timestamp, value: undefined })),
  ];
}
