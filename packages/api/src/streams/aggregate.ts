import { type Duration, describeValue, parseNonNegativeDuration } from '@sangam/base';
import type { Aggregator } from '../aggregators.ts';
import { checkFunction, checkName, checkOptions, invalidJob, isObject, wrongValue } from '../checks.ts';
import type { AggregateField, Reducer } from '../graph/aggregate.ts';
import { addKeyed, type Flow, type KeyedFlow, requireEventTime } from '../graph/flow.ts';

const MAX_FIELDS = 1000;
const TAKEN_NAMES = ['key', 'window', '__proto__'];

export type Aggregators<T> = Readonly<Record<string, Aggregator<T, unknown>>> & {
  readonly key?: never;
  readonly window?: never;
};

/** The row of one key and window. */
export type AggregateRow<K, Window, Fields> = {
  [Name in 'key' | 'window' | keyof Fields]: Name extends 'key'
    ? K
    : Name extends keyof Fields
      ? Fields[Name] extends Aggregator<never, infer Result>
        ? Result
        : never
      : Window;
} & unknown;

export function checkAggregators(given: Readonly<Record<string, Aggregator<never, unknown>>>): AggregateField[] {
  const entries = isObject(given) ? Object.entries(given) : [];
  if (entries.length === 0 || (entries.length === 1 && entries[0]?.[0] === 'spec' && !isAggregator(entries[0][1]))) {
    throw wrongValue(
      'The argument of aggregate()',
      'an object that names aggregators, such as { rows: count() }',
      given,
    );
  }
  if (entries.length > MAX_FIELDS) throw invalidJob(`aggregate() takes at most ${MAX_FIELDS} aggregators.`);
  return entries.map(([name, aggregator]) => {
    checkName(name, 'The name of a field in aggregate()');
    const what = `The field ${describeValue(name)} of aggregate()`;
    if (TAKEN_NAMES.includes(name)) throw invalidJob(`${what} has a name that the row itself needs. Choose another.`);
    if (!isAggregator(aggregator)) throw wrongValue(what, 'an aggregator, such as count() or sum(fn)', aggregator);
    return { name, spec: aggregator.spec };
  });
}

function isAggregator(value: unknown): boolean {
  return isObject(value) && 'spec' in value && isObject(value.spec);
}

export function checkReducer(fn: Reducer): Reducer {
  return checkFunction(fn, 'The function given to reduce()');
}

export function addRunningReduce(input: KeyedFlow, fn: Reducer): Flow {
  return addKeyed({ kind: 'reduce', fn: checkReducer(fn) }, [input], input.flow.hasEventTime);
}

export interface DistinctOptions {
  /** Records of one key whose times differ by at most this are duplicates. */
  readonly within: Duration;
}

export function addDistinct(input: KeyedFlow, options: DistinctOptions): Flow {
  checkOptions(options, ['within'], 'distinct()');
  const withinMs = parseNonNegativeDuration(options.within, 'The option within of distinct()');
  requireEventTime([input], 'distinct()');
  return addKeyed({ kind: 'distinct', withinMs }, [input], true);
}
