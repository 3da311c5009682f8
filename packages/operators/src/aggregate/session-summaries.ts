import type { AggregateOperation } from '@sangam/api';
import type { Entry, Side } from '@sangam/records';
import type { Cell, CellFormat, Tally } from '@sangam/state';
import type { Held, OperatorSetup } from '../core/operator.ts';
import type { SessionContents } from '../window/session-windows.ts';
import { type KeySessions, type Session, sessionsFormatOf } from '../window/sessions.ts';
import { Aggregation } from './aggregation.ts';
import { type Layout, Summary } from './summary.ts';

const IS_DUE = 1;
const HAS_FIRED = 2;

type KeyCell = Cell<unknown>;

export class SummarySession extends Summary implements Session {
  isDue = false;
  hasFired = false;

  constructor(
    layout: Layout,
    public start: number,
    public end: number,
  ) {
    super(layout);
  }
}

export function summarySessionsFormatOf(layout: Layout): CellFormat<KeySessions<SummarySession>> {
  return sessionsFormatOf(
    (writer, session: SummarySession) => {
      writer.float64(session.start);
      writer.float64(session.end);
      writer.uint8((session.isDue ? IS_DUE : 0) | (session.hasFired ? HAS_FIRED : 0));
      session.write(writer);
    },
    (reader) => {
      const session = new SummarySession(layout, reader.float64(), reader.float64());
      const flags = reader.uint8();
      session.isDue = (flags & IS_DUE) !== 0;
      session.hasFired = (flags & HAS_FIRED) !== 0;
      return session.read(reader);
    },
  );
}

/** Sessions that hold accumulators instead of records. */
export class SessionSummaries implements SessionContents<SummarySession> {
  readonly format: CellFormat<KeySessions<SummarySession>>;
  private readonly aggregation: Aggregation;
  private readonly count: Tally;

  constructor(setup: OperatorSetup<AggregateOperation>) {
    this.aggregation = new Aggregation(setup);
    this.format = summarySessionsFormatOf(this.aggregation);
    this.count = setup.space.tally('left');
  }

  held(): Held {
    return { left: this.count.total, right: 0 };
  }

  open({ hash }: KeyCell, start: number, end: number): SummarySession {
    this.count.add(hash, 1);
    return new SummarySession(this.aggregation, start, end);
  }

  add(_cell: KeyCell, session: SummarySession, _side: Side, record: Entry, time: number): void {
    this.aggregation.add(session, record, time);
  }

  merge(cell: KeyCell, session: SummarySession, later: SummarySession): void {
    session.merge(later);
    this.release(cell);
  }

  fire({ key }: KeyCell, session: SummarySession): undefined {
    this.aggregation.emit(key, session.start, session.end, session, false);
  }

  release({ hash }: KeyCell): void {
    this.count.add(hash, -1);
  }
}
