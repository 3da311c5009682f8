import { type ByteReader, type Packed, readValue, type Side, unpackAll } from '@sangam/records';
import { AppendTable, type LogId, type StateSpace, type Tally } from '@sangam/state';
import type { KeySessions, MovedRecords, Session } from './sessions.ts';

/** A session is written with this much of its records at most. */
const WRITTEN_INLINE_BYTES = 512;
/** And holds this much between two writes. */
const MOST_INLINE_BYTES = 2 ** 20;

export type Records = [lefts: unknown[], rights: unknown[]];

/** Keeps the records of sessions: the newest in the session itself, and those of a long one in an append table. */
export class SessionRecords {
  readonly counts: readonly [Tally, Tally];
  private readonly table: AppendTable;

  constructor(space: StateSpace, log: LogId) {
    this.table = new AppendTable(space, log);
    this.counts = [space.tally('left'), space.tally('right')];
  }

  add(hash: number, session: Session, side: Side, record: Packed): void {
    this.counts[side].add(hash, 1);
    if (side === 0) {
      session.lefts += record;
      session.leftCount++;
    } else {
      session.rights += record;
      session.rightCount++;
    }
    if (session.inlineBytes > MOST_INLINE_BYTES) this.move(hash, session);
  }

  /** Puts a later session's records behind a session's own, wherever each has them. */
  merge(hash: number, session: Session, later: Session): void {
    if (later.moved !== undefined) {
      const moved = this.move(hash, session);
      for (const list of later.moved.lists) moved.lists.push(list);
      moved.bytes += later.moved.bytes;
      moved.count += later.moved.count;
    }
    session.lefts += later.lefts;
    session.rights += later.rights;
    session.leftCount += later.leftCount;
    session.rightCount += later.rightCount;
  }

  remove(hash: number, session: Session): void {
    this.counts[0].add(hash, -session.leftCount);
    this.counts[1].add(hash, -session.rightCount);
    if (session.moved !== undefined) this.table.remove(hash, session.moved.lists, session.moved.bytes);
    session.lefts = '';
    session.rights = '';
    session.moved = undefined;
    session.leftCount = 0;
    session.rightCount = 0;
  }

  /** A promise only if it has to wait for the disk. */
  read(hash: number, session: Session): Records | Promise<Records> {
    if (session.moved === undefined) return [unpackAll(session.lefts), unpackAll(session.rights)];
    const items = this.table.read(hash, session.moved.lists);
    return Array.isArray(items) ? recordsOf(session, items) : items.then((read) => recordsOf(session, read));
  }

  beforeWrite(hash: number, sessions: KeySessions): void {
    for (const session of sessions.unwritten()) {
      if (session.inlineBytes <= WRITTEN_INLINE_BYTES) continue;
      sessions.beginChange(session);
      this.move(hash, session);
      sessions.endChange(session);
    }
  }

  private move(hash: number, session: Session): MovedRecords {
    const moved = session.moved ?? { lists: [], bytes: 0, count: 0 };
    session.moved = moved;
    if (session.inlineBytes === 0) return moved;
    const last = moved.lists.at(-1);
    const list = this.table.append(hash, last, (writer) => {
      writer.sizedLatin1(session.lefts);
      writer.sizedLatin1(session.rights);
    });
    if (last === undefined) moved.lists.push(list);
    moved.bytes += session.inlineBytes;
    moved.count = session.leftCount + session.rightCount;
    session.lefts = '';
    session.rights = '';
    return moved;
  }
}

/** All the records of a session, given a reader at each item of its lists. */
export function recordsOf(session: Session, items: readonly ByteReader[]): Records {
  const records: Records = [[], []];
  for (const reader of items) {
    for (const side of records) {
      const length = reader.int32();
      for (const end = reader.at + length; reader.at < end; ) side.push(readValue(reader));
    }
  }
  return [records[0].concat(unpackAll(session.lefts)), records[1].concat(unpackAll(session.rights))];
}
