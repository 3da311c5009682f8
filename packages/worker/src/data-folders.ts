import { randomBytes } from 'node:crypto';
import { access, constants, mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Logger } from '@sangam/base';
import { messageOf, SangamError } from '@sangam/base';
import { HOST_TAG, isRunning } from '@sangam/storage';

/** Tells this process from an earlier one with its number, as in a restarted container. */
const INCARNATION = randomBytes(4).toString('hex');
const NAME = /^sangam-slot-([0-9a-f]+)-(\d+)-([0-9a-f]{8})-[0-9a-f]+$/;
const SWEEP_INTERVAL_MS = 60_000;
/** Whether a worker on another host still lives can be told only from when it last touched its folders. */
const ABANDONED_AFTER_MS = 60 * 60_000;

/** The folders of a worker's slots, in a directory that other workers may share. */
export class DataFolders {
  private readonly inUse = new Set<string>();
  private readonly timer = setInterval(() => void this.touchAndSweep(), SWEEP_INTERVAL_MS).unref();

  private constructor(
    private readonly directory: string,
    private readonly log: Logger,
  ) {}

  /** Also removes what dead workers left. */
  static async open(directory: string, log: Logger): Promise<DataFolders> {
    try {
      await mkdir(directory, { recursive: true });
      await access(directory, constants.W_OK);
    } catch (error) {
      throw new SangamError(
        'SANGAM_USAGE',
        `Cannot use ${directory} for state (${messageOf(error)}). Give another --data-dir.`,
      );
    }
    const folders = new DataFolders(resolve(directory), log);
    await folders.touchAndSweep();
    return folders;
  }

  /** A new path. The slot makes the folder if it has state. */
  reserve(): string {
    const folder = join(
      this.directory,
      `sangam-slot-${HOST_TAG}-${process.pid}-${INCARNATION}-${randomBytes(6).toString('hex')}`,
    );
    this.inUse.add(folder);
    return folder;
  }

  async remove(folder: string): Promise<void> {
    this.inUse.delete(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch((error) => {
      this.log.warn({}, `The folder ${folder} of a slot that has ended could not be removed: ${messageOf(error)}`);
    });
  }

  close(): void {
    clearInterval(this.timer);
  }

  /** A folder may go at any moment, or not be made yet, so failures to read or touch one mean nothing. */
  private async touchAndSweep(): Promise<void> {
    const now = new Date();
    await Promise.allSettled([...this.inUse].map((folder) => utimes(folder, now, now)));
    const names = await readdir(this.directory).catch(() => []);
    const removals = names.map(async (name) => {
      if (await this.isStale(name)) await this.remove(join(this.directory, name));
    });
    await Promise.allSettled(removals);
  }

  private async isStale(name: string): Promise<boolean> {
    const [, host, pid, incarnation] = NAME.exec(name) ?? [];
    if (host === undefined || incarnation === INCARNATION) return false;
    if (host === HOST_TAG && (Number(pid) === process.pid || !isRunning(Number(pid)))) return true;
    return Date.now() - (await stat(join(this.directory, name))).mtimeMs > ABANDONED_AFTER_MS;
  }
}
