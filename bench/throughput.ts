import { figure, median } from '../tools/statistics.ts';
import type { Context } from './context.ts';
import { type Input, prepareInput } from './data/input.ts';
import type { Engine } from './engines/engine.ts';
import { startCluster, startEmbedded } from './engines/start.ts';
import { checkedRun, FILES, type Medium, paramsFor, Topics } from './media.ts';
import { ENGINE_LABELS, type EngineName, type Run, type WorkloadResult } from './results.ts';
import { SIZES, scaled } from './sizes.ts';
import { WORKLOADS, type WorkloadName } from './workloads.ts';

const SEVERAL_CHECKPOINTS = 3;

export function describeRun({ seconds, startUpSeconds, cpuSeconds, peakResidentMb }: Run, events: number): string {
  const cost = `${figure((cpuSeconds * 1e6) / events)} CPU s per million, ${figure(peakResidentMb)} MB`;
  return `${figure(events / seconds)} events/s, ${cost}; ${figure(seconds)} s after ${figure(startUpSeconds)} s to start`;
}

/** Runs the chosen engines in turn on one workload. Gives nothing if it is for none of them. */
export async function measureWorkload(name: WorkloadName, context: Context): Promise<WorkloadResult | undefined> {
  const { scenario, engines, stateMemoryMb, onKafka, alignsFlink } = WORKLOADS[name];
  const chosen = engines.filter((engine) => context.engines.includes(engine));
  if (chosen.length === 0) return undefined;
  const events = scaled(SIZES.events[name], context.scale);
  const input = prepareInput(scenario(events));
  const setup = { ...context.setup, stateMemoryMb, alignsFlink };

  async function runAll(medium: Medium): Promise<Entrant[]> {
    const entrants: Entrant[] = [];
    for (const name of chosen) {
      const engine = await (onKafka ? startCluster(name, 'throughput', setup) : startEmbedded(name, setup));
      if (name.startsWith('flink')) {
        const seconds = SIZES.warmUpSeconds * Math.min(1, context.scale);
        await warmUp(engine, medium, prepareInput(scenario(scaled(events, 0.1))), seconds);
      }
      entrants.push({ name, engine, runs: [] });
    }
    for (let round = 0; round < context.repeats; round++) {
      for (const entrant of entrants) {
        const run = await runEntrant(entrant, medium, input);
        entrant.runs.push(run);
        const isShort = run.seconds * 1000 < SEVERAL_CHECKPOINTS * setup.checkpointIntervalMs;
        const note = isShort && entrant.name !== 'plainLoop' ? ` (under ${SEVERAL_CHECKPOINTS} checkpoints)` : '';
        console.log(`  ${ENGINE_LABELS[entrant.name].padEnd(17)}${describeRun(run, input.events)}${note}`);
      }
    }
    return entrants;
  }

  console.log(`  ${figure(input.events)} events in, ${figure(input.expected.rows)} rows out`);
  return summarize(name, input, await (onKafka ? Topics.with(runAll) : runAll(FILES)));
}

interface Entrant {
  readonly name: EngineName;
  readonly engine: Engine;
  readonly runs: Run[];
}

async function warmUp(engine: Engine, medium: Medium, input: Input, seconds: number): Promise<void> {
  for (let spent = 0; spent < seconds; ) {
    spent += (await engine.run(input.job, await paramsFor(medium, input), input.directory)).seconds;
  }
}

async function runEntrant({ name, engine }: Entrant, medium: Medium, input: Input): Promise<Run> {
  try {
    return await checkedRun(engine, medium, input);
  } catch (error) {
    throw new Error(`${ENGINE_LABELS[name]}: ${error instanceof Error ? error.message : error}`);
  }
}

function summarize(name: string, { events, expected }: Input, entrants: readonly Entrant[]): WorkloadResult {
  const medians = (of: (run: Run) => number) =>
    Object.fromEntries(entrants.map((entrant) => [entrant.name, median(entrant.runs.map(of))]));
  return {
    name,
    events,
    rows: expected.rows,
    eventsPerSecond: medians((run) => Math.round(events / run.seconds)),
    cpuSecondsPerMillionEvents: medians((run) => (run.cpuSeconds * 1e6) / events),
    peakResidentMb: medians((run) => run.peakResidentMb),
    runs: Object.fromEntries(entrants.map((entrant) => [entrant.name, entrant.runs])),
  };
}
