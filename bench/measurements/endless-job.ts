import { readdirSync } from 'node:fs';
import { waitFor } from '../../tools/wait.ts';
import type { Params } from '../data/scenario.ts';
import type { Setup } from '../engines/engine.ts';
import { SangamCluster } from '../engines/sangam-cluster.ts';
import { SIZES } from '../sizes.ts';
import { workFolder } from '../system/folders.ts';

const PATIENCE = { timeoutMs: 300_000, everyMs: 100 };

/** What jobs/endless.ts reads, and the job's own parameters. */
export type Load = Params & { readonly backlog: number; readonly perSecond: number };

/** A job with the ends of jobs/endless.ts, as it runs on a cluster. */
export class EndlessJob {
  private readonly marks = workFolder('marks');

  static async start(
    name: string,
    setup: Setup,
    parallelism: number,
    load: Load,
    { standby = false } = {},
  ): Promise<EndlessJob> {
    const watched = { ...setup, checkpointIntervalMs: SIZES.watchedCheckpointIntervalMs };
    const job = new EndlessJob(name, await SangamCluster.start(watched, parallelism, { standby }), parallelism);
    await job.cluster.submit(name, { ...load, marks: job.marks });
    return job;
  }

  private constructor(
    private readonly name: string,
    readonly cluster: SangamCluster,
    private readonly parallelism: number,
  ) {}

  /** When rows from after the backlog had reached every subtask of an attempt that began after `sinceMs`. */
  outputFlows(sinceMs = 0): Promise<number> {
    const flowing = (): number | false => {
      const marks = readdirSync(this.marks).map((name) => name.split('-').map(Number));
      const times = marks.flatMap(([openedAt = 0, firstRowAt = 0]) => (openedAt > sinceMs ? [firstRowAt] : []));
      return times.length >= this.parallelism && Math.max(...times);
    };
    return waitFor('output to flow', flowing, { ...PATIENCE, details: () => this.cluster.logs() });
  }

  /** Waits until this many checkpoints that began after `sinceMs` have completed. */
  checkpoints(count: number, sinceMs: number) {
    const enough = async () => {
      const { checkpoints } = await this.cluster.status();
      const fresh = checkpoints.filter(({ completedAt, durationMs }) => completedAt - durationMs > sinceMs);
      return fresh.length >= count && fresh.slice(-count);
    };
    return waitFor(`${count} checkpoints`, enough, { ...PATIENCE, everyMs: 1000, details: () => this.cluster.logs() });
  }

  /** Until rows come out under the standby, and a checkpoint has completed after them, as exactly-once sinks need. */
  async secondsToTakeOver(signal: NodeJS.Signals): Promise<number> {
    const struckAtMs = Date.now();
    this.cluster.signalLeader(signal);
    const flowedAtMs = await this.outputFlows(struckAtMs);
    await this.checkpoints(1, flowedAtMs);
    const { checkpoints } = await this.cluster.status();
    const fresh = checkpoints.filter(({ completedAt, durationMs }) => completedAt - durationMs > flowedAtMs);
    return (Math.min(...fresh.map(({ completedAt }) => completedAt)) - struckAtMs) / 1000;
  }

  /** From the old version's last checkpoint to the new one's first, between which exactly-once sinks show nothing. */
  async secondsToDeploy(release: number): Promise<number> {
    const askedAtMs = Date.now();
    await this.cluster.deploy(this.name, { release });
    const { checkpoints, runningSince, restarts } = await this.cluster.status();
    const times = checkpoints.map(({ completedAt }) => completedAt);
    const last = times.findLast((at) => at < (runningSince ?? 0));
    const first = times.find((at) => at > (runningSince ?? 0));
    if (last === undefined || first === undefined || last < askedAtMs || restarts > 0) {
      throw new Error(`The job was not swapped in one go:\n${this.cluster.logs()}`);
    }
    if ((await this.outputFlows(askedAtMs)) > first) throw new Error("The new version's first checkpoint had no rows.");
    return (first - last) / 1000;
  }

  /** Kills a worker of the job while a spare one, with an empty disk, stands by. */
  async secondsToRecover(): Promise<number> {
    await this.cluster.addWorker();
    return this.secondsAfterKill();
  }

  async secondsAfterKill(): Promise<number> {
    const killedAtMs = Date.now();
    await this.cluster.workers[0]?.kill();
    return ((await this.outputFlows(killedAtMs)) - killedAtMs) / 1000;
  }
}
