import { figure, geometricMean, median } from '../../tools/statistics.ts';
import type { EngineName, Measurements, Results, WorkloadResult } from '../results.ts';
import { WORKLOADS } from '../workloads.ts';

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

function ratio(value: number | undefined, base: number | undefined): number | undefined {
  if (value === undefined || base === undefined) return undefined;
  return value === base ? 1 : value / base;
}

/** Sangam's speed as a multiple of another engine's. */
export function speedUp({ eventsPerSecond }: WorkloadResult, other: EngineName): number | undefined {
  return ratio(eventsPerSecond.sangam, eventsPerSecond[other]);
}

function throughputVerdicts(workloads: readonly WorkloadResult[]): Verdict[] {
  function over(other: EngineName, combine: (ratios: number[]) => number): Reading {
    const ratios = workloads.flatMap((workload) => speedUp(workload, other) ?? []);
    const possible = Object.values(WORKLOADS).filter(({ engines }) => engines.includes(other));
    return ratios.length === 0 ? undefined : { value: combine(ratios), isPartial: ratios.length < possible.length };
  }
  const lowest = (ratios: number[]): number => Math.min(...ratios);
  return [
    judge('At least 3× Flink on RocksDB, geometric mean', over('flinkRocksdb', geometricMean), '×', (x) => x >= 3),
    judge('No workload under 1.5× Flink on RocksDB', over('flinkRocksdb', lowest), '×', (x) => x >= 1.5),
    judge('At least level with Flink on heap, geometric mean', over('flinkHeap', geometricMean), '×', (x) => x >= 1),
    judge('At least 0.6× the plain loop', over('plainLoop', lowest), '×', (x) => x >= 0.6),
  ];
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

function databaseVerdicts({ databases }: Partial<Measurements>): Verdict[] {
  const lowest = databases && Math.min(...databases.cases.map((each) => each.rowsPerSecond / each.loopRowsPerSecond));
  return [judge('Database sinks at least 0.7× a batched insert loop', lowest, '×', (x) => x >= 0.7)];
}

export function verdicts({ workloads, measurements }: Results): Verdict[] {
  const others = [liveVerdicts, scalingVerdicts, stateVerdicts, databaseVerdicts].flatMap((verdictsOn) =>
    verdictsOn(measurements),
  );
  return [...throughputVerdicts(workloads), ...others];
}
