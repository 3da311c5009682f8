// Cliffs in the CPU time of `sangam run` with one slot, from files to checked files.
import { mapStateScenario, slidingAggregateScenario } from '../data/purchases.ts';
import { sparseScenario } from '../data/rich-orders.ts';
import type { Scenario } from '../data/scenario.ts';
import { keptSessionsScenario, timersScenario } from '../data/ticks.ts';
import { sessionScenario } from '../data/visits.ts';
import { embeddedSangam } from '../engines/sangam.ts';
import { medianRun } from '../measurements/scaling.ts';
import { SIZES, scaled } from '../sizes.ts';
import { nestedOrders, paidOrders, SPAN_MS } from '../workloads.ts';
import type { Cliff } from './cliff.ts';

interface Case {
  readonly label: string;
  scenario(events: number): Scenario;
  readonly stateMemoryMb?: number;
}

function cpuCliff(times: number, hard: Case, easy: Case, fullEvents = SIZES.cliffs.events): Cliff {
  return {
    hard: hard.label,
    easy: easy.label,
    unit: 'CPU s per million',
    limit: { times },
    async measure({ setup, scale, repeats }) {
      const events = scaled(fullEvents, scale);
      const costOf = async ({ scenario, stateMemoryMb }: Case): Promise<number> => {
        const engine = embeddedSangam({ ...setup, stateMemoryMb }, 1);
        const { cpuSeconds } = await medianRun(engine, scenario(events), Math.min(repeats, SIZES.cliffs.repeats));
        return (cpuSeconds * 1e6) / events;
      };
      return { easy: await costOf(easy), hard: await costOf(hard) };
    },
  };
}

const fullMaps = (events: number): Scenario =>
  mapStateScenario({ events, accounts: Math.ceil((5000 * events) / SIZES.cliffs.events), products: 500 }, true);
const openSessions = (events: number): Scenario => sessionScenario(events, 5000, 'staying');
const flat: Case = { label: 'Flat records', scenario: paidOrders };

const minutes = (slideMs: number) => (events: number) =>
  slidingAggregateScenario({ events, accounts: 1000 }, 60_000, slideMs);

function inSmallFiles(events: number): Scenario {
  const { dataset, ...rest } = paidOrders(events);
  return { ...rest, dataset: { ...dataset, name: `${dataset.name}-in-small-files`, files: Math.ceil(events / 40) } };
}

export const FILE_CLIFFS = {
  'large-maps': cpuCliff(
    5,
    { label: '5,000 keys with 500 map entries each, setting one entry, default memory', scenario: fullMaps },
    { label: '2 GB of memory', scenario: fullMaps, stateMemoryMb: 2048 },
  ),
  'open-sessions': cpuCliff(
    5,
    { label: '3,000 open sessions, 14 MB under a 4 MB budget', scenario: openSessions, stateMemoryMb: 4 },
    { label: 'Default memory', scenario: openSessions },
  ),
  'kept-sessions': cpuCliff(
    2,
    {
      label: 'Sessions with `allowedLateness`, 20,000 kept for a key',
      scenario: (events) => keptSessionsScenario(events, 2, 40_000),
    },
    { label: '20 for a key', scenario: (events) => keptSessionsScenario(events, 2000, 40_000) },
    SIZES.cliffs.events / 2,
  ),
  'many-timers': cpuCliff(
    1.5,
    { label: '100,000 timers on one key', scenario: (events) => timersScenario(events, 1, 100_000) },
    { label: '100 on a key', scenario: (events) => timersScenario(events, 1000, 100_000) },
  ),
  'many-slides': cpuCliff(
    3,
    { label: 'A count and a sum over a minute in 60 slides', scenario: minutes(1000) },
    { label: 'A tumbling minute', scenario: minutes(60_000) },
    3 * SIZES.cliffs.events,
  ),
  'optional-fields': cpuCliff(
    2.5,
    { label: 'Records with 11 optional fields', scenario: (events) => sparseScenario({ events, spanMs: SPAN_MS }) },
    flat,
  ),
  'nested-records': cpuCliff(
    3.5,
    { label: 'Nested records with arrays, floats, non-ASCII text and ISO times', scenario: nestedOrders },
    flat,
  ),
  'many-files': cpuCliff(
    10,
    { label: '200,000 events in 10,000 files', scenario: inSmallFiles },
    { label: 'In 4 files', scenario: paidOrders },
    200_000,
  ),
};
