import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { Context } from '../context.ts';
import { OUT_OF_ORDERNESS_MS } from '../data/input.ts';
import { java, SMALL_JVM } from '../engines/flink.ts';
import { startCluster } from '../engines/start.ts';
import { Topics } from '../media.ts';
import type { EngineName, LiveResult, Measurements } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { meter } from '../system/meter.ts';
import { killPrograms } from '../system/program.ts';

/** Sangam's default, given to both. */
const CHECKPOINT_INTERVAL_MS = 10_000;
const SETTLE_MS = 3000;

const percentilesSchema = z.object({ p50Ms: z.number(), p99Ms: z.number() });

/** The interval join from Kafka to Kafka at a fixed rate and then at none, beside the fastest Flink that was chosen. */
export function measureLatency(context: Context): Promise<Measurements['latency']> {
  const flink: EngineName = context.engines.includes('flinkHeap') ? 'flinkHeap' : 'flinkRocksdb';
  return Topics.with(async (topics) => {
    const engines: Measurements['latency']['engines'] = {};
    for (const name of context.engines.filter((engine) => engine === 'sangam' || engine === flink)) {
      engines[name] = await measureLiveJob(name, topics, context);
      await killPrograms();
    }
    return { eventsPerSecond: SIZES.latency.eventsPerSecond, engines };
  });
}

async function measureLiveJob(name: EngineName, topics: Topics, { setup, scale }: Context): Promise<LiveResult> {
  const { eventsPerSecond, warmUpSeconds, seconds, idleSeconds } = SIZES.latency;
  const [left, right, output] = [await topics.newOutput(), await topics.newOutput(), await topics.newOutput()];
  const places = { brokers: topics.brokers, left, right, output };
  const cluster = await startCluster(name, 'latency', { ...setup, checkpointIntervalMs: CHECKPOINT_INTERVAL_MS });

  const load = { eventsPerSecond, warmUpSeconds: scaled(warmUpSeconds, scale, 1), seconds: scaled(seconds, scale, 1) };
  // A small young generation keeps the probe's own pauses near a millisecond.
  const probe = await java([...SMALL_JVM, '-Xmn16m'], 'bench.LatencyProbe', JSON.stringify({ ...places, ...load }));
  await probe.readLine();

  const submittedAtMs = performance.now();
  const bounds = { lowerMs: 0, upperMs: 5000, outOfOrdernessMs: OUT_OF_ORDERNESS_MS };
  const [firstRowAtMs] = await Promise.all([
    probe.readLine().then(() => performance.now()),
    cluster.submit('interval', { ...places, ...bounds, live: 'yes' }),
  ]);
  const report = probe.output();
  const busy = await meter(
    () => cluster.pids(),
    () => report,
  );

  await sleep(SETTLE_MS);
  const idle = await meter(
    () => cluster.pids(),
    () => sleep(scaled(idleSeconds, scale, 1) * 1000),
  );
  return {
    ...percentilesSchema.parse(JSON.parse(await report)),
    firstResultSeconds: (firstRowAtMs - submittedAtMs) / 1000,
    peakResidentMb: busy.peakResidentMb,
    idleCpuPercent: (100 * idle.cpuSeconds) / idle.seconds,
  };
}
