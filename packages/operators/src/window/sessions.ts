import { outOfRange } from '@sangam/base';
import { type Packed, readList } from '@sangam/records';
import { type CellFormat, firstIndex } from '@sangam/state';

const SESSION_BYTES = 200;
/** Appending to a string leaves a rope node and the appended string's header. */
const RECORD_BYTES = 56;

export class Session {
  /** Whether the watermark is still to fire it. */
  isDue = false;
  hasFired = false;
  lefts: Packed = '';
  rights: Packed = '';
  leftCount = 0;
  rightCount = 0;

  constructor(
    public start: number,
    public end: number,
  ) {}

  get memoryBytes(): number {
    return SESSION_BYTES + this.lefts.length + this.rights.length + (this.leftCount + this.rightCount) * RECORD_BYTES;
  }

  absorb(later: Session): void {
    this.end = Math.max(this.end, later.end);
    this.hasFired ||= later.hasFired;
    this.lefts += later.lefts;
    this.rights += later.rights;
    this.leftCount += later.leftCount;
    this.rightCount += later.rightCount;
  }
}

/** The sessions of one key that are not closed. They are in time order, and neither overlap nor touch. */
export class KeySessions {
  /** The time of the earliest alarm that is set for the key. */
  alarm = Number.POSITIVE_INFINITY;
  memoryBytes = 100;

  constructor(public list: Session[]) {
    for (const session of list) this.memoryBytes += session.memoryBytes;
  }

  insert(index: number, session: Session): void {
    // Most keys have only one, and an array that grows is given room for seventeen.
    if (this.list.length === 0) this.list = [session];
    else this.list.splice(index, 0, session);
  }

  /** Where the sessions that end at or after a time begin. */
  firstReaching(time: number): number {
    const { list } = this;
    if (list.length === 1) return (list[0]?.end ?? outOfRange()) >= time ? 0 : 1;
    return firstIndex(list.length, (index) => (list[index]?.end ?? outOfRange()) >= time);
  }
}

export const sessionsFormat: CellFormat<KeySessions> = {
  write(writer, { alarm, list }) {
    writer.float64(alarm);
    writer.uint32(list.length);
    for (const session of list) {
      writer.float64(session.start);
      writer.float64(session.end);
      writer.uint8((session.isDue ? 1 : 0) | (session.hasFired ? 2 : 0));
      writer.uint32(session.leftCount);
      writer.uint32(session.rightCount);
      writer.sizedLatin1(session.lefts);
      writer.sizedLatin1(session.rights);
    }
  },
  read(reader) {
    const alarm = reader.float64();
    const list = readList(reader, () => {
      const session = new Session(reader.float64(), reader.float64());
      const flags = reader.uint8();
      session.isDue = (flags & 1) !== 0;
      session.hasFired = (flags & 2) !== 0;
      session.leftCount = reader.int32();
      session.rightCount = reader.int32();
      session.lefts = reader.sizedLatin1();
      session.rights = reader.sizedLatin1();
      return session;
    });
    const sessions = new KeySessions(list);
    sessions.alarm = alarm;
    return sessions;
  },
  memoryBytesOf: (sessions) => sessions.memoryBytes,
};
