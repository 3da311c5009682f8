import { type ByteReader, type ByteWriter, type Packed, readList } from '@sangam/records';
import { type Session, sessionsFormatOf } from './sessions.ts';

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

/** A session that holds its records. */
export class RecordSession implements Session {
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

export const recordSessionsFormat = sessionsFormatOf(writeSession, readSession);

function writeSession(writer: ByteWriter, session: RecordSession): void {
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
  if (moved === undefined) return;
  writer.uint32(moved.lists.length);
  for (const number of [...moved.lists, moved.bytes, moved.count]) writer.float64(number);
}

function readSession(reader: ByteReader): RecordSession {
  const session = new RecordSession(reader.float64(), reader.float64());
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
