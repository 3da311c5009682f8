// `npm run bench`. docs/reference/performance.md has the method.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { build } from '../tools/build/index.ts';
import { flinkJavaArguments, flinkVersion } from '../tools/flink/peer.ts';
import { kafkaStreamsJavaArguments, kafkaStreamsVersion } from '../tools/kafka-streams/peer.ts';
import { figure } from '../tools/statistics.ts';
import { CLIFFS, type CliffName } from './cliffs/index.ts';
import type { Context } from './context.ts';
import { MEASUREMENTS } from './measurements/index.ts';
import { parseOptions } from './options.ts';
import { sections } from './report/tables.ts';
import { type Measurements, mismatch, type Results, readResults, writeResults } from './results.ts';
import { CACHE, clearWork, remove } from './system/folders.ts';
import { summarizeProfiles } from './system/profiles.ts';
import { killPrograms } from './system/program.ts';
import { measureWorkload, prepareWorkload } from './throughput.ts';
import { byWorkloadOrder, WORKLOADS, type WorkloadName } from './workloads.ts';

const options = parseOptions();

function refuse(reason: string): never {
  console.error(reason);
  process.exit(2);
}

function startingResults(): Results {
  const java = /version "(.+?)"/.exec(spawnSync('java', ['-version'], { encoding: 'utf8' }).stderr ?? '')?.[1];
  const fresh: Results = {
    version: 1,
    date: new Date().toISOString().slice(0, 10),
    machine: `${availableParallelism()} cores of ${cpus()[0]?.model} and ${Math.round(totalmem() / 2 ** 30)} GB`,
    software: `Node ${process.versions.node}${java ? `, Flink ${flinkVersion()}, Kafka Streams ${kafkaStreamsVersion()}, Java ${java}` : ''}`,
    scale: options.scale,
    checkpointIntervalMs: options.checkpointMs,
    departures: [
      ...(options.scale === 1 ? [] : ['--scale']),
      ...(options.profile ? ['--profile'] : []),
      ...(Object.keys(options.flinkOption).length === 0 ? [] : ['--flink-option']),
    ],
    workloads: [],
    measurements: {},
    cliffs: {},
    failures: {},
  };
  if (!options.update || !existsSync(options.json)) return fresh;
  const kept = readResults(options.json);
  const reason = mismatch(kept, fresh);
  if (reason !== undefined) refuse(`Cannot update ${options.json}: ${reason}.`);
  return { ...kept, date: fresh.date, departures: [...new Set([...kept.departures, ...fresh.departures])] };
}

const results = startingResults();

/** A part that fails is recorded as failed, and the others still run. */
async function runPart(name: string, measure: (context: Context) => Promise<void>): Promise<void> {
  console.log(`\n${name}`);
  const startedAtMs = performance.now();
  const profileDirectory = options.profile && join(CACHE, 'profiles', name);
  if (profileDirectory) {
    remove(profileDirectory);
    mkdirSync(profileDirectory, { recursive: true });
  }
  const setup = { checkpointIntervalMs: options.checkpointMs, flinkOptions: options.flinkOption, profileDirectory };
  delete results.failures[name];
  try {
    await measure({ ...options, setup });
  } catch (error) {
    results.failures[name] = error instanceof Error ? error.message : String(error);
    console.log(`  FAILED: ${results.failures[name]}`);
    process.exitCode = 1;
  }
  await killPrograms();
  clearWork();
  writeResults(options.json, results);
  if (profileDirectory) console.log(summarizeProfiles(profileDirectory));
  console.log(`  This part took ${figure((performance.now() - startedAtMs) / 1000)} s.`);
}

async function recordWorkload(name: WorkloadName, context: Context): Promise<void> {
  results.workloads = results.workloads.filter((workload) => workload.name !== name);
  const result = await measureWorkload(name, context);
  if (result !== undefined) results.workloads.push(result);
  results.workloads.sort(byWorkloadOrder);
}

async function recordMeasurement<Name extends keyof Measurements>(name: Name, context: Context): Promise<void> {
  delete results.measurements[name];
  results.measurements[name] = await MEASUREMENTS[name](context);
  show({ measurements: { [name]: results.measurements[name] } });
}

async function recordCliff(name: CliffName, context: Context): Promise<void> {
  delete results.cliffs[name];
  results.cliffs[name] = await CLIFFS[name].measure(context);
  show({ cliffs: { [name]: results.cliffs[name] } });
}

function show(part: Partial<Results>): void {
  const { setting, targets, ...tables } = sections({
    ...results,
    workloads: [],
    measurements: {},
    cliffs: {},
    ...part,
  });
  console.log(Object.values(tables).filter(Boolean).join('\n\n'));
}

function chosenFrom<Name extends string>(parts: Record<Name, unknown>): Name[] {
  return [...new Set(options.only)].filter((name): name is Name => name in parts);
}

if (process.platform !== 'linux') refuse('The benchmark reads CPU time and memory from /proc, so it needs Linux.');
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(130));
process.once('exit', () => {
  void killPrograms();
  clearWork();
});

if (options.prepare) {
  for (const name of chosenFrom(WORKLOADS)) prepareWorkload(name, options.scale);
  if (options.engines.some((name) => name.startsWith('flink'))) await flinkJavaArguments();
  if (options.engines.includes('kafkaStreams')) await kafkaStreamsJavaArguments();
  process.exit(0);
}

if (options.engines.includes('sangam')) await build();
for (const name of chosenFrom(WORKLOADS)) await runPart(name, (context) => recordWorkload(name, context));
for (const name of chosenFrom(MEASUREMENTS)) {
  if (name !== 'latency' && !options.engines.includes('sangam')) continue;
  await runPart(name, (context) => recordMeasurement(name, context));
}
for (const name of options.engines.includes('sangam') ? chosenFrom(CLIFFS) : []) {
  await runPart(name, (context) => recordCliff(name, context));
}
console.log(`\n${Object.values(sections(results)).filter(Boolean).join('\n\n')}`);
console.log(`\nThe run took ${figure(process.uptime() / 60)} minutes. Its results are in ${options.json}`);
