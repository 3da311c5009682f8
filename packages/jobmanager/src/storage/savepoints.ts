import { SangamError } from '@sangam/api';
import type { Checkpoint, FileRef } from '@sangam/protocol';
import { createManifest, filesOf, readDataFile, type Storage } from '@sangam/storage';

const PARALLEL_COPIES = 4;
const PROBE = '.sangam-probe';

/** Copies a checkpoint's files, checking each, and then its manifest: a copy that is cut short is no savepoint. */
export async function copyCheckpoint(checkpoint: Checkpoint, from: Storage, to: Storage): Promise<void> {
  const files = filesOf(checkpoint);
  const copyNext = async (): Promise<void> => {
    for (let file = files.pop(); file !== undefined; file = files.pop()) {
      await to.put(file.name, await readWhole(from, file));
    }
  };
  // All are waited for, so that nothing is written after a caller has cleaned up.
  const results = await Promise.allSettled(Array.from({ length: PARALLEL_COPIES }, copyNext));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
  if (await createManifest(to, checkpoint)) return;
  throw new SangamError('SANGAM_REFUSED', `${to.location} already holds checkpoint ${checkpoint.id}.`);
}

/** Finds out that a savepoint cannot be written before a job is stopped for it. */
export async function checkWritable(storage: Storage): Promise<void> {
  await storage.put(PROBE, new Uint8Array());
  await storage.delete([PROBE]);
}

async function readWhole(storage: Storage, file: FileRef): Promise<Buffer> {
  const bytes = await storage.get(file.name);
  const fetched = {
    location: storage.location,
    get: async (_path: string, range?: { start: number; end: number }) => bytes?.subarray(range?.start, range?.end),
  };
  await readDataFile(fetched, file);
  return bytes ?? Buffer.alloc(0);
}
