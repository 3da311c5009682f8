import { figure, median } from '../tools/statistics.ts';
import type { Context } from './context.ts';
import { type Input, prepareInput } from './data/input.ts';
import type { Engine } from './engines/engine.ts';
import { startEmbedded, startOnKafka } from './engines/start.ts';
import { checkedRun, FILES, type Medium, paramsFor, Topics } from './media.ts';
import { ENGINE_LABELS, type EngineName, type Run, type WorkloadResult } from './results.ts';
import { SIZES, scaled } from './sizes.ts';
import { WORKLOADS, type WorkloadName } from './workloads.ts';

/** A run that beats all earlier ones by this much shows that the JVM was not warm yet. */
const STILL_WARMING = 1.05;
/** The part of its input on which a JVM warms up for a file workload. */
const WARM_UP_SHARE = 0.1;

const isOnJvm = (engine: EngineName): boolean => engine !== 'sangam' && engine !== 'plainLoop';

export function describeRun({ seconds, startUpSeconds, cpuSeconds, peakResidentMb }: Run, events: number): string {
  const cost = `${figure((cpuSeconds * 1e6) / events)} CPU s per million, ${figure(peakResidentMb)} MB`;
  return `${figure(events / seconds)} events/s, ${cost}; ${figure(seconds)} s after ${figure(startUpSeconds)} s to start`;
}

function inputFor(name: WorkloadName, share: number, scale: number): Input {
  return prepareInput(WORKLOADS[name].scenario(scaled(SIZES.events[name] * share, scale)));
}

/** Generates every input that `measureWorkload` may ask for. */
export function prepareWorkload(name: WorkloadName, scale: number): void {
  const { engines, shares, onKafka } = WORKLOADS[name];
  for (const engine of engines) {
    const share = shares?.[engine] ?? 1;
    inputFor(name, share, scale);
    if (isOnJvm(engine) && !onKafka) inputFor(name, share * WARM_UP_SHARE, scale);
  }
}

/** Runs the chosen engines in turn on one workload. Gives nothing if it is for none of them. */
export async function measureWorkload(name: WorkloadName, context: Context): Promise<WorkloadResult | undefined> {
  const { engines, shares, stateMemoryMb, onKafka, alignsFlink } = WORKLOADS[name];
  const chosen = engines.filter((engine) => context.engines.includes(engine));
  if (chosen.length === 0) return undefined;
  const inputOf = (share: number): Input => inputFor(name, share, context.scale);
  const whole = inputOf(1);
  const setup = { ...context.setup, stateMemoryMb, alignsFlink };
  const fileWarmUp = { least: SIZES.warmUpSeconds, most: SIZES.warmUpSeconds };

  async function runAll(medium: Medium): Promise<Entrant[]> {
    const entrants: Entrant[] = [];
    for (const name of chosen) {
      const share = shares?.[name] ?? 1;
      const engine = await (onKafka ? startOnKafka(name, setup) : startEmbedded(name, setup));
      const entrant = { name, engine, input: inputOf(share), runs: [] };
      entrants.push(entrant);
      if (!isOnJvm(name)) continue;
      if (onKafka) await warmUp(entrant, medium, SIZES.kafkaWarmUpSeconds, context.scale);
      else await warmUp({ ...entrant, input: inputOf(share * WARM_UP_SHARE) }, medium, fileWarmUp, context.scale);
    }
    for (let round = 0; round < context.repeats; round++) {
      for (const entrant of entrants) {
        const run = await runEntrant(entrant, medium);
        entrant.runs.push({ ...run, events: entrant.input.events });
        console.log(`  ${ENGINE_LABELS[entrant.name].padEnd(17)}${describeRun(run, entrant.input.events)}`);
      }
    }
    return entrants;
  }

  console.log(`  ${figure(whole.events)} events in, ${figure(whole.expected.rows)} rows out`);
  return summarize(name, whole, await (onKafka ? Topics.with(runAll) : runAll(FILES)));
}

interface Entrant {
  readonly name: EngineName;
  readonly engine: Engine;
  readonly input: Input;
  readonly runs: (Run & { events: number })[];
}

async function warmUp(
  { name, engine, input }: Entrant,
  medium: Medium,
  seconds: { least: number; most: number },
  scale: number,
): Promise<void> {
  const times: number[] = [];
  let isWarming = true;
  for (let spent = 0; spent < (isWarming ? seconds.most : seconds.least) * Math.min(1, scale); ) {
    const run = await engine.run(input.job, await paramsFor(medium, input), input.directory);
    isWarming = run.seconds * STILL_WARMING < Math.min(...times);
    times.push(run.seconds);
    spent += run.seconds;
  }
  const speeds = times.map((time) => figure(input.events / time / 1000)).join(', ');
  console.log(`  ${ENGINE_LABELS[name].padEnd(17)}warmed up at ${speeds} thousand events/s`);
}

async function runEntrant({ name, engine, input }: Entrant, medium: Medium): Promise<Run> {
  try {
    return await checkedRun(engine, medium, input);
  } catch (error) {
    throw new Error(`${ENGINE_LABELS[name]}: ${error instanceof Error ? error.message : error}`);
  }
}

function summarize(name: string, { events, expected }: Input, entrants: readonly Entrant[]): WorkloadResult {
  const medians = (of: (run: Entrant['runs'][number]) => number) =>
    Object.fromEntries(entrants.map((entrant) => [entrant.name, median(entrant.runs.map(of))]));
  return {
    name,
    events,
    rows: expected.rows,
    eventsPerSecond: medians((run) => Math.round(run.events / run.seconds)),
    cpuSecondsPerMillionEvents: medians((run) => (run.cpuSeconds * 1e6) / run.events),
    peakResidentMb: medians((run) => run.peakResidentMb),
    runs: Object.fromEntries(entrants.map((entrant) => [entrant.name, entrant.runs])),
  };
}
