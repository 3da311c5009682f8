import { ByteReader, ByteWriter, beginEntry, type Chunk, HEADER_BYTES, keyLengthAt, readKey } from '@sangam/records';

const keyWriter = new ByteWriter();
const keyReader = new ByteReader();

/** One key's place in a keyed table, while it is in memory. */
export class Cell<Value> {
  /** Undefined for a key without state. */
  value: Value | undefined = undefined;
  next: Cell<Value> | undefined = undefined;
  /** What it counts for in the cache. 0 while it is not in the cache. */
  memoryBytes = 0;
  /** The size of its last whole value in the log, which a deletion has to cancel. 0 if there is none. */
  loggedBytes = 0;
  /** What the patches since then weigh. */
  patchBytes = 0;
  differsFromLog = false;
  /** Whether the store lacks something that the log has. */
  isStoreBehind = false;
  /** Whether it was used since eviction last came by. */
  wasUsed = true;

  constructor(
    readonly hash: number,
    /** The key's bytes as a Latin-1 string. */
    readonly keyBytes: string,
    readonly spelling: number,
  ) {}

  get key(): unknown {
    keyWriter.length = 0;
    keyWriter.latin1(this.keyBytes);
    return readKey(keyReader.moveTo(keyWriter.chunk, 0), this.spelling);
  }

  hasKeyOf(chunk: Chunk, at: number): boolean {
    const { keyBytes } = this;
    if (keyBytes.length !== keyLengthAt(chunk, at)) return false;
    for (let index = 0; index < keyBytes.length; index++) {
      if (keyBytes.charCodeAt(index) !== chunk.bytes[at + HEADER_BYTES + index]) return false;
    }
    return true;
  }

  /** Starts an entry with this key. */
  beginEntry(writer: ByteWriter, time: number): number {
    const at = beginEntry(writer, this.hash, time, this.keyBytes.length, this.spelling);
    writer.latin1(this.keyBytes);
    return at;
  }
}
