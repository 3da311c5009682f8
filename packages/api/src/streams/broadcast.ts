import { checkChoice, checkOptions, isObject } from '../checks.ts';
import type { Flow, KeyFunction } from '../graph/flow.ts';
import {
  type BroadcastProcessFunction,
  checkProcessFunctions,
  type KeyedBroadcastProcessFunction,
  type WithTimeOrder,
} from '../process-functions.ts';
import { checkTimeOrder, lateStream, type StreamWithLate } from './late.ts';
import { requireLoadable } from './load-first.ts';
import { createStream, type Stream } from './stream.ts';

export interface BroadcastOptions {
  /** Records wait until the broadcast side has delivered all that existed when the job first started. */
  readonly loadFirst?: boolean | undefined;
}

/** The argument of `connect()` that makes a broadcast join. */
export interface BroadcastStream<out T> {
  readonly loadFirst: boolean;
  /** Never there: it only carries the type. */
  readonly broadcasts?: () => T;
}

export interface BroadcastConnection<out T, out B> {
  process<Out>(functions: BroadcastProcessFunction<T, B, Out>): Stream<Out>;
}

export interface KeyedBroadcastConnection<out T, out B, out K> {
  process<Out>(functions: KeyedBroadcastProcessFunction<T, B, K, Out> & WithTimeOrder): StreamWithLate<Out, T>;
  process<Out>(functions: KeyedBroadcastProcessFunction<T, B, K, Out>): Stream<Out>;
}

export function createBroadcastStream<T>(flow: Flow, options: BroadcastOptions): BroadcastStream<T> {
  checkOptions(options, ['loadFirst'], 'broadcast()');
  const loadFirst = checkChoice(options.loadFirst ?? false, [true, false], 'The option loadFirst of broadcast()');
  if (loadFirst) requireLoadable(flow, 'Drop loadFirst');
  return { ...flow.tag('broadcast'), loadFirst };
}

export function isBroadcastStream(value: unknown): value is BroadcastStream<unknown> {
  return isObject(value) && 'loadFirst' in value;
}

/** Connects records, keyed if `key` is given, with a broadcast. */
export function connectBroadcast(records: Flow, key: KeyFunction | null, broadcast: BroadcastStream<unknown>) {
  const side = records.tagOf(broadcast, 'connect()').flow;
  return {
    process<Out>(given: unknown): StreamWithLate<Out, unknown> {
      const functions = checkProcessFunctions(given, ['record', 'broadcast'], { keyed: key !== null });
      const inTimeOrder = key === null ? undefined : checkTimeOrder(functions, [{ flow: records, key }]);
      const operation = { kind: 'broadcast-process', functions, loadFirst: broadcast.loadFirst, inTimeOrder } as const;
      const inputs = [records.input(key ?? 'forward'), side.input('broadcast')];
      const result = records.add(operation, inputs, records.hasEventTime);
      return { ...createStream<Out>(result), late: () => lateStream(result, 'late-left', 'inTimeOrder', inTimeOrder) };
    },
  };
}
