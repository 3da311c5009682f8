import { figure, geometricMean, median } from '../../tools/statistics.ts';
import type { Cliff } from '../cliffs/cliff.ts';
import type { CliffResult, Measurements, Results, WorkloadResult } from '../results.ts';
import { type Comparison, compare, ratio } from './comparisons.ts';

export interface Verdict {
  readonly target: string;
  readonly measured: string;
  /** A target over all the workloads is `incomplete` when only some were run. */
  readonly outcome: 'met' | 'missed' | 'incomplete' | 'not measured';
}

/** How much more memory, CPU or disk still counts as the same. */
const SAME = 1.25;

type Reading = { value: number; isPartial?: boolean } | number | undefined;

function judge(target: string, reading: Reading, unit: string, isMet: (value: number) => boolean): Verdict {
  if (reading === undefined) return { target, measured: '', outcome: 'not measured' };
  const { value, isPartial = false } = typeof reading === 'number' ? { value: reading } : reading;
  const outcome = isMet(value) ? 'met' : 'missed';
  return { target, measured: `${figure(value)}${unit}`, outcome: isPartial ? 'incomplete' : outcome };
}

function throughputVerdicts(workloads: readonly WorkloadResult[]): Verdict[] {
  function atLeast(
    least: number,
    target: string,
    combine: (ratios: number[]) => number,
    { leads, missing }: Comparison,
  ): Verdict {
    const value = combine(leads.map(({ times }) => times));
    return judge(
      target,
      leads.length === 0 ? undefined : { value, isPartial: missing.length > 0 },
      '×',
      (x) => x >= least,
    );
  }
  const lowest = (ratios: number[]): number => Math.min(...ratios);
  const [heap, rocksdb] = [compare(workloads, 'flinkHeap'), compare(workloads, 'flinkRocksdb')];
  const onDisk = compare(workloads, 'flinkRocksdb', 'on disk');
  return [
    atLeast(1.3, 'At least 1.3× Flink on heap, geometric mean', geometricMean, heap),
    atLeast(0.7, 'No workload under 0.7× Flink on heap', lowest, heap),
    atLeast(4, 'At least 4× Flink on RocksDB, geometric mean', geometricMean, rocksdb),
    atLeast(3, 'At least 3× where both have state on disk, geometric mean', geometricMean, onDisk),
    atLeast(1.5, 'No workload under 1.5× Flink on RocksDB', lowest, rocksdb),
    atLeast(1, 'Ahead of Kafka Streams', lowest, compare(workloads, 'kafkaStreams')),
    atLeast(0.6, 'At least 0.6× the plain loop', lowest, compare(workloads, 'plainLoop')),
  ];
}

export function cliffVerdict({ limit, unit }: Cliff, { easy, hard }: CliffResult): Verdict {
  return 'times' in limit
    ? judge(`At most ${limit.times}×`, hard / easy, '×', (x) => x <= limit.times)
    : judge(`At most ${limit.atMost} ${unit}`, hard, ` ${unit}`, (x) => x <= limit.atMost);
}

function liveVerdicts({ latency, 'small-run': smallRun }: Partial<Measurements>): Verdict[] {
  const ours = latency?.engines.sangam;
  const flink = latency?.engines.flinkHeap ?? latency?.engines.flinkRocksdb;
  const memory = ratio(ours?.peakResidentMb, flink?.peakResidentMb);
  return [
    judge("p99 latency no worse than Flink's", ratio(ours?.p99Ms, flink?.p99Ms), '×', (x) => x <= 1),
    judge("Under half of Flink's memory at small state", memory, '×', (x) => x < 0.5),
    judge('A small `sangam run` in under 1.5 s', smallRun?.seconds, ' s', (x) => x < 1.5),
    judge('An idle cluster under 2% of a core', ours?.idleCpuPercent, '%', (x) => x < 2),
  ];
}

function scalingVerdicts({ scaling, 'hot-keys': hotKeys }: Partial<Measurements>): Verdict[] {
  const time = ratio(scaling?.tenfold.seconds, scaling?.once.seconds);
  const memory = ratio(scaling?.tenfold.peakResidentMb, scaling?.once.peakResidentMb);
  const [spread, ...hot] = hotKeys?.cases.map(({ cpuSeconds }) => cpuSeconds) ?? [];
  return [
    judge('Ten times the input in at most 12× the time', time, '×', (x) => x <= 12),
    judge(`Ten times the input in the same memory (${SAME}×)`, memory, '×', (x) => x <= SAME),
    judge(`Hot keys take no more CPU (${SAME}×)`, ratio(Math.max(...hot), spread), '×', (x) => x <= SAME),
  ];
}

function stateVerdicts({ 'beyond-memory': large, disk, recovery, takeover }: Partial<Measurements>): Verdict[] {
  const diskMb = (third: number) => disk && (disk.workersMb[third] ?? 0) + (disk.storageMb[third] ?? 0);
  const checkpoint = ratio(large?.checkpointMb, large?.changedMb);
  return [
    judge('No process over 600 MB with state 20× its budget', large?.peakProcessMb, ' MB', (x) => x <= 600),
    judge('A checkpoint writes at most 2× what changed', checkpoint, '×', (x) => x <= 2),
    judge(`Disk use levels off (last third ${SAME}× the middle)`, ratio(diskMb(2), diskMb(1)), '×', (x) => x <= SAME),
    judge("Output within 3 s of a worker's death", recovery && median(recovery.seconds), ' s', (x) => x <= 3),
    judge(
      "Output within 15 s of a job manager's death or freeze",
      takeover && Math.max(...takeover.afterKillSeconds, ...takeover.afterFreezeSeconds),
      ' s',
      (x) => x <= 15,
    ),
  ];
}

/** It has figures only if every row was right. */
function tableVerdicts({ 'large-table': large }: Partial<Measurements>): Verdict[] {
  const times = ratio(large?.tableMb, large?.budgetMb);
  return [judge('A table ten times the memory budget joins correctly', times, '×', (x) => x >= 10)];
}

function databaseVerdicts({ databases }: Partial<Measurements>): Verdict[] {
  const lowest = databases && Math.min(...databases.cases.map((each) => each.rowsPerSecond / each.loopRowsPerSecond));
  return [judge('Database sinks at least 0.7× a batched insert loop', lowest, '×', (x) => x >= 0.7)];
}

export function verdicts({ workloads, measurements }: Results): Verdict[] {
  const others = [liveVerdicts, scalingVerdicts, stateVerdicts, tableVerdicts, databaseVerdicts].flatMap((verdictsOn) =>
    verdictsOn(measurements),
  );
  return [...throughputVerdicts(workloads), ...others];
}
