import { messageOf, sleep } from '@sangam/base';
import type { JobManagerContext } from './context.ts';
import type { JobDirectory, StoredJob } from './storage/job-directory.ts';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;

/** Writes a job's record, one write at a time, for as long as it takes. */
export class RecordWriter {
  private latest: Promise<void> = Promise.resolve();
  private isQueued = false;

  constructor(
    private readonly directory: JobDirectory,
    private readonly current: () => StoredJob,
    private readonly context: JobManagerContext,
  ) {}

  /** Resolves when the job as it is now is durable, or the job manager is closing. */
  save(): Promise<void> {
    if (this.isQueued) return this.latest;
    this.isQueued = true;
    this.latest = this.latest.then(() => {
      this.isQueued = false;
      return this.write();
    });
    return this.latest;
  }

  saved(): Promise<void> {
    return this.latest;
  }

  private async write(): Promise<void> {
    const { clock, closing, log } = this.context;
    for (let delayMs = FIRST_RETRY_MS; !closing.aborted; delayMs = Math.min(2 * delayMs, LONGEST_RETRY_MS)) {
      try {
        return await this.directory.writeRecord(this.current());
      } catch (error) {
        if (!closing.aborted) log.warn({}, `A job's record could not be stored yet. ${messageOf(error)}`);
        await sleep(clock, delayMs, closing);
      }
    }
  }
}
