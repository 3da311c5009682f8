import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { startKfake } from '../../tools/kafka/kfake.ts';
import { startTestKafka } from '../../tools/kafka/test-client.ts';
import { available } from '../../tools/services.ts';
import { EXACT } from '../workload/audit.ts';
import { SALES_JOB } from '../workload/file-workload.ts';
import { KafkaWorkload } from '../workload/kafka-workload.ts';
import { killAndRescale, rising, startCluster } from './faults.ts';

const FLIGHTS = join(ROOT, 'examples/flights');
const linesOf = (name) =>
  readFileSync(join(FLIGHTS, `data/${name}.jsonl`), 'utf8')
    .trimEnd()
    .split('\n');

async function joinFlights(kafka) {
  for (const [topic, partitions] of Object.entries({ departures: 4, weather: 3 })) {
    await kafka.createTopic(topic, partitions);
    await kafka.produce(topic, linesOf(topic), { keys: linesOf(topic).map((_, line) => String(line)) });
    const used = new Set((await kafka.readMessages(topic)).map(({ partition }) => partition));
    expect(used.size).toBe(partitions);
  }
  await kafka.createTopic('flights-with-weather', 2);
  const cluster = await startCluster({ slots: 1 });
  await cluster.submit(join(FLIGHTS, 'kafka-job.ts'), { params: { brokers: kafka.brokers }, flags: ['--wait'] });

  const observations = linesOf('weather').map((line) => JSON.parse(line));
  const expected = linesOf('departures').map((line) => {
    const departure = JSON.parse(line);
    const ageOf = ({ observedAt }) => Date.parse(departure.scheduledAt) - Date.parse(observedAt);
    const recent = observations.filter((w) => w.airport === departure.origin && ageOf(w) >= 0 && ageOf(w) <= 7.2e6);
    return JSON.stringify({ ...departure, weather: recent.sort((a, b) => ageOf(a) - ageOf(b))[0] ?? null });
  });
  expect(expected.length).toBeGreaterThan(6000);
  expect((await kafka.readCommitted('flights-with-weather')).sort()).toEqual(expected.sort());
}

it.skipIf(!available('go') || !available('kcat'))(
  'joins the flights on kfake, a second implementation of Kafka',
  async () => {
    const kfake = await startKfake();
    onTestFinished(() => kfake.close());
    await joinFlights(kfake);
  },
  400_000,
);

describe.skipIf(!available('java') || !available('kcat'))('a cluster on Kafka', () => {
  let kafka;
  beforeAll(async () => {
    kafka = await startTestKafka();
  });
  afterAll(() => kafka?.close());

  it('joins the flights with their weather as a batch join does', () => joinFlights(kafka));

  it('commits every row once through kills, rescales and a savepoint, and refuses to replay', async () => {
    const cluster = await startCluster();
    const workload = await KafkaWorkload.start(kafka, 'sales', 1000);
    onTestFinished(() => workload.close());
    const { params } = workload;
    const id = await cluster.submit(SALES_JOB, { params });
    await cluster.progress(id);
    const early = await cluster.run('savepoint', id, '--to', `${cluster.storage}-savepoints`);
    await killAndRescale(
      cluster,
      id,
      rising(cluster, () => workload.committedRows),
    );

    const latest = await cluster.run('stop', id);
    const replay = cluster.submit(SALES_JOB, { params, flags: ['--from', early, '--wait'] });
    await expect(replay).rejects.toThrow('--allow-replay');
    const resumed = await cluster.submit(SALES_JOB, { params, flags: ['--from', latest] });
    expect(await workload.finish(cluster, resumed)).toMatchObject(EXACT);
  }, 400_000);
});
