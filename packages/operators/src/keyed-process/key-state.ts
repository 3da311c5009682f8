import { outOfRange } from '@sangam/base';
import { type ByteReader, type ByteWriter, readList, readValue, writeValue } from '@sangam/records';
import type { CellFormat } from '@sangam/state';
import { type NamedState, readNamedState } from './named-state.ts';
import { alarmOf, type TimerList, timerCount, timerList } from './timer-list.ts';

/** All that a process function keeps for one key. */
export class KeyState {
  /** The first of a linked list: a function has only a few. */
  first: NamedState | undefined = undefined;
  event: TimerList | undefined = undefined;
  processing: TimerList | undefined = undefined;

  get isEmpty(): boolean {
    for (let named = this.first; named !== undefined; named = named.next) if (!named.isEmpty) return false;
    return timerCount(this.event) === 0 && timerCount(this.processing) === 0;
  }

  *all(): Generator<NamedState> {
    for (let named = this.first; named !== undefined; named = named.next) yield named;
  }

  find(name: string): NamedState | undefined {
    let named = this.first;
    while (named !== undefined && named.name !== name) named = named.next;
    return named;
  }

  add(named: NamedState): void {
    named.next = this.first;
    this.first = named;
  }

  remove(named: NamedState): void {
    if (this.first === named) this.first = named.next;
    for (let before = this.first; before !== undefined; before = before.next) {
      if (before.next === named) before.next = named.next;
    }
  }
}

function writeTimers(writer: ByteWriter, timers: TimerList | undefined): void {
  writer.uint32(timerCount(timers));
  if (timers === undefined || timerCount(timers) === 0) return;
  for (let index = 0; index < timerCount(timers); index++) writer.float64(timers[index] ?? outOfRange());
  writer.float64(alarmOf(timers));
}

function readTimers(reader: ByteReader): TimerList | undefined {
  const times = readList(reader, () => reader.float64());
  return times.length === 0 ? undefined : timerList(times, reader.float64());
}

function timerBytes(timers: TimerList | undefined): number {
  return timers === undefined ? 0 : 48 + 12 * timers.length;
}

export const keyStateFormat: CellFormat<KeyState> = {
  write(writer, state) {
    writeTimers(writer, state.event);
    writeTimers(writer, state.processing);
    for (let named = state.first; named !== undefined; named = named.next) {
      if (named.isEmpty) continue;
      writeValue(writer, named.kind);
      writeValue(writer, named.name);
      named.write(writer);
    }
    writeValue(writer, null);
  },
  read(reader) {
    const state = new KeyState();
    state.event = readTimers(reader);
    state.processing = readTimers(reader);
    for (let kind = readValue(reader); kind !== null; kind = readValue(reader)) {
      state.add(readNamedState(reader, kind, String(readValue(reader))));
    }
    return state;
  },
  memoryBytesOf(state) {
    let bytes = 48 + timerBytes(state.event) + timerBytes(state.processing);
    for (let named = state.first; named !== undefined; named = named.next) bytes += named.memoryBytes;
    return bytes;
  },
};
