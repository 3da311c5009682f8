// How the time of `sangam run` follows the size and the keys of its input.

import { median } from '../../tools/statistics.ts';
import type { Context } from '../context.ts';
import { prepareInput } from '../data/input.ts';
import { fewKeysScenario } from '../data/orders.ts';
import type { Scenario } from '../data/scenario.ts';
import type { Engine } from '../engines/engine.ts';
import { embeddedSangam, jobFile, paramArguments, sangam } from '../engines/sangam.ts';
import { checkedRun, FILES } from '../media.ts';
import type { Measurements, Run } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { meter } from '../system/meter.ts';
import { describeRun } from '../throughput.ts';
import { paidOrders } from '../workloads.ts';

/** Each figure's median over the repeats. */
export async function medianRun(engine: Engine, scenario: Scenario, repeats: number): Promise<Run> {
  const input = prepareInput(scenario);
  const runs: Run[] = [];
  while (runs.length < repeats) {
    const run = await checkedRun(engine, FILES, input);
    console.log(`  ${scenario.dataset.name}: ${describeRun(run, input.events)}`);
    runs.push(run);
  }
  const of = (name: keyof Run): number => median(runs.map((run) => run[name]));
  return {
    seconds: of('seconds'),
    startUpSeconds: of('startUpSeconds'),
    cpuSeconds: of('cpuSeconds'),
    peakResidentMb: of('peakResidentMb'),
  };
}

/** The whole command, with no flag but the job's parameters. */
export async function measureSmallRun(): Promise<Measurements['small-run']> {
  const { events, repeats } = SIZES.smallRun;
  const asTyped: Engine = {
    run(job, params) {
      const command = sangam(['run', jobFile(job), ...paramArguments(params)]);
      return meter(
        () => [command.pid],
        () => command.output(),
      );
    },
  };
  return { events, seconds: (await medianRun(asTyped, paidOrders(events), repeats)).seconds };
}

export async function measureScaling({ setup, scale, repeats }: Context): Promise<Measurements['scaling']> {
  const events = scaled(SIZES.scaling.events, scale);
  const engine = embeddedSangam(setup);
  const once = await medianRun(engine, paidOrders(events), repeats);
  return { events, once, tenfold: await medianRun(engine, paidOrders(10 * events), repeats) };
}

export async function measureHotKeys({ setup, scale, repeats }: Context): Promise<Measurements['hot-keys']> {
  const events = scaled(SIZES.hotKeys.events, scale);
  const held = 10 * Math.min(3000, Math.floor(events / 100));
  const cases = [];
  for (const keys of [held, 10, 1]) {
    const run = await medianRun(embeddedSangam(setup), fewKeysScenario(events, held, keys), repeats);
    cases.push({ keys, recordsPerKey: held / keys, ...run });
  }
  return { events, cases };
}
