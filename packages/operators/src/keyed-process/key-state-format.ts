// A key's state, or a patch to it, is its event timers, its processing timers, and then its named states up to a null.
// Each starts with the name of its form and its own name. A patch lists only those that have changed.
import { broken } from '@sangam/base';
import { ByteReader, type ByteWriter, type EntryRef, readValue, valueStartAt, writeValue } from '@sangam/records';
import type { CellFormat } from '@sangam/state';
import { KeyState } from './key-state.ts';
import type { NamedState } from './named-state.ts';
import { StoredList } from './stored-list.ts';
import { StoredMap } from './stored-map.ts';
import { StoredValue } from './stored-value.ts';
import { readAlarm, readTimers, timerBytes, trackTimers, writeTimers } from './timer-list.ts';

export const keyStateFormat: CellFormat<KeyState> = {
  write: (writer, state) => write(writer, state, false),
  read: (reader) => readInto(reader, new KeyState()),
  memoryBytesOf(state) {
    let bytes = 56 + timerBytes(state.event) + timerBytes(state.processing);
    for (let named = state.first; named !== undefined; named = named.next) bytes += named.memoryBytes;
    return bytes;
  },
  patches: {
    track(state) {
      state.cleared = new Set();
      trackTimers(state.event);
      trackTimers(state.processing);
      for (let named = state.first; named !== undefined; named = named.next) named.track();
    },
    write(writer, state) {
      if (state.cleared !== undefined) write(writer, state, true);
      return state.cleared !== undefined;
    },
    apply: readInto,
  },
};

function write(writer: ByteWriter, state: KeyState, onlyChanges: boolean): void {
  writeTimers(writer, state.event, onlyChanges);
  writeTimers(writer, state.processing, onlyChanges);
  if (onlyChanges)
    for (const name of state.cleared ?? []) for (const text of ['cleared', name]) writeValue(writer, text);
  for (let named = state.first; named !== undefined; named = named.next) {
    if (!onlyChanges || named.isChanged) named.write(writer, onlyChanges);
  }
  writeValue(writer, null);
}

function readInto(reader: ByteReader, state: KeyState): KeyState {
  state.event = readTimers(reader, state.event);
  state.processing = readTimers(reader, state.processing);
  for (let form = readValue(reader); form !== null; form = readValue(reader)) {
    const name = String(readValue(reader));
    if (form === 'list changes' || form === 'pair changes') {
      const named = state.find(name);
      (named instanceof StoredList || named instanceof StoredMap
        ? named
        : broken('changes follow a state')
      ).readChanges(reader);
      continue;
    }
    state.remove(name);
    if (form !== 'cleared') state.add(readWhole(reader, form, name));
  }
  return state;
}

function readWhole(reader: ByteReader, form: unknown, name: string): NamedState {
  if (form === 'value') return StoredValue.read(reader, name);
  if (form === 'list') return new StoredList(name).readItems(reader);
  if (form === 'pairs') return new StoredMap(name).readPairs(reader);
  return form === 'map' ? new StoredMap(name).readVersion1(reader) : broken('saved keyed state has a known form');
}

const alarmReader = new ByteReader();

/** Gives the event and the processing alarm of an undecoded state or patch, each Infinity if there is none. */
export function readAlarms({ chunk, at }: EntryRef): [number, number] {
  alarmReader.moveTo(chunk, valueStartAt(chunk, at));
  return [readAlarm(alarmReader), readAlarm(alarmReader)];
}
