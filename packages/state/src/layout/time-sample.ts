import { outOfRange } from '@sangam/base';
import type { EntryList } from './entry-list.ts';

export const SAMPLE_SIZE = 32;
const GOLDEN_RATIO = 0.618_033_988_75;

/** Where a sample falls, from 0 to 1. They rise, but not evenly, so that they do not keep step with a pattern in the data. */
export function samplePlace(index: number): number {
  return (index + ((index * GOLDEN_RATIO) % 1)) / SAMPLE_SIZE;
}

/** The time that about three quarters of a list's entries do not pass. Unlike its latest, no stray record moves it. */
export function usualLatestOf(list: EntryList): number {
  const times = Float64Array.from({ length: SAMPLE_SIZE }, (_, index) =>
    list.timeOf(Math.floor(samplePlace(index) * list.count)),
  );
  return times.sort()[(SAMPLE_SIZE * 3) / 4] ?? outOfRange();
}

/** With the horizon past this, what is still alive of a list is strays: evenly spread times would long have expired. */
export function straysAfter(list: EntryList): number {
  return 2 * usualLatestOf(list) - list.earliest + 1;
}
