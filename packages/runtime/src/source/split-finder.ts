import type { SourceDriver, Split } from '@sangam/connectors';
import { Chunk, murmur3 } from '@sangam/records';
import type { TaskSetup } from '../core/task-setup.ts';

/**
 * Looks for splits that appear while a job runs. Every subtask looks for itself and may see them at another moment,
 * so the owner follows from the split's id alone. The next attempt deals them out evenly.
 */
export class SplitFinder {
  /** The new splits that belong to this subtask. */
  readonly found: Split[] = [];
  private cancel: (() => void) | undefined;
  private isStopped = false;

  constructor(
    private readonly driver: SourceDriver,
    readonly known: Split[],
    private readonly setup: TaskSetup,
    private readonly onFound: () => void,
  ) {}

  start(): void {
    const everyMs = this.driver.discoverEveryMs;
    if (everyMs === undefined || this.isStopped) return;
    this.cancel = this.setup.environment.clock.after(everyMs, () => this.look().catch(this.setup.fail));
  }

  stop(): void {
    this.isStopped = true;
    this.cancel?.();
  }

  private async look(): Promise<void> {
    const { subtask, plan } = this.setup.assignment;
    const splits = await this.driver.discover('running', this.known);
    if (this.isStopped) return;
    for (const split of splits) {
      this.known.push(split);
      const id = new Chunk(Buffer.from(split.placement ?? split.id));
      if ((murmur3(id, 0, id.bytes.length, 0) >>> 0) % plan.parallelism === subtask) this.found.push(split);
    }
    if (this.found.length > 0) this.onFound();
    this.start();
  }
}
