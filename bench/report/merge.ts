import { mismatch, type Results } from '../results.ts';
import { byWorkloadOrder } from '../workloads.ts';

function partsOf({ workloads, measurements, cliffs, failures }: Results): Set<string> {
  return new Set([...workloads.map(({ name }) => name), ...Object.keys({ ...measurements, ...cliffs, ...failures })]);
}

/** Each part of the newer run replaces that of the older, also when it failed. */
function mergeResults(older: Results, newer: Results): Results {
  const reason = mismatch(older, newer);
  if (reason !== undefined) {
    throw new Error(`The run does not fit the published one: ${reason}. With --fresh it replaces all of that.`);
  }
  const replaced = partsOf(newer);
  const kept = <T>(parts: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(parts).filter(([name]) => !replaced.has(name)));
  return {
    ...newer,
    workloads: [...older.workloads.filter(({ name }) => !replaced.has(name)), ...newer.workloads].sort(byWorkloadOrder),
    measurements: { ...kept(older.measurements), ...newer.measurements },
    cliffs: { ...kept(older.cliffs), ...newer.cliffs },
    failures: { ...kept(older.failures), ...newer.failures },
  };
}

/** What is to be published of some runs, the oldest first. */
export function publishable(runs: readonly Results[]): Results {
  const [flag] = runs.flatMap(({ departures }) => departures);
  if (flag !== undefined) throw new Error(`A run with ${flag} is not published, since the docs state another method.`);
  return runs.reduce(mergeResults);
}
