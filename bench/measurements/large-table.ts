import type { Context } from '../context.ts';
import { tableScenario } from '../data/accounts.ts';
import { embeddedSangam } from '../engines/sangam.ts';
import type { Measurements } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { medianRun } from './scaling.ts';

const MB = 2 ** 20;

/** A stream against a table that is far larger than memory. A run with a wrong row fails. */
export async function measureLargeTable({ setup, scale, repeats }: Context): Promise<Measurements['large-table']> {
  const { timesBudget, noteBytes } = SIZES.largeTable;
  const stateMemoryMb = scaled(SIZES.largeStateMemoryMb, scale, 1);
  const budgetMb = SIZES.parallelism * stateMemoryMb;
  const rows = Math.ceil((timesBudget * budgetMb * MB) / noteBytes);
  const run = await medianRun(embeddedSangam({ ...setup, stateMemoryMb }), tableScenario(rows, noteBytes), repeats);
  return { budgetMb, tableMb: (rows * noteBytes) / MB, rows, ...run };
}
