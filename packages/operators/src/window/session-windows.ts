import type { SessionWindows } from '@sangam/api';
import { isSangamError, parsePositiveDuration } from '@sangam/base';
import type { Batch, Entry, Side } from '@sangam/records';
import { Alarms, type Cell, type CellFormat, KeyedTable, type Tally } from '@sangam/state';
import type { Held, OperatorSetup } from '../core/operator.ts';
import { userFailure } from '../core/user-function.ts';
import { KeySessions, readAlarm, type Session } from './sessions.ts';
import { type WindowedOperation, WindowOperator } from './window-operator.ts';

type KeyCell<S extends Session> = Cell<KeySessions<S>>;

/** What sessions hold, and what comes of it when they fire. */
export interface SessionContents<S extends Session> {
  readonly format: CellFormat<KeySessions<S>>;
  held(): Held;
  open(cell: KeyCell<S>, start: number, end: number): S;
  add(cell: KeyCell<S>, session: S, side: Side, record: Entry, time: number): void;
  /** The later session is gone afterwards. */
  merge(cell: KeyCell<S>, session: S, later: S): void;
  /** Returns a promise only if it has to wait for the disk. */
  fire(cell: KeyCell<S>, session: S, isRefire: boolean): Promise<void> | undefined;
  release(cell: KeyCell<S>, session: S): void;
  beforeWrite?(cell: KeyCell<S>, sessions: KeySessions<S>): void;
}

/** Session windows. A record opens [ts, ts + gap), and windows of one key merge when they overlap or touch. */
export class SessionWindowOperator<S extends Session> extends WindowOperator<WindowedOperation> {
  private readonly table: KeyedTable<KeySessions<S>>;
  private readonly alarms: Alarms<KeySessions<S>>;
  private readonly dueSessions: Tally;

  constructor(
    setup: OperatorSetup<WindowedOperation, 'sessions'>,
    private readonly gap: SessionWindows['gap'],
    private readonly contents: SessionContents<S>,
  ) {
    super(setup);
    const { space, log } = setup;
    this.table = new KeyedTable(space, log('sessions'), contents.format, {
      onRestore: (entry) => this.alarms.restore(entry, readAlarm(entry)),
      beforeWrite: (cell, sessions) => contents.beforeWrite?.(cell, sessions),
    });
    this.alarms = new Alarms(space, this.table);
    this.dueSessions = space.tally('due');
  }

  get hasPendingOutput(): boolean {
    return this.dueSessions.total > 0;
  }

  protected get nextDueTime(): number {
    return this.alarms.earliest;
  }

  held(): Held {
    return { ...this.contents.held(), windows: { openSessions: this.dueSessions.total } };
  }

  protected add(side: Side, batch: Batch): Promise<void> {
    return this.table.forEach(batch, (cell, record) => this.addRecord(cell, side, record));
  }

  protected fireDue(time: number): Promise<void> {
    return this.alarms.ring(time, (cell, alarm) => this.onAlarm(cell, alarm));
  }

  private addRecord(cell: KeyCell<S>, side: Side, record: Entry): void | Promise<void> {
    const watermark = this.setup.space.time.of(cell.hash);
    const start = this.timeOf(record, watermark);
    const end = start + (typeof this.gap === 'number' ? this.gap : this.gapOf(this.gap, record.value));
    const sessions = cell.value ?? new KeySessions<S>();
    let session = sessions.firstFrom(start);
    if (session === undefined || session.start > end) {
      if (end - 1 <= this.closedAt(watermark)) return this.reject(side, record, watermark, end);
      session = this.contents.open(cell, start, end);
      sessions.add(session);
    }

    sessions.beginChange(session);
    this.extend(cell, sessions, session, start, end);
    this.contents.add(cell, session, side, record, start);
    this.setDue(cell, session, session.end - 1 > watermark);
    sessions.endChange(session);
    this.setAlarm(cell, sessions, session.end - 1 + (session.isDue ? 0 : this.latenessMs));
    const firing = session.isDue ? undefined : this.fire(cell, session);
    cell.value = sessions;
    this.table.changed(cell);
    return firing;
  }

  /** Widens a session, and takes in the later ones that it then reaches. */
  private extend(cell: KeyCell<S>, sessions: KeySessions<S>, session: S, start: number, end: number): void {
    let newEnd = Math.max(session.end, end);
    for (
      let next = sessions.firstFrom(session.end + 1);
      next !== undefined && next.start <= end;
      next = sessions.firstFrom(session.end + 1)
    ) {
      sessions.delete(next);
      this.setDue(cell, next, false);
      this.contents.merge(cell, session, next);
      session.hasFired ||= next.hasFired;
      newEnd = Math.max(newEnd, next.end);
    }
    session.start = Math.min(session.start, start);
    session.end = newEnd;
  }

  private onAlarm(cell: KeyCell<S>, time: number): void | Promise<void> {
    const sessions = cell.value;
    if (sessions?.alarm !== time) return;
    // Sessions end at different times, and an alarm is set for each in turn, so at most one is due now.
    const due = sessions.firstThat(isDue);
    if (due === undefined || due.end - 1 > time) return this.closeExpired(cell, sessions, time);
    sessions.beginChange(due);
    this.setDue(cell, due, false);
    sessions.endChange(due);
    const firing = this.fire(cell, due);
    return firing === undefined
      ? this.closeExpired(cell, sessions, time)
      : firing.then(() => this.closeExpired(cell, sessions, time));
  }

  private closeExpired(cell: KeyCell<S>, sessions: KeySessions<S>, time: number): void {
    let { first } = sessions;
    for (; first !== undefined && first.end - 1 + this.latenessMs <= time; first = sessions.first) {
      sessions.delete(first);
      this.contents.release(cell, first);
    }
    sessions.alarm = Number.POSITIVE_INFINITY;
    if (first === undefined) cell.value = undefined;
    else {
      const nextDueEnd = sessions.firstThat(isDue)?.end ?? Number.POSITIVE_INFINITY;
      this.setAlarm(cell, sessions, Math.min(first.end + this.latenessMs, nextDueEnd) - 1);
    }
    this.table.changed(cell);
  }

  /** For a session that has just changed. Returns a promise only if it has to wait for the disk. */
  private fire(cell: KeyCell<S>, session: S): Promise<void> | undefined {
    const { hasFired } = session;
    session.hasFired = true;
    return this.contents.fire(cell, session, hasFired);
  }

  private setDue(cell: KeyCell<S>, session: S, isDue: boolean): void {
    if (session.isDue !== isDue) this.dueSessions.add(cell.hash, isDue ? 1 : -1);
    session.isDue = isDue;
  }

  private setAlarm(cell: KeyCell<S>, sessions: KeySessions<S>, time: number): void {
    if (time >= sessions.alarm) return;
    sessions.alarm = time;
    this.alarms.set(cell, time);
  }

  private gapOf(gap: (record: unknown) => unknown, record: unknown): number {
    try {
      return parsePositiveDuration(gap(record), 'The gap');
    } catch (error) {
      // A bad gap is the fault of one record, which the message should show.
      const cause = isSangamError(error) ? new RangeError(error.message) : error;
      throw userFailure(this.setup.node.id, cause, record, 'gap function');
    }
  }
}

/** The watermark fires a key's sessions in order, so those that are due are the last. */
function isDue(session: Session): boolean {
  return session.isDue;
}
