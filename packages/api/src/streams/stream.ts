// Each kind of stream leads to the others, so the files of this folder import one another. They hold plain functions,
// not classes that extend each other, so the order in which they load does not matter.

import { checkFlatFunction, checkFunction, checkName, invalidJob, isObject, wrongValue } from '../checks.ts';
import type { Sink } from '../connectors/description.ts';
import { printSink } from '../connectors/print.ts';
import type { ProcessContext } from '../contexts.ts';
import type { Flow, KeyFunction } from '../graph/flow.ts';
import type { JoinKind } from '../graph/nodes.ts';
import type { JoinKey } from '../keys.ts';
import type { OutputTag } from '../output-tag.ts';
import { checkProcessFunctions, type ProcessFunction } from '../process-functions.ts';
import { type AssignOptions, assignTimestamps } from './assign-timestamps.ts';
import {
  type BroadcastConnection,
  type BroadcastOptions,
  type BroadcastStream,
  connectBroadcast,
  createBroadcastStream,
  isBroadcastStream,
} from './broadcast.ts';
import { type ConnectedStreams, connectStreams } from './connect.ts';
import { checkJoinKind } from './join-result.ts';
import { createKeyedStream, type KeyedStream } from './keyed-stream.ts';
import type { StreamWithLate } from './late.ts';
import { type AsyncCall, type AsyncMapFunction, addMapAsync, type MapAsyncOptions } from './map-async.ts';
import { type CoGroup, createWindowJoin, type WindowJoin } from './window-join.ts';

/** What every stream offers, keyed or not. */
export interface BaseStream<out T> {
  map<Out>(fn: (record: T) => Out): Stream<Out>;
  /** Waits for a call for each record, many at a time. Results keep their records' order and times. */
  mapAsync<Out, Fallback = never>(
    fn: AsyncCall<T, Out> | AsyncMapFunction<T, Out>,
    options?: MapAsyncOptions<T, Fallback>,
  ): Stream<Out | Fallback>;
  /** Keeps the records for which `fn` is truthy. A type guard narrows the stream's type. */
  filter<Kept extends T>(fn: (record: T) => record is Kept): Stream<Kept>;
  filter(fn: (record: T) => unknown): Stream<T>;
  /** Emits each item of the iterable that `fn` returns. */
  flatMap<Out>(fn: (record: T) => Iterable<Out>): Stream<Out>;
  /** What the process function, join or window that made this stream sent to `ctx.output(tag, value)`. */
  sideOutput<Side>(tag: OutputTag<Side>): Stream<Side>;
  /** All records of all the streams. Duplicates are kept. */
  union(...others: BaseStream<T>[]): Stream<T>;
  /** Sets event time and replaces the upstream watermarks. It takes the same time options as a source. */
  assignTimestamps(options: AssignOptions<T> & { readonly repeatable: boolean }): StreamWithLate<T, T>;
  assignTimestamps(options: AssignOptions<T>): Stream<T>;
  /** Brings records with equal keys together. A key may be null or undefined only on the way to a join. */
  keyBy<K extends JoinKey>(fn: (record: T) => K): KeyedStream<T, K>;
  /** Starts a window join, which pairs the records of one key and window. */
  join<R, Kind extends JoinKind = 'inner'>(right: BaseStream<R>, kind?: Kind): WindowJoin<T, R, Kind>;
  /** Starts a coGroup, which hands over both sides' records of one key and window at once. */
  coGroup<R>(right: BaseStream<R>): CoGroup<T, R>;
  /** Sends every record to every subtask of the stream that it is connected to. */
  broadcast(options?: BroadcastOptions): BroadcastStream<T>;
  /** Sets the id under which the operator that made this stream is shown and its state is saved. */
  name<Self>(this: Self, id: string): Self;
  sink(name: string, connector: Sink<T>): void;
  /** Writes one line a record to standard output, after `label> ` if there is one. */
  print(label?: string): void;
}

export interface Stream<out T> extends BaseStream<T> {
  /** Calls a function that may emit any number of results and side outputs. For state and timers, key the stream. */
  process<Out>(fn: ProcessFunction<T, Out> | ((record: T, ctx: ProcessContext<Out>) => void)): Stream<Out>;
  /** Pairs this stream with one of another type, or with a broadcast. */
  connect<B>(broadcast: BroadcastStream<B>): BroadcastConnection<T, B>;
  connect<R>(right: BaseStream<R>): ConnectedStreams<T, R>;
}

const WITHOUT_SIDE_OUTPUTS: readonly string[] = [
  'source',
  'map',
  'filter',
  'flat-map',
  'assign-timestamps',
  'map-async',
  'aggregate',
  'reduce',
  'distinct',
  'to-table',
  'foreign-key-join',
];

function sideOutputOf(flow: Flow, tag: unknown): Flow {
  if (!isObject(tag) || !('name' in tag) || typeof tag.name !== 'string') {
    throw wrongValue('The argument of sideOutput()', "a tag made by outputTag('name')", tag);
  }
  if (
    flow.outlets.some(({ node, output }) => output !== 'main' || WITHOUT_SIDE_OUTPUTS.includes(node.operation.kind))
  ) {
    throw invalidJob(
      `The side output "${tag.name}" would stay empty. Call sideOutput() directly on the result of the ` +
        'process(), apply() or flatApply() whose function calls ctx.output().',
    );
  }
  return flow.output(`side:${tag.name}`);
}

export function createBaseStream<T>(flow: Flow, routing: 'forward' | KeyFunction = 'forward'): BaseStream<T> {
  return {
    ...flow.tag(routing),
    mapAsync: (fn, options = {}) => createStream(addMapAsync(flow, routing, fn, options)),
    map(fn) {
      checkFunction(fn, 'The function given to map()');
      return createStream(flow.addToEach(() => ({ kind: 'map', fn })));
    },
    filter<Kept extends T>(fn: (record: T) => unknown) {
      checkFunction(fn, 'The function given to filter()');
      return createStream<Kept>(flow.addToEach(() => ({ kind: 'filter', fn })));
    },
    flatMap(fn) {
      checkFlatFunction(fn, 'The function given to flatMap()');
      return createStream(flow.addToEach(() => ({ kind: 'flat-map', fn })));
    },
    sideOutput: (tag) => createStream(sideOutputOf(flow, tag)),
    union: (...others) => createStream(flow.union(others.map((other) => flow.argument(other, 'union()')))),
    assignTimestamps: (options: AssignOptions<T>) => assignTimestamps(flow, options),
    keyBy: (fn) => createKeyedStream({ flow, key: checkFunction(fn, 'The function given to keyBy()') }),
    join: (right, kind) => createWindowJoin(flow, flow.argument(right, 'join()'), checkJoinKind(kind, 'join()')),
    coGroup: (right) => createWindowJoin(flow, flow.argument(right, 'coGroup()'), 'coGroup'),
    broadcast: (options = {}) => createBroadcastStream(flow, options),
    name(id) {
      flow.name(id);
      return this;
    },
    sink(name, connector) {
      checkName(name, "A sink's name, the first argument of sink(),");
      if (!isObject(connector) || !('delivery' in connector)) {
        throw wrongValue(`The connector of sink "${name}"`, 'a sink such as toFile(…) or toKafka(…)', connector);
      }
      flow.draft.name([flow.addSink(connector)], name, "A sink's name");
    },
    print(label = '') {
      const name = label === '' ? undefined : checkName(label, 'The label given to print()');
      flow.addSink(printSink(label), name);
    },
  };
}

export function createStream<T>(flow: Flow): Stream<T> {
  function connect<B>(broadcast: BroadcastStream<B>): BroadcastConnection<T, B>;
  function connect<R>(right: BaseStream<R>): ConnectedStreams<T, R>;
  function connect(other: unknown): unknown {
    if (isBroadcastStream(other)) return connectBroadcast(flow, null, other);
    return connectStreams(flow, flow.argument(other, 'connect()'));
  }

  return {
    ...createBaseStream<T>(flow),
    process(fn) {
      const functions = checkProcessFunctions(fn, ['record'], { keyed: false });
      return createStream(flow.add({ kind: 'process', functions }, [flow.input('forward')], flow.hasEventTime));
    },
    connect,
  };
}
