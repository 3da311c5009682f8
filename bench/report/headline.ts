// The README's figures, and the estimate for a larger cluster.
import { figure, geometricMean, median } from '../../tools/statistics.ts';
import type { Measurements, Results } from '../results.ts';
import { type Comparison, compare, speedUp } from './comparisons.ts';
import { table } from './markdown.ts';

const EXAMPLE_EVENTS_PER_SECOND = 500_000;
/** For peaks, recovery and the network. */
const HEADROOM = 2;

function describe({ leads, missing }: Comparison): string | undefined {
  if (leads.length === 0) return undefined;
  const times = leads.map(({ times }) => times);
  const lost = leads.filter(({ times }) => times < 1).map(({ name }) => `\`${name}\``);
  const range = `from ${figure(Math.min(...times))}× to ${figure(Math.max(...times))}×`;
  return (
    `${figure(geometricMean(times))}× as a geometric mean, ${range}. ` +
    `It loses ${lost.length === 0 ? 'none' : lost.length} of ${leads.length} workloads` +
    (lost.length === 0 ? '' : `: ${lost.join(', ')}`) +
    (missing.length === 0 ? '' : `. Not measured: ${missing.join(', ')}`)
  );
}

function latencyRow(latency: Measurements['latency'] | undefined): [string, string | undefined] {
  const { sangam, flinkHeap, flinkRocksdb } = latency?.engines ?? {};
  const flink = flinkHeap ?? flinkRocksdb;
  return [
    `At-least-once latency at ${figure(latency?.eventsPerSecond ?? 0)} events a second`,
    sangam &&
      flink &&
      `p50 ${figure(sangam.p50Ms)} ms, against Flink's ${figure(flink.p50Ms)}; p99 ${figure(sangam.p99Ms)} ms, against ${figure(flink.p99Ms)}`,
  ];
}

export function headline({ machine, workloads, measurements: { latency, recovery } }: Results): string {
  const interval = workloads.find(({ name }) => name === 'interval')?.eventsPerSecond.sangam;
  const [overStreams] = workloads.flatMap((workload) => speedUp(workload, 'kafkaStreams') ?? []);
  const rows = [
    ['State in memory, against Flink on heap', describe(compare(workloads, 'flinkHeap'))],
    ['State on disk, against Flink on RocksDB', describe(compare(workloads, 'flinkRocksdb', 'on disk'))],
    ['An exactly-once join from Kafka to Kafka, against Kafka Streams', overStreams && `${figure(overStreams)}×`],
    ['An interval join, file to file', interval && `${figure(interval)} events a second`],
    latencyRow(latency),
    ["From a worker's death to new output, with small state", recovery && `${figure(median(recovery.seconds))} s`],
  ];
  const figures = table(
    ['Measure', 'Sangam'],
    rows.filter(([, value]) => value !== undefined),
  );
  return figures && `These are speeds on ${machine}. The means leave out sliding windows.\n\n${figures}`;
}

/** What a steady stream costs, and an example that takes the cost at the highest rate that was measured. */
export function sizing(live: Measurements['live'] | undefined): string {
  const fastest = live?.rates.at(-1);
  if (live === undefined || fastest === undefined) return '';
  const slots = Math.ceil((HEADROOM * fastest.cores * EXAMPLE_EVENTS_PER_SECOND) / fastest.eventsPerSecond);
  const costs = table(
    ['Live events a second', 'Cores used', 'CPU seconds per million events', 'Peak resident MB'],
    live.rates.map(({ eventsPerSecond, cores, peakResidentMb }) => [
      eventsPerSecond,
      cores,
      (cores * 1e6) / eventsPerSecond,
      peakResidentMb,
    ]),
  );
  return `${costs}\n\nAt the cost in the last row, ${figure(EXAMPLE_EVENTS_PER_SECOND)} events a second come to about ${slots} slots.`;
}
