/** Bytes, with a view for reading numbers from them. */
export class Chunk {
  readonly view: DataView;

  constructor(readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  static allocate(length: number): Chunk {
    return new Chunk(Buffer.allocUnsafe(length));
  }
}

export const EMPTY_CHUNK = Chunk.allocate(0);

/** Below this, a loop beats the cost of calling into Node. */
const NATIVE_COPY_BYTES = 256;

export function copyBytes(from: Chunk, start: number, length: number, to: Chunk, at: number): void {
  if (length >= NATIVE_COPY_BYTES) {
    to.bytes.set(new Uint8Array(from.bytes.buffer, from.bytes.byteOffset + start, length), at);
    return;
  }
  const source = from.view;
  const target = to.view;
  let done = 0;
  for (; done + 16 <= length; done += 16) {
    target.setInt32(at + done, source.getInt32(start + done, true), true);
    target.setInt32(at + done + 4, source.getInt32(start + done + 4, true), true);
    target.setInt32(at + done + 8, source.getInt32(start + done + 8, true), true);
    target.setInt32(at + done + 12, source.getInt32(start + done + 12, true), true);
  }
  for (; done + 4 <= length; done += 4) target.setInt32(at + done, source.getInt32(start + done, true), true);
  for (; done < length; done++) target.setUint8(at + done, source.getUint8(start + done));
}

export function haveSameBytes(
  { view }: Chunk,
  start: number,
  other: Chunk,
  otherStart: number,
  length: number,
): boolean {
  let done = 0;
  for (; done + 4 <= length; done += 4) {
    if (view.getInt32(start + done, true) !== other.view.getInt32(otherStart + done, true)) return false;
  }
  for (; done < length; done++)
    if (view.getUint8(start + done) !== other.view.getUint8(otherStart + done)) return false;
  return true;
}
