import { readdirSync, rmSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster, Server, WorkerServer } from '../../tools/cluster.ts';
import type { CommandResult } from '../../tools/command.ts';
import { signalProcess } from '../../tools/processes.ts';
import { waitFor } from '../../tools/wait.ts';
import { SALES_JOB } from '../workload/file-workload.ts';
import type { Dice } from './dice.ts';
import { type Testbed, VOLUME_MEGABYTES } from './testbed.ts';

/** Control links break after about 8 s of silence, and a slot is given up after 10 s. */
const PAST_HEARTBEAT_MS = 11_500;
const VICTIM_WAIT_MS = 5000;

export interface Fault {
  readonly name: string;
  /** Two faults with the same target are never under way at once. */
  readonly target: string;
  /** Does the harm, and undoes what does not mend itself. Gives what it hit, or undefined if it found nothing to hit. */
  inflict(testbed: Testbed, dice: Dice): Promise<string | undefined>;
}

export const FAULTS: readonly Fault[] = [
  { name: 'kill a slot', target: 'slot', inflict: (testbed, dice) => signalSlot(testbed, dice, 'SIGKILL') },
  { name: 'freeze a slot', target: 'slot', inflict: (testbed, dice) => signalSlot(testbed, dice, 'SIGSTOP') },
  {
    name: 'kill a worker',
    target: 'worker',
    inflict: async (testbed, dice) => restart(await busyWorker(testbed, dice), dice),
  },
  {
    name: 'freeze a worker',
    target: 'worker',
    async inflict(testbed, dice) {
      const worker = await busyWorker(testbed, dice);
      if (worker === undefined) return undefined;
      // Left running, its slots write on beside their successors. Frozen with it, they wake up long out of date.
      const slots = dice.between(0, 1) === 0 ? [] : worker.slots();
      await freeze([worker.process.pid, ...slots], PAST_HEARTBEAT_MS);
      return `${worker.name} with ${slots.length} slots`;
    },
  },
  {
    name: 'kill the job manager',
    target: 'jobmanager',
    // It is back either before a standby would take over, or after.
    inflict: async ({ cluster }, dice) => restart(await cluster.leader(), dice, { longestDownMs: PAST_HEARTBEAT_MS }),
  },
  {
    name: 'stop the job manager',
    target: 'jobmanager',
    inflict: async ({ cluster }, dice) => restart(await cluster.leader(), dice, { signal: 'SIGTERM' }),
  },
  {
    name: 'freeze the job manager',
    target: 'jobmanager',
    async inflict({ cluster }) {
      const leader = await cluster.leader();
      await freeze([leader.process.pid], PAST_HEARTBEAT_MS);
      return leader.name;
    },
  },
  { name: 'cut links', target: 'network', inflict: cutLinks },
  {
    name: 'restart a broker',
    target: 'broker',
    async inflict({ kafka }, dice) {
      const broker = dice.pick(kafka.nodes);
      const signal = dice.pick(['SIGKILL', 'SIGTERM'] as const);
      await broker?.restart(signal);
      return `broker${broker?.id} by ${signal}`;
    },
  },
  {
    name: 'wipe a data folder',
    target: 'disk',
    async inflict(testbed, dice) {
      const worker = await workerWithFiles(testbed, dice);
      if (worker === undefined) return undefined;
      for (const name of readdirSync(worker.dataDirectory)) {
        rmSync(join(worker.dataDirectory, name), { recursive: true, force: true, maxRetries: 10 });
      }
      return worker.name;
    },
  },
  {
    name: 'fill a volume',
    target: 'disk',
    async inflict(testbed, dice) {
      const worker = await workerWithFiles(testbed, dice);
      if (worker === undefined) return undefined;
      const ballast = join(worker.dataDirectory, 'ballast');
      const tooMuch = Buffer.alloc(VOLUME_MEGABYTES * 1024 * 1024);
      // It is topped up, since a slot that fails gives its space back.
      for (let second = dice.between(2, 6); second > 0; second--) {
        await writeFile(ballast, tooMuch, { flag: 'a' }).catch(() => {});
        await sleep(1000);
      }
      await rm(ballast);
      return worker.name;
    },
  },
  {
    name: 'stall storage',
    target: 'storage',
    async inflict({ s3 }, dice) {
      const seconds = dice.between(2, 13);
      await freeze([s3.process.pid], seconds * 1000);
      return `for ${seconds} s`;
    },
  },
  {
    name: 'rescale',
    target: 'job',
    async inflict({ cluster, jobId }, dice) {
      try {
        const { parallelism } = await cluster.api.status(jobId);
        const next = String(dice.pick([1, 2, 3, 4].filter((other) => other !== parallelism)));
        await cluster.run('rescale', jobId, next);
        return `from ${parallelism} to ${next}`;
      } catch {
        // Another fault has the job manager down, or the job restarting.
        return undefined;
      }
    },
  },
  {
    name: 'deploy',
    target: 'job',
    async inflict({ cluster }, dice) {
      const { code, stderr } = await deploy(cluster, dice, `release=${dice.between(1, 1e6)}`);
      if (code === 0) return 'the new version runs';
      return stderr.includes('old version') ? 'rolled back, for another fault' : undefined;
    },
  },
  {
    name: 'deploy a broken version',
    target: 'job',
    async inflict({ cluster }, dice) {
      const { code, stderr } = await deploy(cluster, dice, 'broken=yes');
      if (code === 0) throw new Error(`A broken version was deployed: ${stderr}`);
      return stderr.includes('old version') ? 'rolled back' : undefined;
    },
  },
];

/** Another fault may have it refused, as when too few slots are left. */
function deploy(cluster: Cluster, dice: Dice, param: string): Promise<CommandResult> {
  const flags = ['--param', param, '--parallelism', String(dice.between(1, 4)), '--deploy-timeout', '1m'];
  return cluster.attempt('deploy', SALES_JOB, ...flags);
}

/** Another fault may have just ended the slots, so this waits a little for those of the next attempt. */
async function pickSoon<T>(dice: Dice, candidates: () => T[]): Promise<T | undefined> {
  const found = () => candidates().length > 0;
  await waitFor('a victim', found, { timeoutMs: VICTIM_WAIT_MS, everyMs: 400 }).catch(() => {});
  return dice.pick(candidates());
}

function busyWorker({ cluster }: Testbed, dice: Dice): Promise<WorkerServer | undefined> {
  return pickSoon(dice, () => cluster.workers.filter((worker) => worker.slots().length > 0));
}

function workerWithFiles({ cluster }: Testbed, dice: Dice): Promise<WorkerServer | undefined> {
  return pickSoon(dice, () => cluster.workers.filter(({ dataDirectory }) => readdirSync(dataDirectory).length > 0));
}

async function signalSlot(
  { cluster }: Testbed,
  dice: Dice,
  signal: 'SIGKILL' | 'SIGSTOP',
): Promise<string | undefined> {
  const pid = await pickSoon(dice, () => cluster.workers.flatMap((worker) => worker.slots()));
  if (pid === undefined) return undefined;
  if (signal === 'SIGKILL') signalProcess(pid, signal);
  else await freeze([pid], PAST_HEARTBEAT_MS);
  return `process ${pid}`;
}

async function restart(
  server: Server | undefined,
  dice: Dice,
  { signal = 'SIGKILL', longestDownMs = 2000 }: { signal?: NodeJS.Signals; longestDownMs?: number } = {},
): Promise<string | undefined> {
  if (server === undefined) return undefined;
  await server.kill(signal);
  await sleep(dice.between(0, longestDownMs));
  await server.start();
  return server.name;
}

async function freeze(pids: readonly number[], durationMs: number): Promise<void> {
  for (const pid of pids) signalProcess(pid, 'SIGSTOP');
  await sleep(durationMs);
  for (const pid of pids) signalProcess(pid, 'SIGCONT');
}

/** Parts a worker or the leading job manager from all other hosts, or from those of one kind. */
async function cutLinks(testbed: Testbed, dice: Dice): Promise<string | undefined> {
  const { network, observer, cluster } = testbed;
  const isWorker = dice.between(0, 3) > 0;
  const host = (isWorker ? await busyWorker(testbed, dice) : await cluster.leader())?.host;
  if (host === undefined) return undefined;
  const kind = dice.pick(['', 'worker', 'storage', ...(isWorker ? ['jobmanager', 'broker'] : [])]) ?? '';
  const others = network.hosts.filter((other) => other !== host && other !== observer && other.name.startsWith(kind));
  const seconds = dice.between(3, 16);
  const mend = network.cut(host, others);
  await sleep(seconds * 1000);
  mend();
  return `${host.name} from ${kind === '' ? 'all' : `every ${kind}`} for ${seconds} s`;
}
