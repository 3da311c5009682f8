import { median } from '../../tools/statistics.ts';

export interface Level {
  readonly middle: number;
  readonly last: number;
  readonly highest: number;
  readonly isLevel: boolean;
}

const TOLERATED_GROWTH = 1.1;

/**
 * Whether a series has stopped growing. The first third is warm-up. The median of the last may pass that of the middle
 * by a tenth and by `slack`; steady growth from nothing would pass it by two thirds.
 */
export function judgeLevel(series: readonly number[], slack: number): Level {
  const third = Math.floor(series.length / 3);
  const middle = median(series.slice(third, 2 * third));
  const last = median(series.slice(2 * third));
  return { middle, last, highest: Math.max(...series), isLevel: last <= middle * TOLERATED_GROWTH + slack };
}
