import { SangamError } from '@sangam/base';
import { type Checkpoint, checkpointSchema, type FileRef } from './checkpoint.ts';
import { readLast, readSealedJson, seal, sortable } from './sealed-files.ts';
import type { Storage } from './storage.ts';

const FORMAT = { kind: 'manifest', version: 1 };
const DIRECTORY = 'checkpoints';

export function manifestPath(id: number): string {
  return `${DIRECTORY}/${sortable(id)}.manifest`;
}

/** The paths of the manifests in a job's or a savepoint's directory, oldest first. */
export async function listManifests(storage: Storage): Promise<string[]> {
  return (await storage.list(DIRECTORY)).filter((path) => /^checkpoints\/\d+\.manifest$/.test(path));
}

/** Tells whether the checkpoint's id was still free. */
export function createManifest(storage: Storage, checkpoint: Checkpoint): Promise<boolean> {
  return storage.create(manifestPath(checkpoint.id), seal(FORMAT, JSON.stringify(checkpoint)));
}

export function readNewestManifest(storage: Storage): Promise<Checkpoint | undefined> {
  return readLast(
    () => listManifests(storage),
    (path) => readSealedJson(storage, path, FORMAT, checkpointSchema),
  );
}

export function readManifest(storage: Storage, id: number): Promise<Checkpoint | undefined> {
  return readSealedJson(storage, manifestPath(id), FORMAT, checkpointSchema);
}

/** The checkpoint in a directory that a user named. */
export async function readSavepoint(storage: Storage): Promise<Checkpoint> {
  const checkpoint = await readNewestManifest(storage);
  if (checkpoint !== undefined) return checkpoint;
  throw new SangamError(
    'SANGAM_DAMAGED_STATE',
    `There is no savepoint at ${storage.location}: ${DIRECTORY}/*.manifest is missing. ` +
      'Give the location that "sangam savepoint" or "sangam stop" printed.',
  );
}

/** Each file that a checkpoint needs, once. */
export function filesOf({ operators }: Checkpoint): FileRef[] {
  const refs = operators.flatMap(({ subtasks }) => subtasks.flatMap(({ files }) => files));
  return [...new Map(refs.map((ref) => [ref.name, ref])).values()];
}
