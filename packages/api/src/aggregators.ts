import { checkFunction, checkOptions } from './checks.ts';
import type { AggregatorSpec, PickingAggregator } from './graph/aggregate.ts';

/** Sums up a window's records of type `T` in a `Result`. */
export interface Aggregator<in T, out Result> {
  readonly spec: AggregatorSpec;
  /** Never there: it only carries the types. */
  readonly gives?: (record: T) => Result;
}

/** An accumulator is plain data. `add` and `merge` may change the first one that they are given. */
export interface AggregatorDefinition<T, Accumulator, Result> {
  start: () => Accumulator;
  add: (accumulator: Accumulator, record: T) => Accumulator;
  /** Joins the accumulators of two stretches of time, the earlier one first. */
  merge: (a: Accumulator, b: Accumulator) => Accumulator;
  /** Without it, the accumulator is the result. */
  result?: ((accumulator: Accumulator) => Result) | undefined;
}

type Missing = null | undefined;
type Numeric = number | bigint;
type Countable = string | Numeric | boolean;

// A window has a record, so a result is null only where a value may be missing.
type Total<V> = V extends number ? number : V extends bigint ? bigint : null;
type Average<V> = V extends Numeric ? number : null;
type Extreme<V> = V extends Missing ? null : V;

function picking<T, Result>(type: PickingAggregator['type'], fn: (record: T) => unknown): Aggregator<T, Result> {
  return { spec: { type, fn: checkFunction(fn, `The argument of ${type}()`) } };
}

/** How many records there are, or how many pass the test. */
export function count<T = unknown>(test?: (record: T) => unknown): Aggregator<T, number> {
  return { spec: { type: 'count', fn: test === undefined ? null : checkFunction(test, 'The argument of count()') } };
}

/** How many different values there are. They compare as keys do, and dates by their time. */
export function countDistinct<T>(
  value: (record: T) => Countable | Date | readonly Countable[] | Missing,
): Aggregator<T, number> {
  return picking('countDistinct', value);
}

/** The exact sum, rounded once, and so the same in whatever order the records come. */
export function sum<T, V extends Numeric | Missing>(value: (record: T) => V): Aggregator<T, Total<V>> {
  return picking('sum', value);
}

export function mean<T, V extends Numeric | Missing>(value: (record: T) => V): Aggregator<T, Average<V>> {
  return picking('mean', value);
}

export function min<T, V extends Numeric | string | Date | Missing>(
  value: (record: T) => V,
): Aggregator<T, Extreme<V>> {
  return picking('min', value);
}

export function max<T, V extends Numeric | string | Date | Missing>(
  value: (record: T) => V,
): Aggregator<T, Extreme<V>> {
  return picking('max', value);
}

/** The value of the record with the earliest time. Of equal times, the first to arrive counts. */
export function first<T, V>(value: (record: T) => V): Aggregator<T, V> {
  return picking('first', value);
}

/** The value of the record with the latest time. Of equal times, the last to arrive counts. */
export function last<T, V>(value: (record: T) => V): Aggregator<T, V> {
  return picking('last', value);
}

export function defineAggregator<T, Accumulator, Result = Accumulator>(
  definition: AggregatorDefinition<T, Accumulator, Result>,
): Aggregator<T, Result> {
  checkOptions(definition, ['start', 'add', 'merge', 'result'], 'defineAggregator()');
  for (const name of ['start', 'add', 'merge', 'result'] as const) {
    if (name !== 'result' || definition.result !== undefined) {
      checkFunction(definition[name], `${name} in defineAggregator()`);
    }
  }
  return { spec: { type: 'custom', definition } };
}
