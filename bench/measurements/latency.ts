import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../context.ts';
import { startCluster } from '../engines/start.ts';
import { Topics } from '../media.ts';
import type { EngineName, LiveResult, Measurements } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { meter } from '../system/meter.ts';
import { killPrograms } from '../system/program.ts';
import { runLive } from './live.ts';

const SETTLE_MS = 3000;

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
  const { idleSeconds, ...load } = SIZES.latency;
  const cluster = await startCluster(name, 'latency', setup);
  const { p50Ms, p99Ms, firstResultSeconds, peakResidentMb } = await runLive(
    cluster,
    topics,
    load,
    'at-least-once',
    scale,
  );

  await sleep(SETTLE_MS);
  const idle = await meter(
    () => cluster.pids(),
    () => sleep(scaled(idleSeconds, scale, 1) * 1000),
  );
  return { p50Ms, p99Ms, firstResultSeconds, peakResidentMb, idleCpuPercent: (100 * idle.cpuSeconds) / idle.seconds };
}
