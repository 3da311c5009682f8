// State, checkpoints and recovery, seen on jobs/endless-orders.ts as it runs on a cluster.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../tools/statistics.ts';
import type { Context } from '../context.ts';
import { LONG_NOTE_BYTES } from '../data/orders.ts';
import type { Setup } from '../engines/engine.ts';
import type { Measurements } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { diskBytes } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import { killPrograms } from '../system/program.ts';
import { EndlessJob, type Load } from './endless-job.ts';

const MB = 2 ** 20;

const SMALL_LOAD = { backlog: 0, perSecond: 1000, held: 1000 };

function startOrders(
  setup: Setup,
  parallelism: number,
  load: Load,
  options?: { standby: boolean },
): Promise<EndlessJob> {
  return EndlessJob.start('endless-orders', setup, parallelism, { ...load, noteBytes: LONG_NOTE_BYTES }, options);
}

/** One slot fills its state, then changes a little of it between checkpoints, and then is restored elsewhere. */
export async function measureBeyondMemory({ setup, scale }: Context): Promise<Measurements['beyond-memory']> {
  const { budgetMb, timesBudget, ordersPerSecond, checkpoints } = SIZES.beyondMemory;
  const backlog = scaled((budgetMb * timesBudget * MB) / LONG_NOTE_BYTES, scale);
  const load = { backlog, perSecond: ordersPerSecond, held: 1000 * backlog };
  const job = await startOrders({ ...setup, stateMemoryMb: budgetMb }, 1, load);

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
  const job = await startOrders({ ...setup, stateMemoryMb: budgetMb }, SIZES.parallelism, load);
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
    const job = await startOrders(setup, SIZES.parallelism, SMALL_LOAD);
    await job.checkpoints(1, await job.outputFlows());
    seconds.push(await job.secondsToRecover());
    await killPrograms();
  }
  return { seconds };
}

export async function measureDeploy({ setup, repeats }: Context): Promise<Measurements['deploy']> {
  const job = await startOrders(setup, SIZES.parallelism, SMALL_LOAD);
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
      const job = await startOrders(setup, SIZES.parallelism, SMALL_LOAD, { standby: true });
      await job.checkpoints(1, await job.outputFlows());
      seconds.push(await job.secondsToTakeOver(signal));
      await killPrograms();
    }
    return seconds;
  };
  return { afterKillSeconds: await measure('SIGKILL'), afterFreezeSeconds: await measure('SIGSTOP') };
}
