import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../../../../tools/command.ts';
import { available } from '../../../../tools/services.ts';
import { mountVolume } from '../../../../tools/volume.ts';
import { waitFor } from '../../../../tools/wait.ts';
import { MemoryStore } from '../../test-support/memory-store.ts';
import { openStore, probeBinding, STATE_BINDINGS } from './index.ts';

const MIB = 1 << 20;
const bytes = (text: string) => Buffer.from(text);
const range = (start: string, end: string) => ({ start: bytes(start), end: bytes(end) });
const put = (key: string, value = key) => ({ key: bytes(key), value: bytes(value) });
const blockKey = (index: number) => `block${String(index).padStart(6, '0')}`;

const levelFault = await probeBinding('rocksdb').catch((error) => error);
const usableBindings = STATE_BINDINGS.filter((binding) => binding !== 'rocksdb' || levelFault === undefined);

async function open(binding, directory = scratchFolder()) {
  const store =
    binding === 'memory' ? new MemoryStore() : await openStore({ binding, directory, memoryBytes: 6 * MIB });
  onTestFinished(() => store.close());
  return store;
}

/** 64 blocks of 16 KiB to the megabyte. */
async function writeBlocks(store, megabytes: number) {
  const value = randomBytes(16_384);
  for (let first = 0; first < megabytes * 64; first += 64) {
    await store.write(Array.from({ length: 64 }, (_, i) => ({ key: bytes(blockKey(first + i)), value })));
  }
  return value;
}

/** RocksDB may remove a file between the listing and the look at it. */
function filesIn(directory: string) {
  const names = readdirSync(directory, { recursive: true });
  return names.flatMap((name) => statSync(join(directory, name), { throwIfNoEntry: false }) ?? []);
}

const megabytesIn = (directory: string) => filesIn(directory).reduce((sum, { size }) => sum + size, 0) / MIB;

describe.each(['memory', ...usableBindings])('the store contract: %s', (binding) => {
  it('is empty at first', async () => {
    const store = await open(binding);
    await store.deleteRange(range('a', 'z'));
    expect(await store.getMany([bytes('a')])).toEqual([undefined]);
    expect(await store.scan(range('', 'z'), MIB)).toEqual([]);
  });

  it('applies writes in order, and tells an empty value from none', async () => {
    const store = await open(binding);
    await store.write([put('a', '1'), put('a', '2'), put('b'), { key: bytes('b'), value: undefined }, put('c', '')]);
    expect(await store.getMany([...'cbaa'].map(bytes))).toEqual([bytes(''), undefined, bytes('2'), bytes('2')]);
    expect(await store.getMany([])).toEqual([]);
  });

  it('shares no buffer with its caller', async () => {
    const store = await open(binding);
    const write = put('key', 'value');
    await store.write([write]);
    write.key.fill(0);
    write.value.fill(0);
    (await store.getMany([bytes('key')]))[0].fill(0);
    expect(await store.getMany([bytes('key')])).toEqual([bytes('value')]);
  });

  it('scans and deletes from the start of a range up to its end, and stops a scan at its limit', async () => {
    const store = await open(binding);
    await store.write([...'edcba'].map((key) => put(key)));
    expect(await store.scan(range('b', 'e'), MIB)).toEqual([put('b'), put('c'), put('d')]);
    expect(await store.scan(range('b', 'e'), 4)).toEqual([put('b'), put('c')]);
    expect(await store.scan(range('b', 'e'), 0)).toEqual([put('b')]);
    await store.deleteRange(range('b', 'e'));
    expect(await store.scan(range('', 'z'), MIB)).toEqual([put('a'), put('e')]);
  });

  it('scans thousands of entries', async () => {
    const store = await open(binding);
    const entries = Array.from({ length: 2560 }, (_, i) => put(blockKey(i)));
    await store.write(entries);
    expect((await store.scan(range('a', 'z'), MIB)).map(({ key }) => String(key))).toEqual(
      entries.map(({ key }) => String(key)),
    );
  });

  it('finishes calls under way when it closes, and refuses later ones', async () => {
    const store = await open(binding);
    const calls = Promise.all([store.write([put('a')]), store.getMany([bytes('a')])]);
    await store.close();
    expect((await calls)[1]).toEqual([bytes('a')]);
    await expect(store.getMany([bytes('a')])).rejects.toThrow('closed');
  });
});

describe.each(usableBindings)('RocksDB through %s', (binding) => {
  it('answers any overlapping calls as the store in memory does', async () => {
    const keyOf = (minLength) =>
      fc.array(fc.constantFrom(0, 1, 128, 255), { minLength, maxLength: 2 }).map((list) => Buffer.from(list));
    const value = fc.tuple(fc.constantFrom(0, 3, 1500), fc.nat(255)).map(([size, fill]) => Buffer.alloc(size, fill));
    const anyRange = fc.record({ start: keyOf(0), end: keyOf(0) });
    const write = fc.record({ key: keyOf(1), value: fc.option(value, { nil: undefined }) });
    const call = fc.oneof(
      fc.tuple(fc.constant('write'), fc.array(write)),
      fc.tuple(fc.constant('getMany'), fc.array(keyOf(1))),
      fc.tuple(fc.constant('scan'), anyRange, fc.nat(4000)),
      fc.tuple(fc.constant('deleteRange'), anyRange),
    );
    const stores = [await open(binding), new MemoryStore()];
    const answers = async (store, calls) =>
      JSON.stringify(await Promise.all(calls.map(([method, ...args]) => store[method](...args))));
    const agree = fc.asyncProperty(fc.array(call, { maxLength: 20 }), async (calls) => {
      expect(await answers(stores[0], calls)).toBe(await answers(stores[1], calls));
    });
    await fc.assert(agree, { seed: 7, numRuns: 150, endOnFailure: true });
  });

  it('has files only between its first write and its close, and touches no others', async () => {
    const parent = scratchFolder({ 'kept/theirs': '' });
    for (const directory of [join(parent, 'made'), join(parent, 'kept')]) {
      const store = await open(binding, directory);
      expect(existsSync(join(parent, 'made'))).toBe(false);
      await store.write([put('a')]);
      expect(filesIn(directory).length).toBeGreaterThan(3);
      await store.close();
    }
    expect(readdirSync(parent, { recursive: true })).toEqual(['kept', 'kept/theirs']);
  });

  it('keeps blocks in few files, and gives the disk back after many small range deletes', async () => {
    const directory = scratchFolder();
    const store = await open(binding, directory);
    const value = await writeBlocks(store, 32);
    await waitFor('the blocks to reach the disk', () => megabytesIn(directory) > 30 && filesIn(directory).length < 60);
    for (let first = 0; first < 2000; first += 10)
      await store.deleteRange(range(blockKey(first), blockKey(first + 10)));
    // The blocks that are left keep their file, and a flush that fell behind puts up to three memtables of 2 MB in one.
    await waitFor('the disk to come back', () => megabytesIn(directory) < 7);
    const [gone, kept] = await store.getMany([bytes(blockKey(1999)), bytes(blockKey(2000))]);
    expect([gone, kept.equals(value)]).toEqual([undefined, true]);
  });

  it('gives the disk back when a few values live on in every file', async () => {
    const directory = scratchFolder();
    const store = await open(binding, directory);
    const value = await writeBlocks(store, 32);
    for (let kept = 0; kept < 2048; kept += 32) await store.deleteRange(range(blockKey(kept + 1), blockKey(kept + 32)));
    // 1 MB lives, and dead bytes are left alone until they exceed the live ones by 16 MB.
    await waitFor('the disk to come back', () => megabytesIn(directory) < 19);
    const entries = await store.scan(range('a', 'z'), 32 * MIB);
    expect(entries.map((entry) => entry.value.equals(value))).toEqual(Array(64).fill(true));
  });

  it.skipIf(!available('mount'))('names the folder when its disk is full, and still closes', async () => {
    const directory = scratchFolder();
    onTestFinished(mountVolume(directory, 12));
    const store = await open(binding, directory);
    const full = { code: 'SANGAM_UNAVAILABLE', message: expect.stringContaining(`${directory} is full`) };
    await expect(writeBlocks(store, 64)).rejects.toMatchObject(full);
    await expect(store.getMany([bytes(blockKey(0))])).rejects.toMatchObject(full);
    await store.close();
    expect(readdirSync(directory)).toEqual([]);
  });

  it('fails in a way that a restart cures when its folder is wiped', async () => {
    const directory = scratchFolder();
    const store = await open(binding, directory);
    await store.write([put('a')]);
    rmSync(directory, { recursive: true });
    await expect(writeBlocks(store, 16)).rejects.toMatchObject({ code: 'SANGAM_UNAVAILABLE' });
  });
});

describe('probeBinding', () => {
  it('passes the default binding', async () => {
    await expect(probeBinding('rocksdb-native')).resolves.toBeUndefined();
  });

  it('passes rocksdb on Node 20, and explains it on later lines', () => {
    if (Number.parseInt(process.versions.node, 10) < 22) expect(levelFault).toBeUndefined();
    else expect(levelFault.message).toMatch(/ended the process with SIG.*only on Node 20.*use rocksdb-native/);
  });
});
