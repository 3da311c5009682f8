import { type ByteReader, type ByteWriter, readList, readValue, writeValue } from '@sangam/records';
import type { CellFormat } from '@sangam/state';
import { readSlot, type StateSlot } from './state-slots.ts';
import { alarmOf, type TimerList, timerCount, timerList } from './timer-list.ts';

/** All that a process function keeps for one key. */
export class KeyState {
  /** The first of a linked list: a function has only a few. */
  slots: StateSlot | undefined = undefined;
  event: TimerList | undefined = undefined;
  processing: TimerList | undefined = undefined;

  get isEmpty(): boolean {
    for (let slot = this.slots; slot !== undefined; slot = slot.next) if (!slot.isEmpty) return false;
    return timerCount(this.event) === 0 && timerCount(this.processing) === 0;
  }

  *allSlots(): Generator<StateSlot> {
    for (let slot = this.slots; slot !== undefined; slot = slot.next) yield slot;
  }

  find(name: string): StateSlot | undefined {
    let slot = this.slots;
    while (slot !== undefined && slot.name !== name) slot = slot.next;
    return slot;
  }

  add(slot: StateSlot): void {
    slot.next = this.slots;
    this.slots = slot;
  }

  remove(slot: StateSlot): void {
    if (this.slots === slot) this.slots = slot.next;
    for (let before = this.slots; before !== undefined; before = before.next) {
      if (before.next === slot) before.next = slot.next;
    }
  }
}

function writeTimers(writer: ByteWriter, timers: TimerList | undefined): void {
  writer.uint32(timerCount(timers));
  if (timers === undefined || timerCount(timers) === 0) return;
  for (let index = 0; index < timerCount(timers); index++) writer.float64(timers[index] ?? 0);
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
    for (let slot = state.slots; slot !== undefined; slot = slot.next) {
      if (slot.isEmpty) continue;
      writeValue(writer, slot.kind);
      writeValue(writer, slot.name);
      slot.write(writer);
    }
    writeValue(writer, null);
  },
  read(reader) {
    const state = new KeyState();
    state.event = readTimers(reader);
    state.processing = readTimers(reader);
    for (let kind = readValue(reader); kind !== null; kind = readValue(reader)) {
      state.add(readSlot(reader, kind, String(readValue(reader))));
    }
    return state;
  },
  memoryBytesOf(state) {
    let bytes = 48 + timerBytes(state.event) + timerBytes(state.processing);
    for (let slot = state.slots; slot !== undefined; slot = slot.next) bytes += slot.memoryBytes;
    return bytes;
  },
};
