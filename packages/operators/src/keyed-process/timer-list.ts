import { broken, outOfRange } from '@sangam/base';
import { type ByteReader, type ByteWriter, readList } from '@sangam/records';
import { NO_TICKET, SortedList } from '@sangam/state';

const MOST_FEW = 32;

/**
 * A few timers: their times in order, and then the ticket and the time of the earliest alarm that is set for them.
 * There may be millions of these, and V8 keeps an array's numbers in place where it would box an object's.
 */
type FewTimers = number[];

class ManyTimers extends SortedList<number> {
  ticket = NO_TICKET;
  alarm = Number.POSITIVE_INFINITY;
  /** The times that were added or removed since they were tracked. Undefined if that is not known. */
  changes: Set<number> | undefined = undefined;

  protected rankOf(time: number): number {
    return time;
  }

  noteChange(time: number): void {
    if (this.changes === undefined || this.changes.delete(time)) return;
    if (this.changes.add(time).size * 4 > this.size) this.changes = undefined;
  }
}

/** One key's timers in one time domain. */
export type TimerList = FewTimers | ManyTimers;

/** `times` are in order. Tickets are not stored, so an alarm that was read back has none. */
export function timerList(times: number[], alarm: number): TimerList {
  if (times.length === 1) return [times[0] ?? outOfRange(), NO_TICKET, alarm];
  if (times.length <= MOST_FEW) return times.concat(NO_TICKET, alarm);
  const many = new ManyTimers();
  for (const time of times) many.insert(time);
  many.alarm = alarm;
  return many;
}

export function timerCount(list: TimerList | undefined): number {
  if (list === undefined) return 0;
  return Array.isArray(list) ? list.length - 2 : list.size;
}

export function timerBytes(list: TimerList | undefined): number {
  if (list === undefined) return 0;
  return Array.isArray(list) ? 48 + 12 * list.length : 200 + 14 * list.size + 60 * (list.changes?.size ?? 0);
}

export function timesOf(list: TimerList | undefined): readonly number[] {
  if (list === undefined) return [];
  return Array.isArray(list) ? list.slice(0, -2) : list.items();
}

export function alarmOf(list: TimerList): number {
  return Array.isArray(list) ? (list[list.length - 1] ?? outOfRange()) : list.alarm;
}

export function ticketOf(list: TimerList): number {
  return Array.isArray(list) ? (list[list.length - 2] ?? outOfRange()) : list.ticket;
}

export function setAlarmOf(list: TimerList, time: number, ticket = NO_TICKET): void {
  if (Array.isArray(list)) {
    list[list.length - 2] = ticket;
    list[list.length - 1] = time;
  } else {
    list.ticket = ticket;
    list.alarm = time;
  }
}

/** Infinity when there is no timer. */
export function earliestOf(list: TimerList): number {
  if (timerCount(list) === 0) return Number.POSITIVE_INFINITY;
  return (Array.isArray(list) ? list[0] : list.first) ?? outOfRange();
}

/** Returns the list that now has the timer, which may be a new one, or undefined if it had it already. */
export function withTimer(list: TimerList | undefined, time: number): TimerList | undefined {
  if (list === undefined) return [time, NO_TICKET, Number.POSITIVE_INFINITY];
  if (!Array.isArray(list)) {
    if (!list.insert(time)) return undefined;
    list.noteChange(time);
    return list;
  }
  const index = placeOf(list, time);
  if (index < list.length - 2 && list[index] === time) return undefined;
  list.splice(index, 0, time);
  return list.length - 2 > MOST_FEW ? timerList(list.slice(0, -2), alarmOf(list)) : list;
}

/** Tells whether there was such a timer. */
export function deleteTimer(list: TimerList, time: number): boolean {
  if (!Array.isArray(list)) {
    if (list.remove(time) === undefined) return false;
    list.noteChange(time);
    return true;
  }
  const index = placeOf(list, time);
  if (index === list.length - 2 || list[index] !== time) return false;
  if (index === 0) list.shift();
  else list.splice(index, 1);
  return true;
}

function placeOf(list: FewTimers, time: number): number {
  let index = 0;
  while (index < list.length - 2 && (list[index] ?? outOfRange()) < time) index++;
  return index;
}

export function trackTimers(list: TimerList | undefined): void {
  if (list instanceof ManyTimers) list.changes = new Set();
}

/** Stands in place of the count of times, before a list of changes. */
const CHANGES = -1;

/** Writes a count and the times, and then the alarm unless there are none. With `onlyChanges`, those if it can. */
export function writeTimers(writer: ByteWriter, list: TimerList | undefined, onlyChanges: boolean): void {
  if (onlyChanges && list instanceof ManyTimers && list.changes !== undefined && list.size > 0) {
    writer.uint32(CHANGES);
    writer.uint32(list.changes.size);
    // Each change turns a timer on or off, so its time says it all.
    for (const time of list.changes) writer.float64(time);
  } else {
    writer.uint32(timerCount(list));
    for (const time of timesOf(list)) writer.float64(time);
  }
  if (list !== undefined && timerCount(list) > 0) writer.float64(alarmOf(list));
}

/** `before` is what the changes apply to. */
export function readTimers(reader: ByteReader, before: TimerList | undefined): TimerList | undefined {
  const isChanges = skipChangesMark(reader);
  const times = readList(reader, () => reader.float64());
  if (!isChanges) return times.length === 0 ? undefined : timerList(times, reader.float64());
  let list = before ?? broken('changes follow timers');
  for (const time of times) if (!deleteTimer(list, time)) list = withTimer(list, time) ?? list;
  setAlarmOf(list, reader.float64());
  return list;
}

/** Reads past what `writeTimers` wrote, and returns the alarm, or Infinity if there is none. */
export function readAlarm(reader: ByteReader): number {
  const isChanges = skipChangesMark(reader);
  const count = reader.int32();
  reader.at += 8 * count;
  return isChanges || count > 0 ? reader.float64() : Number.POSITIVE_INFINITY;
}

function skipChangesMark(reader: ByteReader): boolean {
  if (reader.int32() === CHANGES) return true;
  reader.at -= 4;
  return false;
}
