import zlib from 'node:zlib';
import { crc32c } from '@node-rs/crc32';
import { isSangamError } from '@sangam/base';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeInt64 } from '../wire/fields.ts';
import { AT, stampBatch } from './batch.ts';
import { BatchBuilder } from './batch-builder.ts';
import { CommittedRecords } from './committed-records.ts';
import { decompress, MAX_DECOMPRESSED_BYTES } from './compression.ts';
import { RecordIndex } from './record-index.ts';
import { VarintReader, varintSize, writeVarint } from './varint.ts';

const SEEDED = { seed: 6, numRuns: 300 };

/** Producer ids that a double cannot tell apart. */
const wide = (id) => 2n ** 62n + BigInt(id);

function storedBatch(messages, { offset = 0, compression = 'none', producerId = -1, isControl = false } = {}) {
  const builder = new BatchBuilder(compression);
  for (const message of messages) builder.add({ key: null, headers: [], time: 0, ...message }, Infinity);
  const batch = builder.seal();
  stampBatch(batch, { transactionalId: producerId < 0 ? null : 'id', producerId: wide(producerId), epoch: 0 }, 0, 0);
  writeInt64(batch, offset, AT.baseOffset);
  if (isControl) batch[AT.attributes + 1] |= 0x20;
  return withChecksum(batch);
}

function withChecksum(batch) {
  batch.writeUInt32BE(crc32c(batch.subarray(AT.attributes)), AT.crc);
  return batch;
}

function readAll(batches, { from = 0, stop = Infinity, aborted = [] } = {}) {
  const records = new CommittedRecords({ topic: 't', partition: 0, aborted, batches }, from);
  const found = [];
  for (let isDone = false; !isDone; ) {
    const index = new RecordIndex();
    isDone = records.fill(index, stop);
    for (let at = 0; at < index.count; at++) found.push({ index, at, offset: index.offset(at) });
    expect(records.position).toBeGreaterThan(found.at(-1)?.offset ?? -1);
  }
  return { found, offsets: found.map(({ offset }) => offset), position: records.position };
}

const payload = fc.oneof(fc.string({ unit: 'grapheme', maxLength: 80 }), fc.uint8Array({ maxLength: 200 }));
const message = fc.record({
  key: fc.option(payload),
  value: payload,
  headers: fc.array(fc.tuple(fc.string(), payload), { maxLength: 3 }),
  time: fc.integer({ min: 0, max: 2 ** 45 }),
});
const messages = fc.array(message, { minLength: 1, maxLength: 20 });
const writable = fc.constantFrom('none', 'gzip', 'snappy', 'lz4');

describe('record batches', () => {
  it('round-trips varints', () => {
    const roundTrip = (value) => {
      const bytes = Buffer.alloc(varintSize(value));
      expect(writeVarint(bytes, value, 0)).toBe(bytes.length);
      expect(new VarintReader(bytes).varint()).toBe(value);
    };
    fc.assert(
      fc.property(
        fc.oneof(fc.integer({ min: -9000, max: 9000 }), fc.integer({ min: -(2 ** 51), max: 2 ** 51 })),
        roundTrip,
      ),
      SEEDED,
    );
  });

  it('reads back what was built', () => {
    const bytesOf = (value) => (value === null ? null : Buffer.from(value));
    fc.assert(
      fc.property(messages, writable, (written, compression) => {
        const { found } = readAll(storedBatch(written, { compression }));
        expect(
          found.map(({ index, at }) => [index.key(at), index.value(at), index.headers(at), index.time(at)]),
        ).toEqual(
          written.map(({ key, value, headers, time }) => [
            bytesOf(key),
            bytesOf(value),
            headers.map(([name, header]) => [name, bytesOf(header)]),
            time,
          ]),
        );
      }),
      SEEDED,
    );
  });

  it('gives exactly the committed records of any interleaving, from any offset to any other', () => {
    const step = fc.tuple(fc.integer({ min: -1, max: 2 }), fc.constantFrom(1, 3, 700, 'commit', 'abort'));
    const fraction = fc.integer({ min: 0, max: 100 });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 30, size: 'max' }), fraction, fraction, (steps, fromShare, stopShare) => {
        const log = [];
        const committed = [];
        const aborted = [];
        const open = new Map();
        let end = 0;
        for (const [producerId, action] of [...steps, [0, 'abort'], [1, 'commit'], [2, 'abort']]) {
          const offset = end;
          if (typeof action === 'number') {
            const offsets = Array.from({ length: action }, () => end++);
            // A key of four zero bytes is what an abort marker has.
            const records = offsets.map(() => ({ key: Buffer.alloc(4), value: 'v' }));
            log.push({ end, bytes: storedBatch(records, { offset, producerId }) });
            if (producerId < 0) committed.push(...offsets);
            else open.set(producerId, [...(open.get(producerId) ?? []), ...offsets]);
          } else if (open.has(producerId)) {
            const key = Buffer.from([0, 0, 0, Number(action === 'commit')]);
            log.push({ end: ++end, bytes: storedBatch([{ key, value: '' }], { offset, producerId, isControl: true }) });
            if (action === 'commit') committed.push(...open.get(producerId));
            else aborted.push({ producerId: wide(producerId), firstOffset: open.get(producerId)[0], marker: offset });
            open.delete(producerId);
          }
        }
        const from = Math.floor((end * fromShare) / 100);
        const stop = from + Math.floor(((end - from) * stopShare) / 100);
        const fetched = log.filter((batch) => batch.end > from).map(({ bytes }) => bytes);
        const cutOff = storedBatch([{ value: 'v' }], { offset: end }).subarray(0, 40);
        const read = readAll(Buffer.concat([...fetched, cutOff]), {
          from,
          stop,
          aborted: aborted.filter(({ marker }) => marker >= from),
        });
        expect(read.offsets).toEqual(
          committed.filter((offset) => offset >= from && offset < stop).sort((a, b) => a - b),
        );
        expect(read.position).toBe(stop);
      }),
      { ...SEEDED, numRuns: 150 },
    );
  });

  it('names a batch that fails its checksum or has an old format', () => {
    const batch = storedBatch([{ value: 'value' }], { offset: 7 });
    batch[batch.length - 2] ^= 1;
    expect(() => readAll(batch)).toThrow(/topic t, partition 0, offset 7 cannot be read: it fails its checksum/);
    batch[AT.magic] = 1;
    expect(() => readAll(batch)).toThrow(/message format 1/);
  });

  it('meets damage under a valid checksum with a clear error, or with offsets in order', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    let refused = 0;
    fc.assert(
      fc.property(messages, writable, damage, (written, compression, changes) => {
        const batch = storedBatch([...written, ...written], { compression });
        for (const [at, byte] of changes) batch[AT.attributes + (at % (batch.length - AT.attributes))] = byte;
        try {
          const { offsets } = readAll(withChecksum(batch));
          return offsets.every((offset, at) => at === 0 || offset > offsets[at - 1]);
        } catch (error) {
          refused++;
          return isSangamError(error);
        }
      }),
      { ...SEEDED, numRuns: 1500 },
    );
    expect(refused).toBeGreaterThan(300);
  });
});

describe('decompression', () => {
  /** A zstd frame that asks for a window of 1 GiB, with blocks that repeat one byte. */
  const zstdRuns = (blocks, length) => {
    const block = (isLast) =>
      Buffer.from([((length << 3) | 2 | isLast) & 0xff, (length >> 5) & 0xff, length >> 13, 0x61]);
    const runs = Array.from({ length: blocks }, (_, at) => block(Number(at === blocks - 1)));
    return Buffer.concat([Buffer.from('28b52ffd00a0', 'hex'), ...runs]);
  };

  it('reads a zstd frame without taking the window that it asks for', () => {
    const before = process.memoryUsage().arrayBuffers;
    expect(decompress('zstd', zstdRuns(2, 3)).toString()).toBe('aaaaaa');
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(16 << 20);
  });

  it('refuses more than the limit in every codec', async () => {
    const zeros = Buffer.alloc(MAX_DECOMPRESSED_BYTES + (8 << 20));
    const bombs = {
      gzip: zlib.gzipSync(zeros, { level: 1 }),
      snappy: Buffer.from('ffffffff0f00', 'hex'),
      lz4: (await import('lz4-napi')).compressFrameSync(zeros),
      zstd: zstdRuns(10_000, 128 << 10),
    };
    for (const [codec, bomb] of Object.entries(bombs)) expect(() => decompress(codec, bomb)).toThrow(/limit of 64 MiB/);
  });

  it('survives any bytes after a valid magic number', () => {
    const magics = { zstd: '28b52ffd', lz4: '04224d18', snappy: '82534e41505059000000000100000001' };
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(magics)), fc.uint8Array({ maxLength: 40 }), (codec, rest) => {
        try {
          return (
            decompress(codec, Buffer.concat([Buffer.from(magics[codec], 'hex'), rest])).length <= MAX_DECOMPRESSED_BYTES
          );
        } catch (error) {
          return error instanceof Error;
        }
      }),
      { ...SEEDED, numRuns: 3000 },
    );
  });
});
