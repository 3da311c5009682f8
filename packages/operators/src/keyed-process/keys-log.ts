import type { LogDefinition } from '../core/kind.ts';
import { type BufferedItem, tableReader } from '../core/log-readers.ts';
import type { KeyState } from './key-state.ts';
import { keyStateFormat } from './key-state-format.ts';
import { timesOf } from './timer-list.ts';

/** The log of keyed state and timers. Version 2 adds patches, compact maps, and stamps that are times of writing. */
export const KEYS_LOG: LogDefinition = { version: 2, readsFrom: 1, reader: tableReader(keyStateFormat, itemsOfKey) };

function itemsOfKey(state: KeyState): Omit<BufferedItem, 'key'>[] {
  const items: Omit<BufferedItem, 'key'>[] = [];
  for (let named = state.first; named !== undefined; named = named.next) {
    items.push({ place: `state ${named.name}`, timestamp: null, value: named.contents() });
  }
  return items.concat(
    timesOf(state.event).map((timestamp) => ({ place: 'event timer', timestamp, value: undefined })),
    timesOf(state.processing).map((timestamp) => ({ place: 'processing timer', timestamp, value: undefined })),
  );
}
