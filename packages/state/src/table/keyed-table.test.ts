import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { batchOf, entry, log, Subtask } from '../../test-support/fixture.ts';
import type { CellFormat } from './cell-format.ts';
import { KeyedTable } from './keyed-table.ts';

const format: CellFormat<string> = {
  write: (writer, value) => writer.sizedLatin1(value),
  read: (reader) => reader.sizedLatin1(),
  memoryBytesOf: (value) => value.length,
};

const make = (space) => new KeyedTable(space, log('table'), format, {});

/** Gives each key's value to `change`, and stores what that returns. */
async function update(subtask: Subtask<KeyedTable<string>>, keys: string[], change) {
  const batch = batchOf(keys.map((key) => entry(key, 0, null)));
  await subtask.state.forEach(batch, (cell) => {
    const value = change(cell.key, cell.value);
    if (value === cell.value) return;
    cell.value = value;
    subtask.state.changed(cell);
  });
  await subtask.space.spillToBudget();
}

const totalBytes = ({ files }) => files.reduce((sum, { bytes }) => sum + bytes, 0);

it('behaves as a Map through evictions, hash collisions, rewrites and restores', async () => {
  const allKeys = Array.from({ length: 60 }, (_, n) => `k${n % 40}#${n}`);
  const step = fc.record({
    keys: fc.array(fc.constantFrom(...allKeys), { maxLength: 40, size: 'max' }),
    length: fc.constantFrom(0, 0, 10, 3000, 20_000),
    after: fc.constantFrom('nothing', 'nothing', 'checkpoint', 'restart'),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30 }), async (steps) => {
      const subtask = new Subtask(make, 64 * 1024);
      const model = new Map();
      let version = 0;
      for (const { keys, length, after } of steps) {
        await update(subtask, keys, (key, value) => {
          expect(value === model.get(key)).toBe(true);
          model.set(key, length === 0 ? undefined : String(version++).padEnd(length));
          return model.get(key);
        });
        if (after !== 'nothing') await subtask[after]();
      }
      await subtask.restart();
      await update(subtask, allKeys, (key, value) => {
        expect(value === model.get(key)).toBe(true);
        return value;
      });
    }),
    { seed: 1, numRuns: 25 },
  );
});

it('checkpoints what changed, and keeps its log near the size of its live values', async () => {
  const subtask = new Subtask(make, 256 * 1024);
  const keys = Array.from({ length: 2000 }, (_, n) => `k${n}`);
  const liveBytes = keys.length * 1000;
  await update(subtask, keys, () => ''.padEnd(1000));
  await subtask.checkpoint();
  const before = await subtask.checkpoint();
  await update(subtask, keys.slice(0, 5), () => 'changed'.padEnd(1000));
  expect(totalBytes(await subtask.checkpoint()) - totalBytes(before)).toBeLessThan(6000);

  for (let round = 0; round < 24; round++) {
    await update(
      subtask,
      keys.filter((_, n) => n % 4 === round % 4),
      () => String(round).padEnd(1000),
    );
    expect(totalBytes(await subtask.checkpoint())).toBeLessThan(liveBytes * 3.5);
  }
});

it('leaves no trace of a key that comes and goes between two checkpoints', async () => {
  const subtask = new Subtask(make);
  await update(subtask, ['a', 'a'], (_, value) => (value === undefined ? 'here' : undefined));
  expect(subtask.space.memoryBytes).toBe(0);
  expect((await subtask.checkpoint()).files).toEqual([]);
});

it('refuses a key whose state does not fit in memory', async () => {
  await expect(update(new Subtask(make), ['big'], () => 'x'.repeat(17 * 2 ** 20))).rejects.toThrow(
    `In "op", the state of the key 'big' passed 16 MB`,
  );
});

it('reads a block once for all the keys of a batch that lie in it', async () => {
  const subtask = new Subtask(make, 128 * 1024);
  const keys = Array.from({ length: 8000 }, (_, n) => `k${n}`);
  await update(subtask, keys, (key) => key);
  const reads = vi.spyOn(subtask.store, 'getMany');
  await update(subtask, keys, (key, value) => {
    expect(value).toBe(key);
    return value;
  });
  const asked = reads.mock.calls.map(([blocks]) => blocks.map((block) => block.toString('hex')));
  expect(asked.flat().length).toBeGreaterThan(0);
  for (const blocks of asked) expect(new Set(blocks).size).toBe(blocks.length);
});

it('rewrites little on disk while it only grows, and keeps few replaced values there', async () => {
  const subtask = new Subtask(make, 256 * 1024);
  const writes = vi.spyOn(subtask.store, 'write');
  const keysFrom = (first) => Array.from({ length: 100 }, (_, n) => `k${first + n}`);
  const fill = async (letter) => {
    for (let first = 0; first < 800; first += 100) await update(subtask, keysFrom(first), () => letter.repeat(1000));
  };
  await fill('a');
  const writtenBytes = writes.mock.calls.flat(2).reduce((sum, { value }) => sum + value.length, 0);
  expect(subtask.space.diskBytes).toBeGreaterThan(500_000);
  expect(writtenBytes).toBe(subtask.space.diskBytes);
  for (const letter of 'bcdefghij') {
    await fill(letter);
    expect(subtask.space.diskBytes).toBeLessThan(2.2 * 800_000);
  }
});
