import { broken } from '@sangam/base';
import { type ByteReader, type ByteWriter, type EntryRef, readList, valueStartAt } from '@sangam/records';
import { type CellFormat, SortedList } from '@sangam/state';

/** What the rule of sessions needs of one, whatever it holds. */
export interface Session {
  start: number;
  end: number;
  /** Whether the watermark is still to fire it. */
  isDue: boolean;
  hasFired: boolean;
  readonly memoryBytes: number;
}

/** The sessions of one key that are not closed. They are in time order, and neither overlap nor touch. */
export class KeySessions<S extends Session> extends SortedList<S> {
  /** The time of the earliest alarm that is set for the key. */
  alarm = Number.POSITIVE_INFINITY;
  memoryBytes = 120;
  /** The sessions that have changed since they were tracked, each with the end that it had then, or NaN if it is new. */
  changes: Map<S, number> | undefined = undefined;

  protected rankOf({ end }: S): number {
    return end;
  }

  add(session: S): void {
    this.insert(session);
    this.memoryBytes += session.memoryBytes;
    this.noteChange(session, Number.NaN);
  }

  delete(session: S): void {
    this.remove(session.end);
    this.memoryBytes -= session.memoryBytes;
    if (Number.isNaN(this.changes?.get(session))) this.changes?.delete(session);
    else this.noteChange(session, session.end);
  }

  /** Every change to a session lies between this and `endChange`. It must not come to reach another. */
  beginChange(session: S): void {
    this.memoryBytes -= session.memoryBytes;
    this.noteChange(session, session.end);
  }

  endChange(session: S): void {
    this.memoryBytes += session.memoryBytes;
  }

  /** Those that would be written if the key were now. */
  unwritten(): readonly S[] {
    if (this.changes === undefined) return this.items();
    return [...this.changes.keys()].filter((session) => this.firstFrom(session.end) === session);
  }

  private noteChange(session: S, oldEnd: number): void {
    const { changes } = this;
    if (changes === undefined || changes.has(session)) return;
    if (changes.set(session, oldEnd).size * 2 > this.size) this.changes = undefined;
  }
}

/** The alarm comes first in a value and in a patch, so that a restore need decode no more. */
export function readAlarm({ chunk, at }: EntryRef): number {
  return chunk.view.getFloat64(valueStartAt(chunk, at), true);
}

export function sessionsFormatOf<S extends Session>(
  writeSession: (writer: ByteWriter, session: S) => void,
  readSession: (reader: ByteReader) => S,
): CellFormat<KeySessions<S>> {
  const writeSessions = (writer: ByteWriter, alarm: number, sessions: readonly S[]): void => {
    writer.float64(alarm);
    writer.uint32(sessions.length);
    for (const session of sessions) writeSession(writer, session);
  };
  return {
    write: (writer, sessions) => writeSessions(writer, sessions.alarm, sessions.items()),
    read(reader) {
      const sessions = new KeySessions<S>();
      sessions.alarm = reader.float64();
      for (const session of readList(reader, readSession)) sessions.add(session);
      return sessions;
    },
    memoryBytesOf: (sessions) => sessions.memoryBytes,
    touch: ({ alarm, first }) => (first === undefined ? alarm : alarm + first.start + first.end),
    patches: {
      track(sessions) {
        sessions.changes = new Map();
      },
      write(writer, sessions) {
        if (sessions.changes === undefined) return false;
        writeSessions(writer, sessions.alarm, sessions.unwritten());
        const oldEnds = [...sessions.changes.values()].filter((end) => !Number.isNaN(end));
        writer.uint32(oldEnds.length);
        for (const end of oldEnds) writer.float64(end);
        return true;
      },
      apply(reader, sessions) {
        sessions.alarm = reader.float64();
        const changed = readList(reader, readSession);
        for (const end of readList(reader, () => reader.float64())) {
          sessions.delete(sessions.firstFrom(end) ?? broken('a patch replaces a session that is there'));
        }
        for (const session of changed) sessions.add(session);
      },
    },
  };
}
