import { expect, it } from 'vitest';
import { MemoryStorage } from '../test-support/memory-storage.ts';
import { createManifest, manifestPath, readNewestManifest, readSavepoint } from './manifests.ts';
import { seal } from './sealed-files.ts';

const checkpoint = (id) => ({
  ...{
    id,
    kind: 'periodic',
    jobName: 'jöb',
    lineage: '0123456789abcdef',
    keyGroups: 128,
    drained: false,
    createdAt: 1,
  },
  operators: [{ id: 'in', signature: 'file source', subtasks: [{ data: { at: 7 }, files: [] }] }],
});

async function storageWith(...ids) {
  const storage = new MemoryStorage();
  for (const id of ids) await createManifest(storage, checkpoint(id));
  return storage;
}

it('reads the newest manifest, and gives an id only once', async () => {
  const storage = await storageWith(9, 10);
  expect(await createManifest(storage, { ...checkpoint(10), jobName: 'late' })).toBe(false);
  expect(await readNewestManifest(storage)).toEqual(checkpoint(10));
  await expect(readSavepoint(new MemoryStorage())).rejects.toThrow('There is no savepoint at /memory');
});

it('names a manifest that is cut short or has any byte changed, and does not fall back on an older one', async () => {
  const storage = await storageWith(1, 2);
  const whole = storage.files.get(manifestPath(2));
  for (let at = 0; at < whole.length; at++) {
    for (const damaged of [whole.subarray(0, at), Buffer.from(whole.with(at, whole[at] ^ 1))]) {
      storage.files.set(manifestPath(2), damaged);
      await expect(readNewestManifest(storage)).rejects.toThrow(`/memory/${manifestPath(2)}`);
    }
  }
});

it('refuses a newer format as such', async () => {
  const storage = await storageWith();
  await storage.put(manifestPath(1), seal({ kind: 'manifest', version: 2 }, '{}'));
  await expect(readNewestManifest(storage)).rejects.toThrow('has format 2, which needs a newer Sangam');
});

it('looks again when the newest manifest is swept while it reads', async () => {
  const storage = await storageWith(2);
  const listings = [[manifestPath(1)], [manifestPath(2)]];
  storage.list = async () => listings.shift();
  expect((await readNewestManifest(storage)).id).toBe(2);
});
