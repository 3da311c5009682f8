import type { TimeDomain } from '@sangam/api';
import { Alarms, type Cell, type StateSpace, type Tally } from '@sangam/state';
import type { KeyScope } from './key-scope.ts';
import { type KeyState, TimerSet } from './key-state.ts';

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

  restore(cell: Cell<KeyState>, state: KeyState): void {
    const timers = this.timersOf(state);
    if (timers !== undefined) this.alarms.set(cell, timers.alarm);
  }

  set(given: number): void {
    const time = wholeTime(given);
    const state = this.scope.change();
    let timers = this.timersOf(state);
    if (timers === undefined) {
      timers = new TimerSet([time]);
      if (this.domain === 'event') state.event = timers;
      else state.processing = timers;
    } else if (!timers.add(time)) return;
    this.tally.add(this.scope.cell.hash, 1);
    this.setAlarm(this.scope.cell, timers, time);
  }

  cancel(given: number): void {
    const { value: state, hash } = this.scope.cell;
    if (state === undefined || !this.timersOf(state)?.delete(wholeTime(given))) return;
    this.scope.change();
    this.tally.add(hash, -1);
  }

  /** Calls `onTimer` within the key's scope for each timer up to a time, and `afterEach` once the scope is left. */
  fire(until: number, onTimer: (time: number) => void, afterEach: () => Promise<void> | undefined): Promise<void> {
    return this.alarms.ring(until, (cell, time) => {
      const timers = cell.value && this.timersOf(cell.value);
      if (timers?.alarm !== time) return undefined;
      this.scope.enter(cell);
      this.scope.change();
      const isDue = timers.delete(time);
      timers.alarm = Number.POSITIVE_INFINITY;
      this.setAlarm(cell, timers, timers.times[0] ?? Number.POSITIVE_INFINITY);
      if (isDue) {
        this.tally.add(cell.hash, -1);
        onTimer(time);
      }
      this.scope.leave();
      return afterEach();
    });
  }

  private timersOf(state: KeyState): TimerSet | undefined {
    return this.domain === 'event' ? state.event : state.processing;
  }

  private setAlarm(cell: Cell<KeyState>, timers: TimerSet, time: number): void {
    if (time >= timers.alarm) return;
    timers.alarm = time;
    this.alarms.set(cell, time);
  }
}

function wholeTime(time: number): number {
  if (Number.isFinite(time) && Math.abs(time) <= Number.MAX_SAFE_INTEGER) return Math.ceil(time) + 0;
  const hint = Number.isNaN(time) ? ' A stream without event time has NaN as ctx.timestamp: see assignTimestamps.' : '';
  throw new RangeError(
    `A timer's time is a number of milliseconds since the epoch, and this is ${String(time)}.${hint}`,
  );
}
