import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { CACHE } from './system/folders.ts';

export const DEFAULT_RESULTS_FILE = join(CACHE, 'results.json');

const engineSchema = z.enum(['sangam', 'flinkRocksdb', 'flinkHeap', 'plainLoop', 'kafkaStreams']);
export type EngineName = z.infer<typeof engineSchema>;
export const ENGINES = engineSchema.options;

export const ENGINE_LABELS: Record<EngineName, string> = {
  sangam: 'Sangam',
  flinkRocksdb: 'Flink on RocksDB',
  flinkHeap: 'Flink on heap',
  plainLoop: 'Plain loop',
  kafkaStreams: 'Kafka Streams',
};

const number = z.number();
const byEngine = <T extends z.ZodType>(value: T) => z.partialRecord(engineSchema, value);

const runSchema = z.object({ seconds: number, startUpSeconds: number, cpuSeconds: number, peakResidentMb: number });

/** The figures beside `runs` are medians over them. `events` and `rows` are of the whole input. */
const workloadSchema = z.object({
  name: z.string(),
  events: number,
  rows: number,
  eventsPerSecond: byEngine(number),
  cpuSecondsPerMillionEvents: byEngine(number),
  peakResidentMb: byEngine(number),
  /** A slow engine's runs have fewer events. */
  runs: byEngine(z.array(runSchema.extend({ events: number.optional() }))),
});

const liveSchema = z.object({
  p50Ms: number,
  p99Ms: number,
  firstResultSeconds: number,
  peakResidentMb: number,
  idleCpuPercent: number,
});

const measurementsSchema = z.object({
  latency: z.object({ eventsPerSecond: number, engines: byEngine(liveSchema) }),
  live: z.object({ rates: z.array(z.object({ eventsPerSecond: number, cores: number, peakResidentMb: number })) }),
  'small-run': z.object({ events: number, seconds: number }),
  scaling: z.object({ events: number, once: runSchema, tenfold: runSchema }),
  'hot-keys': z.object({ events: number, cases: z.array(runSchema.extend({ keys: number, recordsPerKey: number })) }),
  'beyond-memory': z.object({
    budgetMb: number,
    stateMb: number,
    peakProcessMb: number,
    changedMb: number,
    checkpointMb: number,
    restoreSeconds: number,
  }),
  'large-table': runSchema.extend({ budgetMb: number, tableMb: number, rows: number }),
  disk: z.object({
    seconds: number,
    writtenMb: number,
    /** The peak in each third of the run. */
    workersMb: z.array(number),
    storageMb: z.array(number),
  }),
  recovery: z.object({ seconds: z.array(number) }),
  deploy: z.object({ seconds: z.array(number) }),
  takeover: z.object({ afterKillSeconds: z.array(number), afterFreezeSeconds: z.array(number) }),
  databases: z.object({
    rows: number,
    cases: z.array(
      z.object({ database: z.string(), mode: z.string(), rowsPerSecond: number, loopRowsPerSecond: number }),
    ),
  }),
});

const resultsSchema = z.object({
  version: z.literal(1),
  date: z.string(),
  machine: z.string(),
  software: z.string(),
  scale: number,
  checkpointIntervalMs: number,
  /** The flags that make these figures differ from those of the stated method, such as `--profile`. */
  departures: z.array(z.string()).default([]),
  workloads: z.array(workloadSchema),
  measurements: measurementsSchema.partial(),
  /** By the name of the cliff, in its own unit. */
  cliffs: z.record(z.string(), z.object({ easy: number, hard: number })).default({}),
  /** Why a part has no figures. */
  failures: z.record(z.string(), z.string()),
});

export type CliffResult = Results['cliffs'][string];
export type Run = z.infer<typeof runSchema>;
export type LiveResult = z.infer<typeof liveSchema>;
export type WorkloadResult = z.infer<typeof workloadSchema>;
export type Measurements = z.infer<typeof measurementsSchema>;
export type Results = z.infer<typeof resultsSchema>;

export function readResults(file: string): Results {
  return resultsSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
}

export function writeResults(file: string, results: Results): void {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(5)) : value;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.draft`, `${JSON.stringify(resultsSchema.parse(results), rounded, 2)}\n`);
  renameSync(`${file}.draft`, file);
}

/** Says how two runs differ if their figures cannot stand side by side. */
export function mismatch(kept: Results, fresh: Results): string | undefined {
  const settings = ['machine', 'software', 'scale', 'checkpointIntervalMs'] as const;
  const setting = settings.find((name) => kept[name] !== fresh[name]);
  return setting && `its ${setting} is ${kept[setting]}, and the new run's is ${fresh[setting]}`;
}

/** The events a second of each of an engine's runs. */
export function speeds({ runs, events }: WorkloadResult, engine: EngineName): number[] {
  return (runs[engine] ?? []).map((run) => (run.events ?? events) / run.seconds);
}
