import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { KEPT_ENDED_JOBS } from '../../packages/jobmanager/src/job-table.ts';
import { Cluster } from '../../tools/cluster.ts';
import { startTestKafka } from '../../tools/kafka/test-client.ts';
import { SALES_JOB } from '../workload/file-workload.ts';
import { KafkaWorkload } from '../workload/kafka-workload.ts';
import { type Gauge, gaugesOf } from './gauges.ts';
import { judgeLevel } from './levels.ts';
import { keepingLogsOnFailure, positiveNumber, reportAudit, tell } from './report.ts';
import { runInSandbox } from './sandbox.ts';
import { badVisitors, goodVisitors, type Visitor } from './visitors.ts';

const SAMPLE_EVERY_MS = 2000;
const SAMPLES_PER_LINE = 30;
const LONGEST_SILENCE_MS = 30_000;

const { minutes, rate } = new Command('npm run soak --')
  .description(
    'Runs a steady job while others come and go, and judges whether use of resources levels off. Needs root.',
  )
  .option('--minutes <m>', 'how long it runs; the first third is warm-up', positiveNumber, 30)
  .option('--rate <n>', "the steady job's orders a second", positiveNumber, 500)
  .parse()
  .opts<{ minutes: number; rate: number }>();

async function soak(cluster: Cluster, workload: KafkaWorkload): Promise<boolean> {
  const steady = await cluster.submit(SALES_JOB, { params: workload.params, flags: ['--checkpoint-interval', '1s'] });
  await cluster.progress(steady);
  const end = performance.now() + minutes * 60_000;
  const visits = new Map<string, number>();
  const gauges = gaugesOf(cluster, steady).map((gauge): Gauge & { series: number[] } => ({ ...gauge, series: [] }));
  let longestSilenceMs = 0;

  const host = async (visitors: Record<string, Visitor>): Promise<void> => {
    while (performance.now() < end) {
      for (const [name, visit] of Object.entries(visitors)) {
        await visit();
        visits.set(name, (visits.get(name) ?? 0) + 1);
      }
    }
  };
  const sample = async (): Promise<void> => {
    let seen = { rows: 0, at: performance.now() };
    for (let samples = 0; performance.now() < end; samples++) {
      for (const { read, series } of gauges) series.push(read());
      longestSilenceMs = Math.max(longestSilenceMs, performance.now() - seen.at);
      if (workload.committedRows > seen.rows) seen = { rows: workload.committedRows, at: performance.now() };
      if (samples % SAMPLES_PER_LINE === 0)
        tell(gauges.map((g) => `${g.name} ${g.series.at(-1)?.toFixed(0)}`).join('; '));
      await sleep(SAMPLE_EVERY_MS);
    }
  };
  await Promise.all([sample(), host(goodVisitors(cluster)), host(goodVisitors(cluster)), host(badVisitors(cluster))]);

  console.log(`\nIn ${minutes} minutes, jobs: ${[...visits].map(([name, count]) => `${count} ${name}`).join('; ')}`);
  const levels = gauges.map(({ name, series, slack }) => ({ name, ...judgeLevel(series, slack) }));
  const line = (name: string, ...cells: string[]): void =>
    console.log(name.padEnd(34) + cells.map((c) => c.padStart(14)).join(''));
  line('Median of the', 'middle third', 'last third', 'highest');
  for (const { name, middle, last, highest, isLevel } of levels) {
    line(name, ...[middle, last, highest].map((value) => value.toFixed(0)), isLevel ? 'level' : 'GROWING');
  }
  const kept = (await cluster.api.list()).filter(({ state }) => state === 'stopped' || state === 'failed').length;
  if (kept < KEPT_ENDED_JOBS) {
    console.log(
      `Too short to judge storage: it grows until ${KEPT_ENDED_JOBS} stopped or failed jobs are kept, and ${kept} are`,
    );
  }
  const { restarts } = await cluster.api.status(steady);
  const silence = Math.ceil(longestSilenceMs / 1000);
  console.log(`The steady job restarted ${restarts} times, and committed rows at least every ${silence} s`);
  const isExact = reportAudit(await workload.finish(cluster, steady));
  const leftovers = cluster.workers.flatMap((worker) => [...worker.slots(), ...readdirSync(worker.dataDirectory)]);
  console.log(`Slots and data folders left when all jobs had ended: ${leftovers.length}`);
  const isUnharmed = restarts === 0 && longestSilenceMs < LONGEST_SILENCE_MS;
  return isExact && isUnharmed && leftovers.length === 0 && levels.every(({ isLevel }) => isLevel);
}

await runInSandbox({ needs: ['netns', 'mount', 'java', 'kcat'] }, async () => {
  tell('Starting a broker, a job manager and two workers.');
  const [kafka, cluster] = await Promise.all([startTestKafka(), Cluster.start({ slots: 4 })]);
  const workload = await KafkaWorkload.start(kafka, 'sales', rate);
  return keepingLogsOnFailure('soak', cluster, () => soak(cluster, workload));
});
