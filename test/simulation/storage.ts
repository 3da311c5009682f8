import { SangamError } from '@sangam/base';
import type { Storage } from '@sangam/storage';
import type { MemoryStorage } from '../../packages/storage/test-support/memory-storage.ts';
import type { SimulatedProcess } from './world.ts';

/**
 * One process's view of the shared storage. A call takes effect at some moment after it is made, also if the caller has
 * died by then, and a write that fails may have happened, may happen much later, or may have happened in part.
 */
export class SimulatedStorage implements Storage {
  readonly location: string;

  constructor(
    private readonly real: MemoryStorage,
    private readonly process: SimulatedProcess,
  ) {
    this.location = real.location;
  }

  put(path: string, bytes: Uint8Array): Promise<void> {
    const copy = Buffer.from(bytes);
    // Real back ends never show part of a file. Data files are torn all the same, since nothing may rely on one yet.
    const tear = path.startsWith('data/') ? () => this.real.put(path, copy.subarray(0, copy.length >> 1)) : undefined;
    return this.call(`put ${path}`, true, () => this.real.put(path, copy), tear);
  }

  create(path: string, bytes: Uint8Array): Promise<boolean> {
    const copy = Buffer.from(bytes);
    return this.call(`create ${path}`, true, () => this.real.create(path, copy));
  }

  get(path: string, range?: { start: number; end: number }): Promise<Buffer | undefined> {
    return this.call(`get ${path}`, false, () => this.real.get(path, range));
  }

  list(directory: string): Promise<string[]> {
    return this.call(`list ${directory}`, false, () => this.real.list(directory));
  }

  async delete(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return;
    const tear = () => this.real.delete(paths.filter(() => this.process.world.random.chance(0.5)));
    return this.call(`delete ${paths.join(' ')}`, true, () => this.real.delete(paths), tear);
  }

  within(directory: string): Storage {
    return new SimulatedStorage(this.real.within(directory), this.process);
  }

  private call<T>(what: string, isWrite: boolean, apply: () => Promise<T>, tear?: () => Promise<void>): Promise<T> {
    const { process } = this;
    const { world, name } = process;
    const { random, rates } = world;
    // Manifests are few, and the most is at stake around them.
    const weight = what.startsWith('create') ? 4 : 1;
    const delayMs = (): number =>
      random.next() *
      (world.strikes(rates.slowStorage * weight, 'stalled storage', name) ? random.pick([300, 5000]) : 10);
    const take = (): Promise<T> => {
      if (isWrite) world.trace(name, what);
      return apply();
    };
    return new Promise((resolve, reject) => {
      if (!process.isAlive) return;
      const fail = () => reject(new SangamError('SANGAM_UNAVAILABLE', `The simulated storage failed to ${what}.`));
      const fails = (fault: string) => world.strikes(rates.failedStorage * weight, fault, name);
      world.after(delayMs(), async () => {
        if (fails(isWrite ? 'failed write' : 'failed read')) return process.after(delayMs(), fail);
        if (isWrite && fails('late write')) world.after(random.int(1, random.pick([100, 5000])), take);
        else if (isWrite && fails('unconfirmed write')) await take();
        else if (tear !== undefined && fails('torn write')) await tear();
        else {
          const result = await take();
          return process.after(delayMs(), () => resolve(result));
        }
        return process.after(delayMs(), fail);
      });
      process.risk(isWrite ? weight : 0.2);
    });
  }
}
