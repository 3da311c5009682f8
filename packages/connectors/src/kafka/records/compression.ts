import { createRequire } from 'node:module';
import zlib from 'node:zlib';
import type { KafkaCompression } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { boundLz4, boundZstd, snappyBlocks } from './compressed-size.ts';

const MIB = 1 << 20;
/** What one batch may grow to. Brokers take about 1 MiB a batch by default, compressed. */
export const MAX_DECOMPRESSED_BYTES = 64 * MIB;
/** A frame's bound counts its last block as full, and an LZ4 block may be this large. */
const BOUND_SLACK_BYTES = 4 * MIB;

/** By their ids in a batch's attributes. */
export const COMPRESSIONS: readonly KafkaCompression[] = ['none', 'gzip', 'snappy', 'lz4', 'zstd'];

// Batches are decoded without waiting, so a library is loaded in the same way when its first batch comes.
const require = createRequire(import.meta.url);
let loadedSnappy: typeof import('snappy') | undefined;
let loadedLz4: typeof import('lz4-napi') | undefined;
let loadedZstd: typeof import('fzstd') | undefined;
const snappy = (): typeof import('snappy') => (loadedSnappy ??= require('snappy'));
const lz4 = (): typeof import('lz4-napi') => (loadedLz4 ??= require('lz4-napi'));
const fzstd = (): typeof import('fzstd') => (loadedZstd ??= require('fzstd'));

type ZlibCall = (bytes: Buffer) => Buffer;
/** Node has zstd from 22.15 on. */
const nodeZstd: { zstdCompressSync?: ZlibCall; zstdDecompressSync?: ZlibCall; gzipSync: ZlibCall } = zlib;

function refuseAbove(bytes: number, limitBytes = MAX_DECOMPRESSED_BYTES): void {
  if (bytes <= limitBytes) return;
  throw new SangamError(
    'SANGAM_LIMIT',
    `it decompresses to more than the limit of ${MAX_DECOMPRESSED_BYTES / MIB} MiB`,
  );
}

/** Throws the reason why it cannot. The size is checked before the memory is taken. */
export function decompress(compression: KafkaCompression, bytes: Buffer): Buffer {
  if (compression === 'none') return bytes;
  const body = DECOMPRESSORS[compression](bytes);
  refuseAbove(body.length);
  return body;
}

const DECOMPRESSORS = {
  gzip(bytes: Buffer): Buffer {
    try {
      return zlib.gunzipSync(bytes, { maxOutputLength: MAX_DECOMPRESSED_BYTES });
    } catch (error) {
      if (error instanceof RangeError) refuseAbove(Number.POSITIVE_INFINITY);
      throw error;
    }
  },
  snappy(bytes: Buffer): Buffer {
    const blocks = snappyBlocks(bytes);
    refuseAbove(blocks.reduce((sum, { size }) => sum + size, 0));
    const parts = blocks.map(({ block }) => snappy().uncompressSync(block, { asBuffer: true }));
    return Buffer.concat(parts.filter((part) => typeof part !== 'string'));
  },
  lz4(bytes: Buffer): Buffer {
    refuseAbove(boundLz4(bytes), MAX_DECOMPRESSED_BYTES + BOUND_SLACK_BYTES);
    return lz4().decompressFrameSync(bytes);
  },
  zstd(bytes: Buffer): Buffer {
    const { bound, frames } = boundZstd(bytes);
    refuseAbove(bound, MAX_DECOMPRESSED_BYTES + BOUND_SLACK_BYTES);
    return Buffer.concat(frames.map((frame) => (nodeZstd.zstdDecompressSync ?? fzstd().decompress)(frame)));
  },
};

export function compressorOf(compression: KafkaCompression): ((bytes: Buffer) => Buffer) | undefined {
  if (compression === 'none') return undefined;
  if (compression === 'gzip') return (bytes) => zlib.gzipSync(bytes);
  if (compression === 'snappy') return (bytes) => snappy().compressSync(bytes);
  if (compression === 'lz4') return (bytes) => lz4().compressFrameSync(bytes);
  if (nodeZstd.zstdCompressSync !== undefined) return nodeZstd.zstdCompressSync;
  throw new SangamError(
    'SANGAM_CONNECTOR',
    `toKafka: compression 'zstd' needs Node 22.15 or later, and this is ${process.version}. Use 'lz4', or upgrade Node.`,
  );
}
