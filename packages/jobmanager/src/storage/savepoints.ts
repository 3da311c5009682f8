import { SangamError } from '@sangam/base';
import type { Checkpoint } from '@sangam/storage';
import { copyDataFile, createManifest, filesOf, type Storage } from '@sangam/storage';

const PARALLEL_COPIES = 4;
const PROBE = '.sangam-probe';

/** Copies a checkpoint's files, checking each, and then its manifest: a copy that is cut short is no savepoint. */
export async function copyCheckpoint(checkpoint: Checkpoint, from: Storage, to: Storage): Promise<void> {
  const files = filesOf(checkpoint);
  const copyNext = async (): Promise<void> => {
    for (let file = files.pop(); file !== undefined; file = files.pop()) await copyDataFile(file, from, to);
  };
  // All are waited for, so that nothing is written after the cleaning up.
  const results = await Promise.allSettled(Array.from({ length: PARALLEL_COPIES }, copyNext));
  const failure = results.find((result) => result.status === 'rejected');
  if (failure !== undefined) {
    // A full disk gets its space back. If this fails too, the first error says more.
    await to.delete(filesOf(checkpoint).map(({ name }) => name)).catch(() => {});
    throw failure.reason;
  }
  if (await createManifest(to, checkpoint)) return;
  throw new SangamError('SANGAM_REFUSED', `${to.location} already holds checkpoint ${checkpoint.id}.`);
}

/** Removes the savepoints of one job, whole or cut short, that are older than its newest `keep` whole ones. */
export async function pruneSavepoints(folder: Storage, keep: number): Promise<void> {
  const files = (await folder.list('')).flatMap((path) => {
    const id = /^savepoint-\w+-(\d+)\//.exec(path)?.[1];
    return id === undefined ? [] : { path, id: Number(id), isManifest: path.endsWith('.manifest') };
  });
  const whole = files.filter(({ isManifest }) => isManifest).sort((a, b) => a.id - b.id);
  const oldestKeptId = whole.slice(-keep)[0]?.id ?? 0;
  const old = files.filter(({ id }) => id < oldestKeptId);
  // Manifests go first, so that a removal which is cut short leaves nothing that passes for a savepoint.
  for (const isManifest of [true, false]) {
    await folder.delete(old.filter((file) => file.isManifest === isManifest).map(({ path }) => path));
  }
}

/** Finds out that a savepoint cannot be written before a job is stopped for it. */
export async function checkWritable(storage: Storage): Promise<void> {
  await storage.put(PROBE, new Uint8Array());
  await storage.delete([PROBE]);
}
