import type { SessionWindows, WindowOperation } from '@sangam/api';
import { isSangamError, parsePositiveDuration } from '@sangam/base';
import type { Side } from '@sangam/records';
import { type Batch, type Entry, type Packed, unpackAll } from '@sangam/records';
import { Alarms, type Cell, KeyedTable, type Tally } from '@sangam/state';
import type { Held, OperatorSetup } from '../core/operator.ts';
import { userFailure } from '../core/user-function.ts';
import { KeySessions, Session, sessionsFormat } from './sessions.ts';
import { WindowFunction } from './window-function.ts';
import { WindowOperator } from './window-operator.ts';

/** Session windows. A record opens [ts, ts + gap), and windows of one key merge when they overlap or touch. */
export class SessionWindowOperator extends WindowOperator {
  private readonly table: KeyedTable<KeySessions>;
  private readonly alarms: Alarms<KeySessions>;
  private readonly rows: readonly [Tally, Tally];
  private readonly dueSessions: Tally;
  private readonly fn: WindowFunction;
  private firing: Cell<KeySessions> | undefined;

  constructor(
    setup: OperatorSetup<WindowOperation, 'sessions'>,
    private readonly gap: SessionWindows['gap'],
  ) {
    super(setup);
    const { space } = setup;
    this.fn = new WindowFunction(setup, () => this.firing?.key);
    this.table = new KeyedTable(space, setup.log('sessions'), sessionsFormat, {
      onRestore: (cell, { alarm }) => this.alarms.set(cell, alarm),
    });
    this.alarms = new Alarms(space, this.table);
    this.rows = [space.tally('left'), space.tally('right')];
    this.dueSessions = space.tally('due');
  }

  get hasPendingOutput(): boolean {
    return this.dueSessions.total > 0;
  }

  protected get nextDueTime(): number {
    return this.alarms.earliest;
  }

  held(): Held {
    return { left: this.rows[0].total, right: this.rows[1].total };
  }

  protected add(side: Side, batch: Batch): Promise<void> {
    return this.table.forEach(batch, (cell, record) => this.addRecord(cell, side, record));
  }

  protected fireDue(time: number): Promise<void> {
    return this.alarms.ring(time, (cell, alarm) => this.onAlarm(cell, alarm));
  }

  private addRecord(cell: Cell<KeySessions>, side: Side, record: Entry): void {
    const watermark = this.setup.space.time.of(cell.hash);
    const start = this.timeOf(record, watermark);
    const end = start + (typeof this.gap === 'number' ? this.gap : this.gapOf(this.gap, record.value));
    const sessions = cell.value ?? new KeySessions([]);
    const index = sessions.firstReaching(start);
    let session = sessions.list[index];
    if (session !== undefined && session.start <= end) this.extend(cell, sessions, index, session, start, end);
    else if (end - 1 > this.closedAt(watermark)) {
      session = new Session(start, end);
      sessions.insert(index, session);
    } else {
      this.reject(side, record, watermark, end);
      return;
    }

    this.store(cell, session, side, record.packedValue);
    sessions.memoryBytes += session.memoryBytes;
    this.setDue(cell, session, session.end - 1 > watermark);
    this.setAlarm(cell, sessions, session.end - 1 + (session.isDue ? 0 : this.latenessMs));
    if (!session.isDue) this.fire(cell, session);
    cell.value = sessions;
    this.table.changed(cell);
  }

  /** Widens a session, takes in the later ones that it then reaches, and leaves its memory uncounted. */
  private extend(
    cell: Cell<KeySessions>,
    sessions: KeySessions,
    index: number,
    session: Session,
    start: number,
    end: number,
  ): void {
    sessions.memoryBytes -= session.memoryBytes;
    session.start = Math.min(session.start, start);
    session.end = Math.max(session.end, end);
    for (
      let next = sessions.list[index + 1];
      next !== undefined && next.start <= end;
      next = sessions.list[index + 1]
    ) {
      this.setDue(cell, next, false);
      sessions.memoryBytes -= next.memoryBytes;
      session.absorb(next);
      sessions.list.splice(index + 1, 1);
    }
  }

  private store(cell: Cell<KeySessions>, session: Session, side: Side, record: Packed): void {
    this.rows[side].add(cell.hash, 1);
    if (side === 0) {
      session.lefts += record;
      session.leftCount++;
    } else {
      session.rights += record;
      session.rightCount++;
    }
  }

  private onAlarm(cell: Cell<KeySessions>, time: number): void {
    const sessions = cell.value;
    if (sessions?.alarm !== time) return;
    const { list } = sessions;
    // Sessions end at different times, and an alarm is set for each in turn, so at most one is due now.
    const due = list.find((session) => session.isDue);
    if (due !== undefined && due.end - 1 <= time) {
      this.setDue(cell, due, false);
      this.fire(cell, due);
    }
    let [first] = list;
    for (; first !== undefined && first.end - 1 + this.latenessMs <= time; [first] = list) {
      list.shift();
      sessions.memoryBytes -= first.memoryBytes;
      this.rows[0].add(cell.hash, -first.leftCount);
      this.rows[1].add(cell.hash, -first.rightCount);
    }
    sessions.alarm = Number.POSITIVE_INFINITY;
    if (first === undefined) cell.value = undefined;
    else {
      const nextDueEnd = list.find((session) => session.isDue)?.end ?? Number.POSITIVE_INFINITY;
      this.setAlarm(cell, sessions, Math.min(first.end + this.latenessMs, nextDueEnd) - 1);
    }
    this.table.changed(cell);
  }

  private fire(cell: Cell<KeySessions>, session: Session): void {
    const { start, end, hasFired } = session;
    session.hasFired = true;
    if (!this.fn.hasResults(session.leftCount, session.rightCount)) return;
    this.firing = cell;
    this.fn.fire({ start, end }, hasFired, unpackAll(session.lefts), unpackAll(session.rights));
  }

  private setDue(cell: Cell<KeySessions>, session: Session, isDue: boolean): void {
    if (session.isDue !== isDue) this.dueSessions.add(cell.hash, isDue ? 1 : -1);
    session.isDue = isDue;
  }

  private setAlarm(cell: Cell<KeySessions>, sessions: KeySessions, time: number): void {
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
