import type { SessionWindows, WindowOperation } from '@sangam/api';
import { isSangamError, parsePositiveDuration } from '@sangam/base';
import type { Batch, Entry, Side } from '@sangam/records';
import { Alarms, type Cell, KeyedTable, oversizedWindow, type Tally } from '@sangam/state';
import type { Held, OperatorSetup } from '../core/operator.ts';
import { userFailure } from '../core/user-function.ts';
import { type Records, SessionRecords } from './session-records.ts';
import { KeySessions, readAlarm, Session, sessionsFormat } from './sessions.ts';
import { WindowFunction } from './window-function.ts';
import { WindowOperator } from './window-operator.ts';

type KeyCell = Cell<KeySessions>;

/** Session windows. A record opens [ts, ts + gap), and windows of one key merge when they overlap or touch. */
export class SessionWindowOperator extends WindowOperator {
  private readonly table: KeyedTable<KeySessions>;
  private readonly records: SessionRecords;
  private readonly alarms: Alarms<KeySessions>;
  private readonly dueSessions: Tally;
  private readonly fn: WindowFunction;
  private firing: KeyCell | undefined;

  constructor(
    setup: OperatorSetup<WindowOperation, 'sessions' | 'session-records'>,
    private readonly gap: SessionWindows['gap'],
  ) {
    super(setup);
    const { space, log } = setup;
    this.fn = new WindowFunction(setup, () => this.firing?.key);
    this.table = new KeyedTable(space, log('sessions'), sessionsFormat, {
      onRestore: (entry) => this.alarms.restore(entry, readAlarm(entry)),
      beforeWrite: ({ hash }, sessions) => this.records.beforeWrite(hash, sessions),
    });
    this.records = new SessionRecords(space, log('session-records'));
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
    return { left: this.records.counts[0].total, right: this.records.counts[1].total };
  }

  protected add(side: Side, batch: Batch): Promise<void> {
    return this.table.forEach(batch, (cell, record) => this.addRecord(cell, side, record));
  }

  protected fireDue(time: number): Promise<void> {
    return this.alarms.ring(time, (cell, alarm) => this.onAlarm(cell, alarm));
  }

  private addRecord(cell: KeyCell, side: Side, record: Entry): void | Promise<void> {
    const watermark = this.setup.space.time.of(cell.hash);
    const start = this.timeOf(record, watermark);
    const end = start + (typeof this.gap === 'number' ? this.gap : this.gapOf(this.gap, record.value));
    const sessions = cell.value ?? new KeySessions();
    let session = sessions.firstFrom(start);
    if (session === undefined || session.start > end) {
      if (end - 1 <= this.closedAt(watermark)) return this.reject(side, record, watermark, end);
      session = new Session(start, end);
      sessions.add(session);
    }

    sessions.beginChange(session);
    this.extend(cell, sessions, session, start, end);
    this.records.add(cell.hash, session, side, record.packedValue);
    this.checkSize(cell, session);
    this.setDue(cell, session, session.end - 1 > watermark);
    sessions.endChange(session);
    this.setAlarm(cell, sessions, session.end - 1 + (session.isDue ? 0 : this.latenessMs));
    const firing = session.isDue ? undefined : this.fire(cell, session);
    cell.value = sessions;
    this.table.changed(cell);
    return firing;
  }

  /** Widens a session, and takes in the later ones that it then reaches. */
  private extend(cell: KeyCell, sessions: KeySessions, session: Session, start: number, end: number): void {
    let newEnd = Math.max(session.end, end);
    for (
      let next = sessions.firstFrom(session.end + 1);
      next !== undefined && next.start <= end;
      next = sessions.firstFrom(session.end + 1)
    ) {
      sessions.delete(next);
      this.setDue(cell, next, false);
      this.noteSize(cell, next, 0);
      this.records.merge(cell.hash, session, next);
      session.hasFired ||= next.hasFired;
      session.isOversized ||= next.isOversized;
      newEnd = Math.max(newEnd, next.end);
    }
    session.start = Math.min(session.start, start);
    session.end = newEnd;
  }

  private checkSize(cell: KeyCell, session: Session): void {
    const { space, node } = this.setup;
    this.noteSize(cell, session, session.recordBytes);
    if (session.recordBytes <= space.backend.keyLimitBytes && !session.isOversized) return;
    if (!session.isOversized && !node.operation.skipsOversized) throw oversizedWindow(space, cell.key);
    session.isOversized = true;
    this.dropRecords(cell, session);
  }

  private noteSize(cell: KeyCell, { recordBytes }: Session, bytes: number): void {
    const { largeKeys } = this.setup.space;
    if (recordBytes > largeKeys.fromBytes) largeKeys.note(`session ${cell.keyBytes}`, bytes, () => cell.key);
  }

  private dropRecords(cell: KeyCell, session: Session): void {
    this.noteSize(cell, session, 0);
    this.records.remove(cell.hash, session);
  }

  private onAlarm(cell: KeyCell, time: number): void | Promise<void> {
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

  private closeExpired(cell: KeyCell, sessions: KeySessions, time: number): void {
    let { first } = sessions;
    for (; first !== undefined && first.end - 1 + this.latenessMs <= time; first = sessions.first) {
      sessions.delete(first);
      this.dropRecords(cell, first);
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
  private fire(cell: KeyCell, session: Session): Promise<void> | undefined {
    const { start, end, hasFired } = session;
    session.hasFired = true;
    if (session.isOversized) this.setup.evidence.skipOversized(cell.key);
    if (session.isOversized || !this.fn.hasResults(session.leftCount, session.rightCount)) return undefined;
    this.firing = cell;
    const call = ([lefts, rights]: Records): undefined => {
      this.fn.fire({ start, end }, hasFired, lefts, rights);
    };
    const records = this.records.read(cell.hash, session);
    return Array.isArray(records) ? call(records) : records.then(call);
  }

  private setDue(cell: KeyCell, session: Session, isDue: boolean): void {
    if (session.isDue !== isDue) this.dueSessions.add(cell.hash, isDue ? 1 : -1);
    session.isDue = isDue;
  }

  private setAlarm(cell: KeyCell, sessions: KeySessions, time: number): void {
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
