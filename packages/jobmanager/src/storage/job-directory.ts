import { SangamError } from '@sangam/base';
import { logEntrySchema } from '@sangam/protocol';
import {
  type Attempt,
  type Checkpoint,
  codePaths,
  createManifest,
  filesOf,
  listManifests,
  manifestPath,
  originOfDataFile,
  readLast,
  readManifest,
  readNewestManifest,
  readSealedJson,
  type Storage,
  seal,
  sortable,
} from '@sangam/storage';
import { z } from 'zod';
import { type JobRecord, jobRecordSchema } from '../machines/job-history.ts';
import type { Epoch } from './epoch.ts';

export const JOB_ID_BYTES = 6;
const JOBS = 'jobs';
const JOB_FILE = /^jobs\/([0-9a-f]{12})\//;
const RECORD = { kind: 'job', version: 2 };
const RECORDS = 'records';

/** Null says that the job's files are of no use: it is being removed, or is not whole yet. */
const storedJobSchema = z.object({ record: jobRecordSchema, log: z.array(logEntrySchema) }).nullable();
export type StoredJob = z.infer<typeof storedJobSchema>;

export async function listJobIds(storage: Storage): Promise<string[]> {
  return [...new Set((await storage.list(JOBS)).flatMap((path) => JOB_FILE.exec(path)?.[1] ?? []))];
}

export function jobStorage(root: Storage, id: string): Storage {
  return root.within(`${JOBS}/${id}`);
}

/** Undefined where there is no record, as in a savepoint that was copied out. */
export function readStoredJob(directory: Storage): Promise<StoredJob | undefined> {
  return readLast(
    async () => (await directory.list(RECORDS)).filter((path) => path.endsWith('.job')),
    (path) => readSealedJson(directory, path, RECORD, storedJobSchema),
  );
}

/**
 * One job's files. Nothing is overwritten, and each removal rests on a write that was followed by a check of the epoch.
 * A successor has therefore seen that write, and needs none of what is removed, however late the removal comes.
 */
export class JobDirectory {
  readonly storage: Storage;
  private revision = 0;

  constructor(
    id: string,
    root: Storage,
    private readonly epoch: Epoch,
  ) {
    this.storage = jobStorage(root, id);
  }

  /** Sorts after every name that this job manager or an earlier one has used. */
  nextName(): string {
    return `${sortable(this.epoch.number)}-${sortable(++this.revision)}`;
  }

  /** Also null for what a submission left when it was cut short. */
  async readRecord(): Promise<StoredJob> {
    const stored = await readStoredJob(this.storage);
    if (stored !== undefined) return stored;
    if ((await listManifests(this.storage)).length === 0) return null;
    throw new SangamError('SANGAM_DAMAGED_STATE', `The job file ${this.storage.location}/${RECORDS}/*.job is missing.`);
  }

  async writeRecord(job: StoredJob): Promise<void> {
    const path = `${RECORDS}/${this.nextName()}.job`;
    await this.storage.put(path, seal(RECORD, JSON.stringify(job)));
    await this.epoch.check();
    await this.storage.delete((await this.storage.list(RECORDS)).filter((other) => other < path));
  }

  /**
   * The checkpoint that the job goes on from: the pinned one, or else the newest, which must not be older than one that
   * is known to have been stored.
   */
  async readCheckpoint({
    storedId,
    pinnedId,
  }: Pick<JobRecord, 'storedId' | 'pinnedId'>): Promise<{ checkpoint: Checkpoint | null; newestId: number }> {
    const newest = await readNewestManifest(this.storage);
    const checkpoint = pinnedId === null ? newest : await readManifest(this.storage, pinnedId);
    await this.epoch.check();
    const leastId = pinnedId ?? storedId ?? 0;
    if ((checkpoint?.id ?? 0) >= leastId) return { checkpoint: checkpoint ?? null, newestId: newest?.id ?? 0 };
    throw new SangamError(
      'SANGAM_DAMAGED_STATE',
      `The manifest file ${this.storage.location}/${manifestPath(leastId)} is missing, and there is no later one. ` +
        'Put it back, or start the job anew from a savepoint.',
    );
  }

  /** Nothing of a checkpoint may be committed before this resolves. */
  async storeCheckpoint(checkpoint: Checkpoint): Promise<void> {
    const isCreated = await createManifest(this.storage, checkpoint);
    await this.epoch.check();
    if (isCreated) return;
    throw new SangamError('SANGAM_FENCED', `Checkpoint ${checkpoint.id} was stored by an earlier attempt after all.`);
  }

  /** Removes what a stored checkpoint of `attempt` has made useless. */
  async sweep(checkpoint: Checkpoint, attempt: Attempt): Promise<void> {
    const [manifests, dataFiles] = await Promise.all([listManifests(this.storage), this.storage.list('data')]);
    const needed = new Set(filesOf(checkpoint).map((file) => file.name));
    const isDead = (path: string): boolean => {
      const origin = originOfDataFile(path);
      if (origin === undefined || needed.has(path)) return false;
      const order = origin.attempt.epoch - attempt.epoch || origin.attempt.number - attempt.number;
      return order < 0 || origin.checkpointId <= checkpoint.id;
    };
    await this.storage.delete(manifests.filter((path) => path < manifestPath(checkpoint.id)));
    await this.storage.delete(dataFiles.filter(isDead));
  }

  /** Once a record that names `code` is written. */
  async removeCodeBefore(code: string): Promise<void> {
    const [first] = codePaths(code);
    await this.storage.delete((await this.storage.list('code')).filter((path) => path < first));
  }

  /** Once a record that no longer names `code` is written. */
  removeCode(code: string): Promise<void> {
    return this.storage.delete(codePaths(code));
  }

  /** Once a record says that the job will never run again. */
  async removeState(): Promise<void> {
    await this.storage.delete((await this.storage.list('')).filter((path) => !path.startsWith(`${RECORDS}/`)));
  }

  async remove(): Promise<void> {
    await this.writeRecord(null);
    await this.removeState();
    await this.storage.delete(await this.storage.list(RECORDS));
  }
}
