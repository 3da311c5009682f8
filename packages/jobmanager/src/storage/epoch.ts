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
      const epoch = await Epoch.claimAfter(storage, await newestEpoch(storage));
      if (epoch !== undefined) return epoch;
    }
  }

  /** Succeeds that one epoch and no later one: undefined if another job manager was quicker. */
  static async claimAfter(storage: Storage, predecessor: number): Promise<Epoch | undefined> {
    const number = predecessor + 1;
    if (!(await storage.create(pathOf(number), seal(FORMAT, '')))) return undefined;
    // A number is free again once its file is removed, so having created it does not prove that it is the highest.
    const epochs = await listEpochs(storage);
    if (epochs.at(-1) !== number) return undefined;
    await storage.delete(epochs.slice(0, -1).map(pathOf));
    return new Epoch(storage, number);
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

/** 0 for a storage that nobody has claimed. */
export async function newestEpoch(storage: Storage): Promise<number> {
  return (await listEpochs(storage)).at(-1) ?? 0;
}

function pathOf(number: number): string {
  return `${DIRECTORY}/${sortable(number)}`;
}

async function listEpochs(storage: Storage): Promise<number[]> {
  const paths = await storage.list(DIRECTORY);
  return paths.map((path) => Number(path.slice(DIRECTORY.length + 1))).filter(Number.isInteger);
}
