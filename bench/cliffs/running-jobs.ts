// Cliffs that show in a job that does not end.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { outOfRange } from '@sangam/base';
import { median } from '../../tools/statistics.ts';
import { waitFor } from '../../tools/wait.ts';
import type { Context } from '../context.ts';
import { LONG_NOTE_BYTES } from '../data/orders.ts';
import type { Params } from '../data/scenario.ts';
import { jobArguments, sangam } from '../engines/sangam.ts';
import { SangamCluster } from '../engines/sangam-cluster.ts';
import { EndlessJob } from '../measurements/endless-job.ts';
import { runLive } from '../measurements/live.ts';
import { Topics } from '../media.ts';
import { SIZES, scaled } from '../sizes.ts';
import { diskBytes, workFolder } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import { killPrograms } from '../system/program.ts';
import type { Cliff } from './cliff.ts';

/** About what a cell of jobs/endless-cells.ts takes in a checkpoint, without its note. */
const CELL_BYTES = 64;
const RESTORE_BUDGET_MB = 64;
/** Long enough for every queue before a slow sink to fill. */
const FILL_QUEUES_SECONDS = 5;

async function percentOfACore({ setup, scale }: Context, topics: Topics, parallelism: number): Promise<number> {
  const cluster = await SangamCluster.start(setup, parallelism, { oneWorker: true });
  const load = { ...SIZES.cliffs, eventsPerSecond: SIZES.latency.eventsPerSecond };
  const { cores } = await runLive(cluster, topics, load, 'at-least-once', scale);
  await killPrograms();
  return 100 * cores;
}

/** All that a spare worker and its new slot use until rows flow again, for each GB of the checkpoint. */
async function restoreCpuPerGb({ setup, scale }: Context, noteBytes: number): Promise<number> {
  const cells = scaled((SIZES.cliffs.restoredMb * 2 ** 20) / (CELL_BYTES + noteBytes), scale);
  const load = { backlog: cells, perSecond: 100, cells, noteBytes };
  const job = await EndlessJob.start('endless-cells', { ...setup, stateMemoryMb: RESTORE_BUDGET_MB }, 1, load);
  const [{ totalBytes } = outOfRange()] = await job.checkpoints(1, await job.outputFlows());
  await job.cluster.addWorker();
  const spare = job.cluster.workers[1] ?? outOfRange();
  const { cpuSeconds } = await meter(
    () => [spare.pid],
    () => job.secondsAfterKill(),
  );
  await killPrograms();
  return (cpuSeconds * 2 ** 30) / totalBytes;
}

/** One entry changes each second, and a checkpoint is taken as often. */
async function bytesForOneEntry({ setup }: Context, cells: number): Promise<number> {
  const load = { backlog: cells, perSecond: 1, cells, noteBytes: 8, inOneMap: 'yes' };
  const job = await EndlessJob.start('endless-cells', setup, 1, load);
  // The first may still hold the end of the backlog.
  const [, ...steady] = await job.checkpoints(SIZES.cliffs.checkpoints + 1, await job.outputFlows());
  await killPrograms();
  return median(steady.map(({ newBytes }) => newBytes).filter((bytes) => bytes > 0));
}

/** From SIGTERM until `sangam run` has taken a checkpoint and ended well, behind a source that never waits. */
async function secondsToStop({ setup }: Context, sink: Params): Promise<number> {
  const folder = workFolder('sangam');
  const state = join(folder, 'state');
  const params = { backlog: Number.MAX_SAFE_INTEGER, perSecond: 1, cells: 1000, noteBytes: 8, marks: folder, ...sink };
  const command = sangam(['run', ...jobArguments('endless-cells', params, setup, 1), '--state-dir', state]);
  await waitFor('the job to start', () => diskBytes(join(state, 'jobs')) > 0, { details: () => command.log });
  await sleep(FILL_QUEUES_SECONDS * 1000);
  const signalledAtMs = performance.now();
  process.kill(command.pid, 'SIGTERM');
  await command.output();
  return (performance.now() - signalledAtMs) / 1000;
}

export const RUNNING_CLIFFS = {
  'many-slots': {
    hard: '5,000 Kafka events a second, parallelism 8',
    easy: 'Parallelism 1',
    unit: '% of a core',
    limit: { times: 4 },
    measure: (context) =>
      Topics.with(async (topics) => ({
        easy: await percentOfACore(context, topics, 1),
        hard: await percentOfACore(context, topics, 8),
      })),
  },
  'small-restore': {
    hard: 'Restoring small keyed state',
    easy: '2 KB values',
    unit: 'CPU s per GB',
    limit: { atMost: 23 },
    measure: async (context) => ({
      easy: await restoreCpuPerGb(context, LONG_NOTE_BYTES),
      hard: await restoreCpuPerGb(context, 8),
    }),
  },
  'one-entry': {
    hard: 'One changed entry in a map of 100,000',
    easy: 'A map of 100',
    unit: 'bytes in the checkpoint',
    limit: { times: 2 },
    measure: async (context) => ({
      easy: await bytesForOneEntry(context, 100),
      hard: await bytesForOneEntry(context, scaled(100_000, context.scale)),
    }),
  },
  'slow-sink': {
    hard: 'SIGTERM with a sink that takes 200 rows a second',
    easy: 'A sink that never waits',
    unit: 's',
    limit: { atMost: 10 },
    measure: async (context) => ({
      easy: await secondsToStop(context, {}),
      hard: await secondsToStop(context, { sinkPerSecond: 200 }),
    }),
  },
} satisfies Record<string, Cliff>;
