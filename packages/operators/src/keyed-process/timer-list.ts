import { outOfRange } from '@sangam/base';
import { firstIndex } from '@sangam/state';

/**
 * One key's timers in one time domain: their times in order, and then the ticket and the time of the earliest alarm
 * that is set for them. There may be millions of these, and V8 keeps an array's numbers in place where it would box an object's.
 */
export type TimerList = number[];

/** Tickets are not stored, so an alarm that was read back has none. */
const NO_TICKET = -1;

export function timerList(times: number[], alarm: number): TimerList {
  return times.length === 1 ? [times[0] ?? outOfRange(), NO_TICKET, alarm] : times.concat(NO_TICKET, alarm);
}

export function timerCount(list: TimerList | undefined): number {
  return list === undefined ? 0 : list.length - 2;
}

export function timesOf(list: TimerList | undefined): number[] {
  return list?.slice(0, -2) ?? [];
}

export function alarmOf(list: TimerList): number {
  return list[list.length - 1] ?? outOfRange();
}

export function setAlarmOf(list: TimerList, time: number, ticket = NO_TICKET): void {
  list[list.length - 2] = ticket;
  list[list.length - 1] = time;
}

export function ticketOf(list: TimerList): number {
  return list[list.length - 2] ?? outOfRange();
}

/** Infinity when there is no timer. */
export function earliestOf(list: TimerList): number {
  return list.length > 2 ? (list[0] ?? outOfRange()) : Number.POSITIVE_INFINITY;
}

/** Tells whether the timer is new. */
export function addTimer(list: TimerList, time: number): boolean {
  const index = placeOf(list, time);
  if (index < timerCount(list) && list[index] === time) return false;
  list.splice(index, 0, time);
  return true;
}

/** Tells whether there was such a timer. */
export function deleteTimer(list: TimerList, time: number): boolean {
  const index = placeOf(list, time);
  if (index === timerCount(list) || list[index] !== time) return false;
  if (index === 0) list.shift();
  else list.splice(index, 1);
  return true;
}

function placeOf(list: TimerList, time: number): number {
  return earliestOf(list) >= time ? 0 : firstIndex(timerCount(list), (index) => (list[index] ?? outOfRange()) >= time);
}
