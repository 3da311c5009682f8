import { broken } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import { type ByteReader, type ByteWriter, type Packed, readList, valueStartAt } from '@sangam/records';
import { type CellFormat, SortedList } from '@sangam/state';

const SESSION_BYTES = 220;
/** Appending to a string leaves a rope node and the appended string's header. */
const RECORD_BYTES = 56;

const IS_DUE = 1;
const HAS_FIRED = 2;
const HAS_LISTS = 4;
const IS_OVERSIZED = 8;

/** A session's older records, which have moved to an append table so that adding to it does not mean loading them. */
export interface MovedRecords {
  /** Several once sessions have merged. */
  readonly lists: number[];
  bytes: number;
  count: number;
}

export class Session {
  /** Whether the watermark is still to fire it. */
  isDue = false;
  hasFired = false;
  /** It has passed the limit of size, and its records are skipped. */
  isOversized = false;
  /** The newest records of each side. */
  lefts: Packed = '';
  rights: Packed = '';
  moved: MovedRecords | undefined = undefined;
  /** Of all its records. */
  leftCount = 0;
  rightCount = 0;

  constructor(
    public start: number,
    public end: number,
  ) {}

  get inlineBytes(): number {
    return this.lefts.length + this.rights.length;
  }

  get recordBytes(): number {
    return this.inlineBytes + (this.moved?.bytes ?? 0);
  }

  get memoryBytes(): number {
    return (
      SESSION_BYTES + this.inlineBytes + (this.leftCount + this.rightCount - (this.moved?.count ?? 0)) * RECORD_BYTES
    );
  }
}

/** The sessions of one key that are not closed. They are in time order, and neither overlap nor touch. */
export class KeySessions extends SortedList<Session> {
  /** The time of the earliest alarm that is set for the key. */
  alarm = Number.POSITIVE_INFINITY;
  memoryBytes = 120;
  /** The sessions that have changed since they were tracked, each with the end that it had then, or NaN if it is new. */
  changes: Map<Session, number> | undefined = undefined;

  protected rankOf({ end }: Session): number {
    return end;
  }

  add(session: Session): void {
    this.insert(session);
    this.memoryBytes += session.memoryBytes;
    this.noteChange(session, Number.NaN);
  }

  delete(session: Session): void {
    this.remove(session.end);
    this.memoryBytes -= session.memoryBytes;
    if (Number.isNaN(this.changes?.get(session))) this.changes?.delete(session);
    else this.noteChange(session, session.end);
  }

  /** Every change to a session lies between this and `endChange`. It must not come to reach another. */
  beginChange(session: Session): void {
    this.memoryBytes -= session.memoryBytes;
    this.noteChange(session, session.end);
  }

  endChange(session: Session): void {
    this.memoryBytes += session.memoryBytes;
  }

  /** Those that would be written if the key were now. */
  unwritten(): readonly Session[] {
    if (this.changes === undefined) return this.items();
    return [...this.changes.keys()].filter((session) => this.firstFrom(session.end) === session);
  }

  private noteChange(session: Session, oldEnd: number): void {
    const { changes } = this;
    if (changes === undefined || changes.has(session)) return;
    if (changes.set(session, oldEnd).size * 2 > this.size) this.changes = undefined;
  }
}

/** The alarm comes first in a value and in a patch, so that a restore need decode no more. */
export function readAlarm({ chunk, at }: EntryRef): number {
  return chunk.view.getFloat64(valueStartAt(chunk, at), true);
}

export const sessionsFormat: CellFormat<KeySessions> = {
  write: (writer, sessions) => writeSessions(writer, sessions.alarm, sessions.items()),
  read(reader) {
    const sessions = new KeySessions();
    sessions.alarm = reader.float64();
    for (const session of readList(reader, readSession)) sessions.add(session);
    return sessions;
  },
  memoryBytesOf: (sessions) => sessions.memoryBytes,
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

function writeSessions(writer: ByteWriter, alarm: number, sessions: readonly Session[]): void {
  writer.float64(alarm);
  writer.uint32(sessions.length);
  for (const session of sessions) {
    const { isDue, hasFired, moved, isOversized } = session;
    writer.float64(session.start);
    writer.float64(session.end);
    writer.uint8(
      (isDue ? IS_DUE : 0) | (hasFired ? HAS_FIRED : 0) | (moved ? HAS_LISTS : 0) | (isOversized ? IS_OVERSIZED : 0),
    );
    writer.uint32(session.leftCount);
    writer.uint32(session.rightCount);
    writer.sizedLatin1(session.lefts);
    writer.sizedLatin1(session.rights);
    if (moved === undefined) continue;
    writer.uint32(moved.lists.length);
    for (const number of [...moved.lists, moved.bytes, moved.count]) writer.float64(number);
  }
}

function readSession(reader: ByteReader): Session {
  const session = new Session(reader.float64(), reader.float64());
  const flags = reader.uint8();
  session.isDue = (flags & IS_DUE) !== 0;
  session.hasFired = (flags & HAS_FIRED) !== 0;
  session.isOversized = (flags & IS_OVERSIZED) !== 0;
  session.leftCount = reader.int32();
  session.rightCount = reader.int32();
  session.lefts = reader.sizedLatin1();
  session.rights = reader.sizedLatin1();
  if ((flags & HAS_LISTS) !== 0) {
    session.moved = {
      lists: readList(reader, () => reader.float64()),
      bytes: reader.float64(),
      count: reader.float64(),
    };
  }
  return session;
}
