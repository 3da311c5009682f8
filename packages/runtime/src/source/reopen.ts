import type { SourceOperation } from '@sangam/api';
import type { SourceDriver } from '@sangam/connectors';
import type { SavedSplit } from './source-state.ts';

/** Gives the splits again, with those that had ended opened if the source's present options leave more to read. */
export async function reopenSplits(
  splits: readonly SavedSplit[],
  { connector }: SourceOperation,
  driver: SourceDriver,
): Promise<SavedSplit[]> {
  const reopened: SavedSplit[] = [];
  for (const split of splits) {
    const { id, position, highest, ended, wasBounded } = split;
    const hasMore = ended && ((await driver.hasMore?.({ id, position })) ?? (wasBounded && !connector.bounded));
    reopened.push(hasMore ? { id, position, highest, ended: false } : split);
  }
  return reopened;
}
