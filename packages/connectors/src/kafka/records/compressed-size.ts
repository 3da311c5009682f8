// The libraries for snappy, LZ4 and zstd take no limit on their output, so its size is found from the framing first.
// Each function throws where the framing is wrong or truncated.

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;
const LZ4_MAGIC = 0x184d2204;
const LZ4_BEST_RATIO = 255;
const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_BLOCK_BYTES = 128 * 1024;
const ZSTD_WINDOW_AT = 5;
const ZSTD_LEAST_WINDOW_LOG = 10;

/** Java wraps its blocks in the xerial framing; other clients send one bare block. */
export function snappyBlocks(bytes: Buffer): { block: Buffer; size: number }[] {
  const blocks: Buffer[] = [];
  if (bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) {
    for (let at = XERIAL_HEADER_BYTES; at < bytes.length; ) {
      const end = at + 4 + bytes.readUInt32BE(at);
      blocks.push(bytes.subarray(at + 4, end));
      at = end;
    }
  } else blocks.push(bytes);
  return blocks.map((block) => {
    let size = 0;
    for (let at = 0; at < 5; at++) {
      const byte = block.readUInt8(at);
      size += (byte & 0x7f) * 0x80 ** at;
      if (byte < 0x80) return { block, size };
    }
    throw new Error('a snappy block has no size');
  });
}

export function boundLz4(bytes: Buffer): number {
  let bound = 0;
  for (let at = 0; at < bytes.length; ) {
    if (bytes.readUInt32LE(at) !== LZ4_MAGIC) throw new Error('it is not an LZ4 frame');
    const flags = bytes.readUInt8(at + 4);
    const largestBlock = 2 ** (8 + 2 * ((bytes.readUInt8(at + 5) >> 4) & 7));
    const [sizeBytes, dictionaryBytes] = [flags & 0x08 ? 8 : 0, flags & 0x01 ? 4 : 0];
    const [blockChecksumBytes, checksumBytes] = [flags & 0x10 ? 4 : 0, flags & 0x04 ? 4 : 0];
    at += 7 + sizeBytes + dictionaryBytes;
    for (let header = bytes.readInt32LE(at); header !== 0; header = bytes.readInt32LE(at)) {
      const length = header & 0x7fffffff;
      bound += header < 0 ? length : Math.min(largestBlock, length * LZ4_BEST_RATIO);
      at += 4 + length + blockChecksumBytes;
    }
    at += 4 + checksumBytes;
  }
  return bound;
}

/** Also gives the frames, each with a window no larger than it can need: a decoder allocates what the header asks. */
export function boundZstd(bytes: Buffer): { bound: number; frames: Buffer[] } {
  const frames: Buffer[] = [];
  let total = 0;
  for (let at = 0; at < bytes.length; ) {
    const start = at;
    if (bytes.readUInt32LE(at) !== ZSTD_MAGIC) throw new Error('it is not a zstd frame');
    const flags = bytes.readUInt8(at + 4);
    const hasWindow = (flags & 0x20) === 0;
    const sizeBytes = flags >> 6 === 0 ? Number(!hasWindow) : 1 << (flags >> 6);
    at += 5 + Number(hasWindow) + ((1 << (flags & 3)) >> 1);
    let stated = 0;
    for (let byte = 0; byte < sizeBytes; byte++) stated += bytes.readUInt8(at++) * 0x100 ** byte;

    let bound = 0;
    for (let isLast = false; !isLast; ) {
      const header = bytes.readUIntLE(at, 3);
      const [kind, length] = [(header >> 1) & 3, header >> 3];
      const [isRun, isCompressed] = [kind === 1, kind === 2];
      isLast = (header & 1) === 1;
      bound += isCompressed ? ZSTD_BLOCK_BYTES : length;
      at += 3 + (isRun ? 1 : length);
    }
    at += flags & 0x04 ? 4 : 0;
    if (at > bytes.length || stated > bound) throw new Error('a zstd frame is truncated');

    const frame = Buffer.from(bytes.subarray(start, at));
    if (hasWindow) {
      const neededLog = Math.ceil(Math.log2(Math.max(bound, ZSTD_BLOCK_BYTES)));
      frame[ZSTD_WINDOW_AT] = Math.min(frame.readUInt8(ZSTD_WINDOW_AT), (neededLog - ZSTD_LEAST_WINDOW_LOG) << 3);
    }
    frames.push(frame);
    total += bound;
  }
  return { bound: total, frames };
}
