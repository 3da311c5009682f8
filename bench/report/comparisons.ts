import type { EngineName, WorkloadResult } from '../results.ts';
import { WORKLOADS } from '../workloads.ts';

export function ratio(value: number | undefined, base: number | undefined): number | undefined {
  if (value === undefined || base === undefined) return undefined;
  return value === base ? 1 : value / base;
}

/** Sangam's speed as a multiple of another engine's. */
export function speedUp({ eventsPerSecond }: WorkloadResult, other: EngineName): number | undefined {
  return ratio(eventsPerSecond.sangam, eventsPerSecond[other]);
}

export interface Comparison {
  readonly leads: readonly { readonly name: string; readonly times: number }[];
  /** The workloads that belong to the comparison and have no figures. */
  readonly missing: readonly string[];
}

/** Sangam beside another engine on the workloads that are for both, leaving out sliding windows. */
export function compare(results: readonly WorkloadResult[], other: EngineName, only?: 'on disk'): Comparison {
  const all = Object.entries(WORKLOADS)
    .filter(([, { engines, isSliding }]) => engines.includes(other) && !isSliding)
    .filter(([, { stateMemoryMb }]) => only === undefined || stateMemoryMb !== undefined)
    .map(([name]) => {
      const result = results.find((each) => each.name === name);
      return { name, times: result && speedUp(result, other) };
    });
  return {
    leads: all.flatMap(({ name, times }) => (times === undefined ? [] : { name, times })),
    missing: all.filter(({ times }) => times === undefined).map(({ name }) => name),
  };
}
