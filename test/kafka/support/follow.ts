import type { SourceDescription } from '@sangam/api';
import { builtInConnectors, type SourceBatch, type Split } from '@sangam/connectors';
import { onTestFinished } from 'vitest';
import { driverContext, type Reading, takeBatch } from '../../../packages/connectors/test-support/drivers.ts';

/** Reads an unbounded source in the background, as a task would, until the test ends. */
export async function follow(source: SourceDescription, restored?: Split[]) {
  const { context, warnings } = driverContext();
  const driver = await builtInConnectors.source(source, context);
  onTestFinished(() => driver.close());
  const reading: Reading = { records: [], bad: [], steps: [], warnings };
  const splits: Split[] = [];
  /** The latest batch of each split. */
  const latest: Record<string, SourceBatch> = {};
  const batches: SourceBatch[] = [];
  const errors: unknown[] = [];

  const read = async (split: Split) => {
    const reader = driver.open(split);
    for (let batch = await reader.next(); batch !== null; batch = await reader.next()) {
      takeBatch(source, split.id, batch, reading);
      latest[split.id] = batch;
      batches.push(batch);
    }
  };
  const add = (found: Split[]) => {
    splits.push(...found);
    for (const split of found) read(split).catch((error) => errors.push(error));
    return found;
  };
  add(restored ?? (await driver.discover('first-start', [])));
  return {
    ...reading,
    driver,
    latest,
    batches,
    errors,
    discover: async () => add(await driver.discover('running', splits)),
    isCaughtUp: () => splits.every(({ id }) => latest[id]?.caughtUp),
  };
}

export const range = (count: number, first = 0) => Array.from({ length: count }, (_, index) => first + index);
export const sorted = (values: unknown[]) => values.map(Number).sort((a, b) => a - b);
