import { SangamError } from '@sangam/base';
import { type Storage, seal, sortable } from '@sangam/storage';

const DIRECTORY = 'epochs';
const FORMAT = { kind: 'epoch', version: 1 };

/** A job manager's claim to a storage. It lasts until another makes a later one. */
export class Epoch {
  private readonly loss = new AbortController();
  /** Aborts, with the error as its reason, when a check finds that the claim is lost. */
  readonly lost = this.loss.signal;

  private constructor(
    private readonly storage: Storage,
    readonly number: number,
  ) {}

  static async claim(storage: Storage): Promise<Epoch> {
    for (;;) {
      const earlier = await listEpochs(storage);
      const number = (earlier.at(-1) ?? 0) + 1;
      if (!(await storage.create(pathOf(number), seal(FORMAT, '')))) continue;
      // A number is free again once its file is removed, so having created it does not prove that it is the highest.
      if ((await listEpochs(storage)).at(-1) !== number) continue;
      await storage.delete(earlier.map(pathOf));
      return new Epoch(storage, number);
    }
  }

  /** If this resolves, any successor will see all that was written before the call. */
  async check(): Promise<void> {
    const newest = (await listEpochs(this.storage)).at(-1);
    if (newest === this.number) return;
    const { location } = this.storage;
    if (newest === undefined || newest < this.number) {
      throw new SangamError(
        'SANGAM_UNAVAILABLE',
        `${location}/${pathOf(this.number)} is gone. Is the storage mounted?`,
      );
    }
    const error = new SangamError('SANGAM_FENCED', `A newer job manager has taken over ${location}, and its jobs.`);
    this.loss.abort(error);
    throw error;
  }
}

function pathOf(number: number): string {
  return `${DIRECTORY}/${sortable(number)}`;
}

async function listEpochs(storage: Storage): Promise<number[]> {
  const paths = await storage.list(DIRECTORY);
  return paths.map((path) => Number(path.slice(DIRECTORY.length + 1))).filter(Number.isInteger);
}
