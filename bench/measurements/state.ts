// State, checkpoints and recovery, seen on jobs/endless-orders.ts as it runs on a cluster.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../tools/statistics.ts';
import { waitFor } from '../../tools/wait.ts';
import type { Context } from '../context.ts';
import { LONG_NOTE_BYTES } from '../data/orders.ts';
import type { Setup } from '../engines/engine.ts';
import { SangamCluster } from '../engines/sangam-cluster.ts';
import type { Measurements } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { diskBytes, workFolder } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import { killPrograms } from '../system/program.ts';

const MB = 2 ** 20;
const PATIENCE = { timeoutMs: 300_000, everyMs: 100 };

interface Load {
  readonly backlog: number;
  readonly perSecond: number;
  readonly held: number;
}

const SMALL_LOAD: Load = { backlog: 0, perSecond: 1000, held: 1000 };

class EndlessJob {
  private readonly marks = workFolder('marks');

  static async start(setup: Setup, parallelism: number, load: Load, { standby = false } = {}): Promise<EndlessJob> {
    const job = new EndlessJob(await SangamCluster.start(setup, parallelism, { standby }), parallelism);
    await job.cluster.submit('endless-orders', { ...load, noteBytes: LONG_NOTE_BYTES, marks: job.marks });
    return job;
  }

  private constructor(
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
    await this.cluster.deploy('endless-orders', { release });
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
    const killedAtMs = Date.now();
    await this.cluster.workers[0]?.kill();
    return ((await this.outputFlows(killedAtMs)) - killedAtMs) / 1000;
  }
}

/** One slot fills its state, then changes a little of it between checkpoints, and then is restored elsewhere. */
export async function measureBeyondMemory({ setup, scale }: Context): Promise<Measurements['beyond-memory']> {
  const { budgetMb, timesBudget, ordersPerSecond, checkpoints } = SIZES.beyondMemory;
  const backlog = scaled((budgetMb * timesBudget * MB) / LONG_NOTE_BYTES, scale);
  const load = { backlog, perSecond: ordersPerSecond, held: 1000 * backlog };
  const job = await EndlessJob.start({ ...setup, stateMemoryMb: budgetMb }, 1, load);

  const observed = (async () => {
    // The first of these may still hold the end of the backlog, and only serves to time the second.
    const [first, ...steady] = await job.checkpoints(checkpoints + 1, await job.outputFlows());
    const last = steady.at(-1);
    if (first === undefined || last === undefined) throw new Error('At least one checkpoint must be measured.');
    const secondsApart = (last.completedAt - first.completedAt) / 1000 / steady.length;
    return {
      stateMb: last.totalBytes / MB,
      changedMb: (secondsApart * ordersPerSecond * LONG_NOTE_BYTES) / MB,
      checkpointMb: median(steady.map(({ newBytes }) => newBytes)) / MB,
      restoreSeconds: await job.secondsToRecover(),
    };
  })();
  const { peakProcessMb } = await meter(
    () => job.cluster.pids(),
    () => observed,
  );
  return { budgetMb, peakProcessMb, ...(await observed) };
}

export async function measureDisk({ setup, scale }: Context): Promise<Measurements['disk']> {
  const { budgetMb, heldOrders, ordersPerSecond } = SIZES.disk;
  const secondsPerThird = scaled(SIZES.disk.seconds / 3, scale, 1);
  const load = { backlog: 0, perSecond: ordersPerSecond, held: heldOrders };
  const job = await EndlessJob.start({ ...setup, stateMemoryMb: budgetMb }, SIZES.parallelism, load);
  await job.outputFlows();

  const usedMb = (name: string): number => diskBytes(join(job.cluster.folder, name)) / MB;
  const peaks = [];
  while (peaks.length < 3) {
    const peak = { workers: 0, storage: 0 };
    for (const end = performance.now() + secondsPerThird * 1000; performance.now() < end; await sleep(250)) {
      peak.workers = Math.max(peak.workers, usedMb('workers'));
      peak.storage = Math.max(peak.storage, usedMb('storage'));
    }
    peaks.push(peak);
  }
  // A job that had stopped would level off too.
  const { state, restarts, reports } = await job.cluster.status();
  if (state !== 'running' || restarts > 0) throw new Error(`The job did not keep running:\n${job.cluster.logs()}`);
  const orders = reports.flatMap(({ operators }) => operators.map(({ state }) => state?.inputs[0]?.records ?? 0));
  return {
    seconds: 3 * secondsPerThird,
    writtenMb: (orders.reduce((sum, count) => sum + count, 0) * LONG_NOTE_BYTES) / MB,
    workersMb: peaks.map(({ workers }) => workers),
    storageMb: peaks.map(({ storage }) => storage),
  };
}

/** Each repeat has a new job, so that none is slowed by the back-off after an earlier failure. */
export async function measureRecovery({ setup, repeats }: Context): Promise<Measurements['recovery']> {
  const seconds = [];
  while (seconds.length < repeats) {
    const job = await EndlessJob.start(setup, SIZES.parallelism, SMALL_LOAD);
    await job.checkpoints(1, await job.outputFlows());
    seconds.push(await job.secondsToRecover());
    await killPrograms();
  }
  return { seconds };
}

export async function measureDeploy({ setup, repeats }: Context): Promise<Measurements['deploy']> {
  const job = await EndlessJob.start(setup, SIZES.parallelism, SMALL_LOAD);
  await job.outputFlows();
  const seconds = [];
  while (seconds.length < repeats) {
    await job.checkpoints(1, Date.now());
    seconds.push(await job.secondsToDeploy(seconds.length));
  }
  return { seconds };
}

export async function measureTakeover({ setup, repeats }: Context): Promise<Measurements['takeover']> {
  const measure = async (signal: NodeJS.Signals): Promise<number[]> => {
    const seconds = [];
    while (seconds.length < repeats) {
      const job = await EndlessJob.start(setup, SIZES.parallelism, SMALL_LOAD, { standby: true });
      await job.checkpoints(1, await job.outputFlows());
      seconds.push(await job.secondsToTakeOver(signal));
      await killPrograms();
    }
    return seconds;
  };
  return { afterKillSeconds: await measure('SIGKILL'), afterFreezeSeconds: await measure('SIGSTOP') };
}
