import type { SourceDescription } from '@sangam/api';
import { systemClock } from '@sangam/base';
import { builtInConnectors, type DriverContext, type SourceBatch, type Split } from '@sangam/connectors';
import { onTestFinished } from 'vitest';
import { driverContext, type Reading, takeBatch } from '../../../packages/connectors/test-support/drivers.ts';

/** Reads an unbounded source in the background, as a task would, until the test ends. */
export async function follow(source: SourceDescription, restored?: Split[], overrides: Partial<DriverContext> = {}) {
  const { context, warnings } = driverContext(overrides);
  const driver = await builtInConnectors.source(source, context);
  onTestFinished(() => driver.close());
  const reading: Reading = { records: [], bad: [], steps: [], warnings };
  const splits: Split[] = [];
  /** The latest batch of each split. */
  const latest: Record<string, SourceBatch> = {};
  const batches: SourceBatch[] = [];
  const ended: string[] = [];
  const errors: unknown[] = [];

  const read = async (split: Split) => {
    const reader = driver.open(split);
    for (let batch = await reader.next(); batch !== null; batch = await reader.next()) {
      takeBatch(source, split.id, batch, reading);
      latest[split.id] = batch;
      batches.push(batch);
    }
    ended.push(split.id);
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
    ended,
    /** As a checkpoint would store them now. */
    saved: () => splits.map(({ id, position }) => ({ id, position: latest[id]?.position ?? position })),
    discover: async () => add(await driver.discover('running', splits)),
    isCaughtUp: () => splits.every(({ id }) => latest[id]?.caughtUp),
  };
}

/** Its timers are real, but the ten seconds for which a refusal is doubted pass in two. */
export const hastyClock = { ...systemClock, elapsedMs: () => 5 * systemClock.elapsedMs() };

export const range = (count: number, first = 0) => Array.from({ length: count }, (_, index) => first + index);
export const sorted = (values: unknown[]) => values.map(Number).sort((a, b) => a - b);
