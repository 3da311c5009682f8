import type { Duration } from '@sangam/base';
import type { WindowContext } from '../contexts.ts';
import type { Flow, KeyedFlow } from '../graph/flow.ts';
import type { WindowAssigner } from '../windows.ts';
import { type AggregateRow, type Aggregators, checkAggregators, checkReducer } from './aggregate.ts';
import { checkApply } from './join-result.ts';
import { createStream, type Stream } from './stream.ts';
import { createWindowing, type Windowing } from './windowing.ts';

export interface WindowResult<out Out, out T> extends Stream<Out> {
  /** The records that came too late for any window. */
  late(): Stream<T>;
}

export interface WindowedStream<out T, out K> {
  /** Keeps a window open this long after it fires. Each record that comes in that time makes it fire again. */
  allowedLateness(lateness: Duration): WindowedStream<T, K>;
  /** Skips, with a warning, the window of a key that has grown past the limit of size, rather than failing the job. */
  skipOversizedKeys(): WindowedStream<T, K>;
  /** Gives exactly one result for each key and window. */
  apply<Out>(fn: (records: readonly T[], ctx: WindowContext<K>) => Out): WindowResult<Out, T>;
  /** Gives any number of results for each key and window. */
  flatApply<Out>(fn: (records: readonly T[], ctx: WindowContext<K>) => Iterable<Out>): WindowResult<Out, T>;
  /** Gives one row for each key and window. Only the aggregators' accumulators are kept, and no records. */
  aggregate<Fields extends Aggregators<T>>(
    fields: Fields,
  ): WindowResult<AggregateRow<K, { start: number; end: number }, Fields>, T>;
  /** Gives one record for each key and window. The function must be associative and commutative. */
  reduce<Out = T>(this: WindowedStream<Out, K>, fn: (a: Out, b: Out) => NoInfer<Out>): WindowResult<Out, T>;
  /** Also gives, at this pace of the clock, the open windows that have changed. Not for sessions. */
  emitEvery(pace: Duration): EarlyWindowedStream<T, K>;
}

export interface EarlyWindowedStream<out T, out K> {
  allowedLateness(lateness: Duration): EarlyWindowedStream<T, K>;
  /** A window's last row is not early. */
  aggregate<Fields extends Aggregators<T>>(
    fields: Fields,
  ): WindowResult<AggregateRow<K, { start: number; end: number; isEarly: boolean }, Fields>, T>;
}

export function createWindowedStream<T, K>(input: KeyedFlow, assigner: WindowAssigner<T>): WindowedStream<T, K> {
  const resultOf = <Out>(flow: Flow): WindowResult<Out, T> => ({
    ...createStream<Out>(flow),
    late: () => createStream(flow.output('late-left')),
  });
  // It has the other calls too, so that plain JavaScript gets a reason from them.
  const early = (windowing: Windowing): EarlyWindowedStream<T, K> => ({
    ...windowed(windowing),
    allowedLateness: (lateness) => early(windowing.withLateness(lateness)),
    aggregate: (fields) => resultOf(windowing.aggregate(checkAggregators(fields), 'aggregate')),
  });
  const windowed = (windowing: Windowing): WindowedStream<T, K> => ({
    emitEvery: (pace) => early(windowing.emittingEvery(pace)),
    aggregate: (fields) => resultOf(windowing.aggregate(checkAggregators(fields), 'aggregate')),
    reduce: (fn) =>
      resultOf(windowing.aggregate([{ name: '', spec: { type: 'reduce', fn: checkReducer(fn) } }], 'window-reduce')),
    allowedLateness: (lateness) => windowed(windowing.withLateness(lateness)),
    skipOversizedKeys: () => windowed(windowing.skippingOversized()),
    apply: (fn) => resultOf(windowing.add(checkApply(fn, { flat: false }))),
    flatApply: (fn) => resultOf(windowing.add(checkApply(fn, { flat: true }))),
  });
  return windowed(createWindowing([input], 'single', assigner));
}
