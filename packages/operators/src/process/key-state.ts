import { type ByteReader, type ByteWriter, readList, readValue, writeValue } from '@sangam/records';
import { type CellFormat, firstIndex } from '@sangam/state';
import { readSlot, type StateSlot } from './state-slots.ts';

/** One key's timers in one time domain. */
export class TimerSet {
  /** The time of the earliest alarm that is set for them. */
  alarm = Number.POSITIVE_INFINITY;

  constructor(readonly times: number[]) {}

  /** Tells whether the timer is new. */
  add(time: number): boolean {
    const index = this.indexOf(time);
    if (this.times[index] === time) return false;
    this.times.splice(index, 0, time);
    return true;
  }

  /** Tells whether there was such a timer. */
  delete(time: number): boolean {
    const index = this.indexOf(time);
    if (this.times[index] !== time) return false;
    if (index === 0) this.times.shift();
    else this.times.splice(index, 1);
    return true;
  }

  private indexOf(time: number): number {
    const { times } = this;
    return (times[0] ?? time) >= time ? 0 : firstIndex(times.length, (index) => (times[index] ?? 0) >= time);
  }
}

/** All that a process function keeps for one key. */
export class KeyState {
  /** The first of a linked list: a function has only a few. */
  slots: StateSlot | undefined = undefined;
  event: TimerSet | undefined = undefined;
  processing: TimerSet | undefined = undefined;

  get isEmpty(): boolean {
    for (let slot = this.slots; slot !== undefined; slot = slot.next) if (!slot.isEmpty) return false;
    return !this.event?.times.length && !this.processing?.times.length;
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

function writeTimers(writer: ByteWriter, timers: TimerSet | undefined): void {
  writer.uint32(timers?.times.length ?? 0);
  if (timers === undefined || timers.times.length === 0) return;
  for (const time of timers.times) writer.float64(time);
  writer.float64(timers.alarm);
}

function readTimers(reader: ByteReader): TimerSet | undefined {
  const timers = new TimerSet(readList(reader, () => reader.float64()));
  if (timers.times.length === 0) return undefined;
  timers.alarm = reader.float64();
  return timers;
}

function timerBytes(timers: TimerSet | undefined): number {
  return timers === undefined ? 0 : 120 + 12 * timers.times.length;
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
