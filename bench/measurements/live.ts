// The interval join from Kafka to Kafka on records that arrive at a steady rate. Batches are then small, so an event
// costs more than in a backfill.
import { z } from 'zod';
import type { Context } from '../context.ts';
import { OUT_OF_ORDERNESS_MS } from '../data/input.ts';
import type { Cluster } from '../engines/engine.ts';
import { java, SMALL_JVM } from '../engines/flink.ts';
import { SangamCluster } from '../engines/sangam-cluster.ts';
import { Topics } from '../media.ts';
import type { Measurements } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { meter } from '../system/meter.ts';
import { killPrograms } from '../system/program.ts';

const percentilesSchema = z.object({ p50Ms: z.number(), p99Ms: z.number() });

interface Load {
  readonly eventsPerSecond: number;
  readonly warmUpSeconds: number;
  readonly seconds: number;
  /** The warm-up begins with the first row that is younger than this. */
  readonly caughtUpMs?: number;
}

/** Leaves the job running, with no more input. It fails unless every row of the measured stretch comes out. */
export async function runLive(
  cluster: Cluster,
  topics: Topics,
  load: Load,
  delivery: 'at-least-once' | 'exactly-once',
  scale: number,
) {
  const [left, right, output] = [await topics.newOutput(), await topics.newOutput(), await topics.newOutput()];
  const places = { brokers: topics.brokers, left, right, output };
  const times = { warmUpSeconds: scaled(load.warmUpSeconds, scale, 1), seconds: scaled(load.seconds, scale, 1) };
  const options = JSON.stringify({
    ...places,
    ...times,
    eventsPerSecond: load.eventsPerSecond,
    caughtUpMs: load.caughtUpMs ?? 1000,
  });
  // A small young generation keeps the probe's own pauses near a millisecond.
  const probe = await java([...SMALL_JVM, '-Xmn16m'], 'bench.LatencyProbe', options);
  await probe.readLine();

  const submittedAtMs = performance.now();
  const bounds = { lowerMs: 0, upperMs: 5000, outOfOrdernessMs: OUT_OF_ORDERNESS_MS };
  const [firstRowAtMs] = await Promise.all([
    probe.readLine().then(() => performance.now()),
    cluster.submit('interval', { ...places, ...bounds, live: delivery }),
  ]);
  const pids = (): number[] => cluster.pids();
  const warmUp = await meter(pids, () => probe.readLine());
  const report = probe.output();
  const steady = await meter(pids, () => report);
  return {
    ...percentilesSchema.parse(JSON.parse(await report)),
    firstResultSeconds: (firstRowAtMs - submittedAtMs) / 1000,
    peakResidentMb: Math.max(warmUp.peakResidentMb, steady.peakResidentMb),
    cores: steady.cpuSeconds / steady.seconds,
  };
}

/** What Sangam's default set-up takes at each rate. */
export function measureLive({ setup, scale }: Context): Promise<Measurements['live']> {
  return Topics.with(async (topics) => {
    // A row waits for the next checkpoint, and then for the probe to read all that came with it.
    const caughtUpMs = setup.checkpointIntervalMs + 5000;
    const rates = [];
    for (const fullRate of SIZES.live.eventsPerSecond) {
      const load = { ...SIZES.live, caughtUpMs, eventsPerSecond: scaled(fullRate, Math.min(1, scale), 100) };
      const cluster = await SangamCluster.start(setup);
      const { cores, peakResidentMb, p50Ms } = await runLive(cluster, topics, load, 'exactly-once', scale);
      if (p50Ms > caughtUpMs) throw new Error(`The job fell ${p50Ms} ms behind at ${load.eventsPerSecond} a second.`);
      rates.push({ eventsPerSecond: load.eventsPerSecond, cores, peakResidentMb });
      await killPrograms();
    }
    return { rates };
  });
}
