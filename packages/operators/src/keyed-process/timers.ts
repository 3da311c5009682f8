import type { TimeDomain } from '@sangam/api';
import type { EntryRef } from '@sangam/records';
import { Alarms, type Cell, type StateSpace, type Tally } from '@sangam/state';
import type { KeyScope } from './key-scope.ts';
import type { KeyState } from './key-state.ts';
import {
  alarmOf,
  deleteTimer,
  earliestOf,
  setAlarmOf,
  type TimerList,
  ticketOf,
  timerCount,
  withTimer,
} from './timer-list.ts';

/** The timers of one time domain. Each key holds its own, and has one alarm, for the earliest. */
export class Timers {
  private readonly alarms: Alarms<KeyState>;
  private readonly tally: Tally;

  constructor(
    space: StateSpace,
    private readonly scope: KeyScope,
    readonly domain: TimeDomain,
  ) {
    this.alarms = new Alarms(space, scope.table);
    this.tally = space.tally(`${domain}-timers`);
  }

  get count(): number {
    return this.tally.total;
  }

  /** No timer is due before this. */
  get earliest(): number {
    return this.alarms.earliest;
  }

  restore(entry: EntryRef, alarm: number): void {
    if (alarm !== Number.POSITIVE_INFINITY) this.alarms.restore(entry, alarm);
  }

  set(given: number): void {
    const time = wholeTime(given);
    const state = this.scope.change();
    const timers = withTimer(this.timersOf(state), time);
    if (timers === undefined) return;
    if (this.domain === 'event') state.event = timers;
    else state.processing = timers;
    this.tally.add(this.scope.cell.hash, 1);
    this.setAlarm(this.scope.cell, timers, time);
  }

  cancel(given: number): void {
    const { value: state, hash } = this.scope.cell;
    const timers = state && this.timersOf(state);
    if (timers === undefined || !deleteTimer(timers, wholeTime(given))) return;
    this.scope.change();
    this.tally.add(hash, -1);
    if (timerCount(timers) > 0) return;
    this.alarms.cancel(ticketOf(timers));
    setAlarmOf(timers, Number.POSITIVE_INFINITY);
  }

  /** Calls `onTimer` within the key's scope for each timer up to a time. */
  fire(until: number, onTimer: (time: number) => void): Promise<void> {
    return this.alarms.ring(until, (cell, time) => {
      const timers = cell.value && this.timersOf(cell.value);
      if (timers === undefined || alarmOf(timers) !== time) return;
      this.scope.enter(cell);
      this.scope.change();
      const isDue = deleteTimer(timers, time);
      setAlarmOf(timers, Number.POSITIVE_INFINITY);
      this.setAlarm(cell, timers, earliestOf(timers));
      if (isDue) {
        this.tally.add(cell.hash, -1);
        onTimer(time);
      }
      this.scope.leave();
    });
  }

  private timersOf(state: KeyState): TimerList | undefined {
    return this.domain === 'event' ? state.event : state.processing;
  }

  private setAlarm(cell: Cell<KeyState>, timers: TimerList, time: number): void {
    if (time >= alarmOf(timers)) return;
    setAlarmOf(timers, time, this.alarms.set(cell, time));
  }
}

function wholeTime(time: number): number {
  if (Number.isFinite(time) && Math.abs(time) <= Number.MAX_SAFE_INTEGER) return Math.ceil(time) + 0;
  const hint = Number.isNaN(time) ? ' A stream without event time has NaN as ctx.timestamp: see assignTimestamps.' : '';
  throw new RangeError(
    `A timer's time is a number of milliseconds since the epoch, and this is ${String(time)}.${hint}`,
  );
}
