import type { AggregatorSpec } from '@sangam/api';
import type { Accumulator } from './accumulator.ts';
import { DistinctValues } from './distinct-values.ts';
import { Edge } from './edge.ts';
import { Extreme } from './extreme.ts';
import { Fold, type FoldRule } from './fold.ts';
import { Count, Total } from './totals.ts';

export type AggregatorType = AggregatorSpec['type'];

export const ACCUMULATORS: Readonly<Record<AggregatorType, (rule: FoldRule) => Accumulator>> = {
  count: () => new Count(),
  countDistinct: () => new DistinctValues(),
  sum: () => new Total('sum'),
  mean: () => new Total('mean'),
  min: () => new Extreme('min'),
  max: () => new Extreme('max'),
  first: () => new Edge('first'),
  last: () => new Edge('last'),
  custom: (rule) => new Fold(rule),
  reduce: (rule) => new Fold(rule),
};

export function isAggregatorType(type: unknown): type is AggregatorType {
  return typeof type === 'string' && Object.hasOwn(ACCUMULATORS, type);
}
