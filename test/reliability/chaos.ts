import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { installMoto } from '../../tools/s3.ts';
import { Dice } from './dice.ts';
import { FAULTS, type Fault } from './faults.ts';
import { keepingLogsOnFailure, positiveNumber, reportAudit, tell } from './report.ts';
import { runInSandbox } from './sandbox.ts';
import { startTestbed, type Testbed } from './testbed.ts';

const LATEST_START_MS = 2500;

const { seed, minutes, rate } = new Command('npm run chaos --')
  .description('Inflicts random faults on a cluster under load, and counts lost and repeated rows. Needs root.')
  .option('--seed <n>', 'repeats the choice of faults', positiveNumber, randomInt(1, 1e6))
  .option('--minutes <m>', 'how long faults go on', positiveNumber, 20)
  .option('--rate <n>', 'orders a second', positiveNumber, 300)
  .parse()
  .opts<{ seed: number; minutes: number; rate: number }>();

/** Faults overlap, so that they also strike a job that is recovering from another. */
function chooseRound(dice: Dice): Fault[] {
  const round: Fault[] = [];
  for (let wanted = dice.between(2, 7); wanted > 0; wanted--) {
    const fault = dice.pick(FAULTS.filter(({ target }) => !round.some((chosen) => chosen.target === target)));
    if (fault !== undefined) round.push(fault);
  }
  return round;
}

/** Both by the job manager's word and by what an independent reader sees. */
async function awaitProgress({ cluster, jobId, workload }: Testbed): Promise<void> {
  await cluster.progress(jobId);
  const before = workload.committedRows;
  await cluster.until('more rows to be committed', () => workload.committedRows > before);
  for (const { name, process } of [...cluster.jobManagers, ...cluster.workers]) {
    const end = process.child.exitCode ?? process.child.signalCode;
    if (end !== null) throw new Error(`${name} has ended by itself, with ${end}.`);
  }
}

async function campaign(testbed: Testbed): Promise<boolean> {
  const { cluster, jobId, workload } = testbed;
  const dice = new Dice(String(seed));
  const counts = new Map(FAULTS.map((fault) => [fault, 0]));
  const recoveriesMs: number[] = [];
  const inflict = async (fault: Fault, own: Dice): Promise<void> => {
    await sleep(own.between(0, LATEST_START_MS));
    const victim = await fault.inflict(testbed, own);
    if (victim === undefined) return;
    counts.set(fault, (counts.get(fault) ?? 0) + 1);
    tell(`  ${fault.name}: ${victim}`);
  };
  const total = (): number => [...counts.values()].reduce((sum, count) => sum + count);

  await awaitProgress(testbed);
  for (const end = performance.now() + minutes * 60_000; performance.now() < end; ) {
    await Promise.all(chooseRound(dice).map((fault) => inflict(fault, dice.fork())));
    const mendedAt = performance.now();
    await awaitProgress(testbed);
    recoveriesMs.push(performance.now() - mendedAt);
    tell(`${total()} faults survived, ${workload.committedRows} rows committed`);
  }

  const { restarts, lastCheckpoint } = await cluster.api.status(jobId);
  const seconds = recoveriesMs.sort((a, b) => a - b).map((ms) => (ms / 1000).toFixed(1));
  console.log(`\nSeed ${seed}: ${total()} faults in ${recoveriesMs.length} rounds, over ${minutes} minutes`);
  for (const [{ name }, count] of counts) console.log(`${String(count).padStart(6)}  ${name}`);
  const takeovers = cluster.jobManagers.flatMap((server) => server.log().match(/This job manager leads/g) ?? []);
  console.log(`A standby took over ${takeovers.length - 1} times`);
  console.log(`The job restarted ${restarts} times, and reached checkpoint ${lastCheckpoint?.id}`);
  console.log(`From a round's end to new rows: median ${seconds[seconds.length >> 1]} s, longest ${seconds.at(-1)} s`);
  return reportAudit(await workload.finish(cluster, jobId));
}

await runInSandbox({ needs: ['netns', 'mount', 'java', 'kcat', 'python'], prepare: installMoto }, async () => {
  tell(`Seed ${seed}. Starting three brokers, S3, two job managers and three workers.`);
  const testbed = await startTestbed(rate);
  return keepingLogsOnFailure(`chaos-${seed}`, testbed.cluster, () => campaign(testbed));
});
