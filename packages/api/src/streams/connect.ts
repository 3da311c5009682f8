import { checkFlatFunction, checkFunction } from '../checks.ts';
import { addKeyed, Flow, type KeyedFlow } from '../graph/flow.ts';
import type { ProcessFunctions } from '../graph/nodes.ts';
import type { ComparableTo, Key } from '../keys.ts';
import {
  type CoProcessFunction,
  checkProcessFunctions,
  type UnkeyedCoProcessFunction,
  type WithTimeOrder,
} from '../process-functions.ts';
import type { UserFunction } from '../user-function.ts';
import type { JoinResult } from './join-result.ts';
import { checkTimeOrder, lateStream } from './late.ts';
import { createStream, type Stream } from './stream.ts';

interface CoMap<out L, out R> {
  /** One stream of the results of both functions. */
  map<A, B>(onLeft: (record: L) => A, onRight: (record: R) => B): Stream<A | B>;
  flatMap<A, B>(onLeft: (record: L) => Iterable<A>, onRight: (record: R) => Iterable<B>): Stream<A | B>;
}

export interface ConnectedStreams<out L, out R> extends CoMap<L, R> {
  /** Calls a function for the records of each side. For state and timers, key the streams. */
  process<Out>(functions: UnkeyedCoProcessFunction<L, R, Out>): Stream<Out>;
  /** Keys both streams, so that they can share state and timers. */
  keyBy<LeftKey extends Key, RightKey extends Key & ComparableTo<LeftKey>>(
    keyOfLeft: (record: L) => LeftKey,
    keyOfRight: (record: R) => RightKey,
  ): KeyedConnectedStreams<L, R, LeftKey | RightKey>;
}

export interface KeyedConnectedStreams<out L, out R, out K> extends CoMap<L, R> {
  process<Out>(functions: CoProcessFunction<L, R, K, Out> & WithTimeOrder): JoinResult<Out, L, R>;
  process<Out>(functions: CoProcessFunction<L, R, K, Out>): Stream<Out>;
}

function createCoMap<L, R>(left: Flow, right: Flow): CoMap<L, R> {
  type Fn = UserFunction<[record: unknown]>;
  const addToBoth = (kind: 'map' | 'flat-map', onLeft: Fn, onRight: Fn): Flow => {
    const sides = [left.addToEach(() => ({ kind, fn: onLeft })), right.addToEach(() => ({ kind, fn: onRight }))];
    const nodes = sides.flatMap(({ outlets }) => outlets.map(({ node }) => node));
    return Flow.of(left.draft, nodes);
  };
  return {
    map(onLeft, onRight) {
      checkFunction(onLeft, 'The first function given to map()');
      checkFunction(onRight, 'The second function given to map()');
      return createStream(addToBoth('map', onLeft, onRight));
    },
    flatMap(onLeft, onRight) {
      checkFlatFunction(onLeft, 'The first function given to flatMap()');
      checkFlatFunction(onRight, 'The second function given to flatMap()');
      return createStream(addToBoth('flat-map', onLeft, onRight));
    },
  };
}

/** The two sides become one stream, whose records say where they came from. */
function addCoProcess(left: Flow, right: Flow, given: unknown): Flow {
  const sides = checkProcessFunctions(given, ['left', 'right'], { keyed: false });
  const lefts = left.addToEach(() => ({ kind: 'map', fn: (record) => ({ left: record }) }));
  const both = lefts.union([right.addToEach(() => ({ kind: 'map', fn: (record) => ({ right: record }) }))]);
  const functions: ProcessFunctions = {
    open: () => sides.open?.(),
    close: () => sides.close?.(),
    record: (sided: { left: unknown } | { right: unknown }, ctx) =>
      'left' in sided ? sides.left?.(sided.left, ctx) : sides.right?.(sided.right, ctx),
  };
  return both.add({ kind: 'process', functions }, [both.input('forward')], both.hasEventTime);
}

export function connectStreams<L, R>(left: Flow, right: Flow): ConnectedStreams<L, R> {
  return {
    process: (functions) => createStream(addCoProcess(left, right, functions)),
    ...createCoMap<L, R>(left, right),
    keyBy: (keyOfLeft, keyOfRight) =>
      connectKeyed(
        { flow: left, key: checkFunction(keyOfLeft, 'The first function given to keyBy()') },
        { flow: right, key: checkFunction(keyOfRight, 'The second function given to keyBy()') },
      ),
  };
}

export function connectKeyed<L, R, K>(left: KeyedFlow, right: KeyedFlow): KeyedConnectedStreams<L, R, K> {
  return {
    ...createCoMap<L, R>(left.flow, right.flow),
    process<Out>(given: unknown): JoinResult<Out, L, R> {
      const functions = checkProcessFunctions(given, ['left', 'right'], { keyed: true });
      const hasEventTime = left.flow.hasEventTime && right.flow.hasEventTime;
      const inTimeOrder = checkTimeOrder(functions, [left, right]);
      const result = addKeyed({ kind: 'keyed-process', functions, inTimeOrder }, [left, right], hasEventTime);
      return {
        ...createStream<Out>(result),
        lateLeft: () => lateStream(result, 'late-left', 'inTimeOrder', inTimeOrder),
        lateRight: () => lateStream(result, 'late-right', 'inTimeOrder', inTimeOrder),
      };
    },
  };
}
