import { every, messageOf, sleep } from '@sangam/base';
import type { Environment } from './context.ts';
import { removeHeartbeatsBefore, writeHeartbeat } from './storage/heartbeats.ts';

const INTERVAL_MS = 1000;
/** Writes overlap, so that one that is slow or lost leaves no gap. */
const MOST_UNDER_WAY = 4;
/** After so many intervals without a write, a standby may be about to take over. */
const MOST_MISSED = 5;
/** A storage that is out of reach must not hold up a shutdown. */
const RESIGN_TIMEOUT_MS = 3000;

/** Shows standbys that the holder of an epoch is alive. */
export class HeartbeatWriter {
  private readonly underWay = new Set<Promise<void>>();
  private count = 0;
  private missed = 0;
  readonly stop: () => void;

  constructor(
    private readonly environment: Environment,
    private readonly epoch: number,
    private readonly name: string,
  ) {
    this.stop = every(environment.clock, INTERVAL_MS, () => this.beat());
    this.beat();
    // What stays is removed by the next leader.
    removeHeartbeatsBefore(environment.storage, epoch).catch(() => {});
  }

  get reachesStorage(): boolean {
    return this.missed < MOST_MISSED;
  }

  /** Lets a standby take over at once. */
  async resign(): Promise<void> {
    this.stop();
    const done = new AbortController();
    const written = Promise.all(this.underWay).then(() => this.write(true));
    await Promise.race([written, sleep(this.environment.clock, RESIGN_TIMEOUT_MS, done.signal)]);
    done.abort();
  }

  private beat(): void {
    if (++this.missed === MOST_MISSED) {
      this.environment.log.warn({}, 'Heartbeats do not reach the storage. A standby that can write will take over.');
    }
    if (this.underWay.size >= MOST_UNDER_WAY) return;
    const writing: Promise<void> = this.write(false).then(() => void this.underWay.delete(writing));
    this.underWay.add(writing);
  }

  private async write(hasResigned: boolean): Promise<void> {
    const { storage, log } = this.environment;
    try {
      await writeHeartbeat(storage, this.epoch, { name: this.name, count: ++this.count, hasResigned });
      this.missed = 0;
    } catch (error) {
      log.debug({}, messageOf(error));
    }
  }
}
