import { setImmediate as turn } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { MemoryStorage } from '../test-support/memory-storage.ts';
import { DataFileWriter, readDataFile } from './data-files.ts';

const fileOf = (bytes) => ({
  shapes: [],
  sections: [0, 1, 2].map((group) => ({ group, bytes: Buffer.alloc(bytes, group) })),
});
const writerOn = (storage) => new DataFileWriter(storage, { epoch: 0, number: 0 }, 0);

it.each([
  ['a small file in one request', 100, 1],
  ['only the header and those groups from a large one', 200_000, 2],
])('reads some key groups: %s', async (_, bytes, requests) => {
  const storage = new MemoryStorage();
  const file = fileOf(bytes);
  const ref = await writerOn(storage).write(1, file);
  const get = vi.spyOn(storage, 'get');
  const { sections } = await readDataFile(storage, ref, { first: 1, end: 2 });
  expect(sections.map(({ group, bytes }) => [group, bytes.equals(file.sections[1].bytes)])).toEqual([[1, true]]);
  expect(get).toHaveBeenCalledTimes(requests);

  storage.files.set(ref.name, storage.files.get(ref.name).subarray(0, ref.headerBytes + bytes + 1));
  await expect(readDataFile(storage, ref, { first: 1, end: 2 })).rejects.toThrow('is cut short');
});

it('closes only when its writes have ended, and starts no more', async () => {
  let finishWrite;
  const writer = writerOn({
    put: () =>
      new Promise((resolve) => {
        finishWrite = resolve;
      }),
  });
  const writing = writer.write(1, fileOf(1));
  const closed = writer.close().then(() => 'closed');
  await expect(writer.write(1, fileOf(1))).rejects.toThrow('has ended');
  expect(await Promise.race([closed, turn('waiting')])).toBe('waiting');
  finishWrite();
  await writing;
  expect(await closed).toBe('closed');
});
