import type { WindowOperation } from '@sangam/api';
import { type ByteReader, type Entry, readValue, type Side, unpackAll } from '@sangam/records';
import { AppendTable, type Cell, type Tally } from '@sangam/state';
import type { Held, OperatorSetup } from '../core/operator.ts';
import { oversizedWindow } from './oversized.ts';
import { type MovedRecords, RecordSession, recordSessionsFormat } from './record-session.ts';
import type { SessionContents } from './session-windows.ts';
import type { KeySessions } from './sessions.ts';
import { WindowFunction } from './window-function.ts';

/** A session is written with this much of its records at most. */
const WRITTEN_INLINE_BYTES = 512;
/** And holds this much between two writes. */
const MOST_INLINE_BYTES = 2 ** 20;

type KeyCell = Cell<unknown>;
type Records = [lefts: unknown[], rights: unknown[]];

/** Keeps the records of sessions: the newest in the session itself, and those of a long one in an append table. */
export class SessionRecords implements SessionContents<RecordSession> {
  readonly format = recordSessionsFormat;
  private readonly counts: readonly [Tally, Tally];
  private readonly table: AppendTable;
  private readonly fn: WindowFunction;
  private firing: KeyCell | undefined = undefined;

  constructor(private readonly setup: OperatorSetup<WindowOperation, 'session-records'>) {
    const { space, log } = setup;
    this.table = new AppendTable(space, log('session-records'));
    this.counts = [space.tally('left'), space.tally('right')];
    this.fn = new WindowFunction(setup, () => this.firing?.key);
  }

  held(): Held {
    return { left: this.counts[0].total, right: this.counts[1].total };
  }

  open(_cell: KeyCell, start: number, end: number): RecordSession {
    return new RecordSession(start, end);
  }

  add(cell: KeyCell, session: RecordSession, side: Side, { packedValue }: Entry): void {
    this.counts[side].add(cell.hash, 1);
    if (side === 0) {
      session.lefts += packedValue;
      session.leftCount++;
    } else {
      session.rights += packedValue;
      session.rightCount++;
    }
    if (session.inlineBytes > MOST_INLINE_BYTES) this.move(cell.hash, session);
    this.checkSize(cell, session);
  }

  /** Puts a later session's records behind a session's own, wherever each has them. */
  merge(cell: KeyCell, session: RecordSession, later: RecordSession): void {
    this.noteSize(cell, later, 0);
    if (later.moved !== undefined) {
      const moved = this.move(cell.hash, session);
      for (const list of later.moved.lists) moved.lists.push(list);
      moved.bytes += later.moved.bytes;
      moved.count += later.moved.count;
    }
    session.lefts += later.lefts;
    session.rights += later.rights;
    session.leftCount += later.leftCount;
    session.rightCount += later.rightCount;
    session.isOversized ||= later.isOversized;
  }

  release(cell: KeyCell, session: RecordSession): void {
    const { hash } = cell;
    this.noteSize(cell, session, 0);
    this.counts[0].add(hash, -session.leftCount);
    this.counts[1].add(hash, -session.rightCount);
    if (session.moved !== undefined) this.table.remove(hash, session.moved.lists, session.moved.bytes);
    session.lefts = '';
    session.rights = '';
    session.moved = undefined;
    session.leftCount = 0;
    session.rightCount = 0;
  }

  fire(cell: KeyCell, session: RecordSession, isRefire: boolean): Promise<void> | undefined {
    const { start, end, moved } = session;
    if (session.isOversized) this.setup.evidence.skipOversized(cell.key);
    if (session.isOversized || !this.fn.hasResults(session.leftCount, session.rightCount)) return undefined;
    this.firing = cell;
    const call = ([lefts, rights]: Records): undefined => {
      this.fn.fire({ start, end }, isRefire, lefts, rights);
    };
    if (moved === undefined) return call([unpackAll(session.lefts), unpackAll(session.rights)]);
    const items = this.table.read(cell.hash, moved.lists);
    return Array.isArray(items)
      ? call(recordsOf(session, items))
      : items.then((read) => call(recordsOf(session, read)));
  }

  beforeWrite({ hash }: KeyCell, sessions: KeySessions<RecordSession>): void {
    for (const session of sessions.unwritten()) {
      if (session.inlineBytes <= WRITTEN_INLINE_BYTES) continue;
      sessions.beginChange(session);
      this.move(hash, session);
      sessions.endChange(session);
    }
  }

  private checkSize(cell: KeyCell, session: RecordSession): void {
    const { space, node } = this.setup;
    this.noteSize(cell, session, session.recordBytes);
    if (session.recordBytes <= space.backend.keyLimitBytes && !session.isOversized) return;
    if (!session.isOversized && !node.operation.skipsOversized)
      throw oversizedWindow(space, node.operation.shape, cell.key);
    session.isOversized = true;
    this.release(cell, session);
  }

  private noteSize(cell: KeyCell, { recordBytes }: RecordSession, bytes: number): void {
    const { largeKeys } = this.setup.space;
    if (recordBytes > largeKeys.fromBytes) largeKeys.note(`session ${cell.keyBytes}`, bytes, () => cell.key);
  }

  private move(hash: number, session: RecordSession): MovedRecords {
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
export function recordsOf(session: RecordSession, items: readonly ByteReader[]): Records {
  const records: Records = [[], []];
  for (const reader of items) {
    for (const side of records) {
      const length = reader.int32();
      for (const end = reader.at + length; reader.at < end; ) side.push(readValue(reader));
    }
  }
  return [records[0].concat(unpackAll(session.lefts)), records[1].concat(unpackAll(session.rights))];
}
