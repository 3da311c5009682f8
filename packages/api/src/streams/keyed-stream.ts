import type { KeyedContext } from '../contexts.ts';
import { addKeyed, type KeyedFlow } from '../graph/flow.ts';
import type { JoinKind } from '../graph/nodes.ts';
import type { ComparableTo, JoinableWith, Key } from '../keys.ts';
import { checkProcessFunctions, type KeyedProcessFunction, type WithTimeOrder } from '../process-functions.ts';
import type { WindowAssigner } from '../windows.ts';
import { addDistinct, addRunningReduce, type DistinctOptions } from './aggregate.ts';
import { type AsOfJoin, createAsOfJoin } from './as-of-join.ts';
import {
  type BroadcastStream,
  connectBroadcast,
  isBroadcastStream,
  type KeyedBroadcastConnection,
} from './broadcast.ts';
import { connectKeyed, type KeyedConnectedStreams } from './connect.ts';
import { createIntervalJoin, type IntervalJoin } from './interval-join.ts';
import type { ResultKey, RightSide } from './join-result.ts';
import { checkTimeOrder, lateStream, type StreamWithLate } from './late.ts';
import { type BaseStream, createBaseStream, createStream, type Stream } from './stream.ts';
import { createTableJoin, type Table, type TableJoin, type TableJoinOptions, toTable } from './table.ts';
import { createWindowedStream, type WindowedStream } from './windowed-stream.ts';

/** Lets a method be called only on a stream whose key cannot be null or undefined. */
interface NeverNullKey {
  readonly keyedBy?: () => Key;
}

export interface KeyedStream<out T, K> extends BaseStream<T> {
  /** Never there: it only carries the type. */
  readonly keyedBy?: () => K;

  /** Calls a function that has state and timers for each key. */
  process<Out>(this: NeverNullKey, fn: KeyedProcessFunction<T, K, Out> & WithTimeOrder): StreamWithLate<Out, T>;
  process<Out>(
    this: NeverNullKey,
    fn: KeyedProcessFunction<T, K, Out> | ((record: T, ctx: KeyedContext<K, Out>) => void),
  ): Stream<Out>;
  /** Groups each key's records by window. */
  window(this: NeverNullKey, assigner: WindowAssigner<T>): WindowedStream<T, K>;
  /** Keeps a running value for each key, and gives it after each record. */
  reduce<Out = T>(this: NeverNullKey & BaseStream<Out>, fn: (a: Out, b: Out) => NoInfer<Out>): Stream<Out>;
  /** Drops a record if one of its key was passed on whose time differs by at most `within`. */
  distinct(this: NeverNullKey, options: DistinctOptions): Stream<T>;
  /** The table of these changes, in their order of arrival. A null or undefined row deletes its key. */
  toTable<Row = T>(row?: (record: T) => Row): Table<K, NonNullable<Row>>;
  /** Starts a join of each record with its key's current row. */
  tableJoin<Row, RightKey extends JoinableWith<K>, Kind extends 'inner' | 'left' = 'inner'>(
    table: Table<RightKey, Row>,
    kind?: Kind,
    options?: TableJoinOptions,
  ): TableJoin<T, RightSide<Row, Kind>, ResultKey<K, RightKey, Kind>>;
  /** Starts an interval join, which pairs records of one key whose times are close. */
  intervalJoin<R, RightKey extends JoinableWith<K>, Kind extends JoinKind = 'inner'>(
    right: KeyedStream<R, RightKey>,
    kind?: Kind,
  ): IntervalJoin<T, R, ResultKey<K, RightKey, Kind>, Kind>;
  /** Starts an as-of join, which pairs each record with the right side's latest version at its time. */
  asOfJoin<R, RightKey extends JoinableWith<K>, Kind extends 'inner' | 'left' = 'inner'>(
    right: KeyedStream<R, RightKey> | Table<RightKey, R>,
    kind?: Kind,
  ): AsOfJoin<T, R, ResultKey<K, RightKey, Kind>, Kind>;
  /** Pairs this stream with a broadcast, or with another keyed stream that shares its state and timers. */
  connect<B>(this: NeverNullKey, broadcast: BroadcastStream<B>): KeyedBroadcastConnection<T, B, K>;
  connect<R, RightKey extends Key & ComparableTo<K>>(
    this: NeverNullKey,
    right: KeyedStream<R, RightKey>,
  ): KeyedConnectedStreams<T, R, K | RightKey>;
}

export function createKeyedStream<T, K>(keyed: KeyedFlow): KeyedStream<T, K> {
  const { flow, key } = keyed;

  function connect<B>(broadcast: BroadcastStream<B>): KeyedBroadcastConnection<T, B, K>;
  function connect<R, RightKey>(right: KeyedStream<R, RightKey>): KeyedConnectedStreams<T, R, K | RightKey>;
  function connect(other: unknown): unknown {
    if (isBroadcastStream(other)) return connectBroadcast(flow, key, other);
    return connectKeyed(keyed, flow.keyedArgument(other, 'connect() on a keyed stream'));
  }

  return {
    ...createBaseStream<T>(flow, key),
    process<Out>(fn: unknown): StreamWithLate<Out, T> {
      const functions = checkProcessFunctions(fn, ['record'], { keyed: true });
      const inTimeOrder = checkTimeOrder(functions, [keyed]);
      const result = addKeyed({ kind: 'keyed-process', functions, inTimeOrder }, [keyed], flow.hasEventTime);
      return { ...createStream<Out>(result), late: () => lateStream(result, 'late-left', 'inTimeOrder', inTimeOrder) };
    },
    window: (assigner) => createWindowedStream(keyed, assigner),
    intervalJoin: (right, kind) => createIntervalJoin(keyed, flow.keyedArgument(right, 'intervalJoin()'), kind),
    asOfJoin: (right, kind) => createAsOfJoin(keyed, right, kind),
    reduce: (fn) => createStream(addRunningReduce(keyed, fn)),
    distinct: (options) => createStream(addDistinct(keyed, options)),
    toTable: (row) => toTable(keyed, row),
    tableJoin: (table, kind, options = {}) => createTableJoin(keyed, table, kind, options),
    connect,
  };
}
