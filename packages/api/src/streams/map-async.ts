import { type Duration, parsePositiveDuration } from '@sangam/base';
import { checkOptions, invalidJob, isObject, wrongValue } from '../checks.ts';
import type { Flow, KeyFunction } from '../graph/flow.ts';
import type { ProcessFunctions } from '../graph/nodes.ts';
import type { Lifecycle } from '../process-functions.ts';
import type { UserFunction } from '../user-function.ts';

const MAX_CONCURRENCY = 100_000;
const MAX_RETRIES = 1000;

export interface CallContext {
  /** Aborted when the call times out or the job stops. */
  readonly signal: AbortSignal;
}

export type AsyncCall<T, Out> = (record: T, ctx: CallContext) => Out | PromiseLike<Out>;

export interface AsyncMapFunction<T, Out> extends Lifecycle {
  map: AsyncCall<T, Out>;
}

export interface MapAsyncOptions<T, Fallback> {
  /** How many calls each subtask has under way, 100 by default. */
  readonly concurrency?: number | undefined;
  /** For each try, 30 seconds by default. */
  readonly timeout?: Duration | undefined;
  /** How often a call that throws or times out is tried again, 3 by default. */
  readonly retries?: number | undefined;
  /** Gives the result of a record whose retries are spent. Without it the job restarts, as for an outage. */
  readonly onError?: ((error: unknown, record: T) => Fallback | PromiseLike<Fallback>) | undefined;
}

/** Input: one, by hash if the stream is keyed. */
export interface MapAsyncOperation {
  readonly kind: 'map-async';
  readonly functions: ProcessFunctions & { readonly map: UserFunction<[record: unknown, ctx: CallContext]> };
  readonly concurrency: number;
  readonly timeoutMs: number;
  readonly retries: number;
  readonly onError: UserFunction<[error: unknown, record: unknown]> | undefined;
}

declare module '../graph/nodes.ts' {
  interface StatefulOperations {
    'map-async': MapAsyncOperation;
  }
}

export function addMapAsync<T>(
  flow: Flow,
  routing: 'forward' | KeyFunction,
  fn: AsyncCall<T, unknown> | AsyncMapFunction<T, unknown>,
  options: MapAsyncOptions<T, unknown>,
): Flow {
  const functions = typeof fn === 'function' ? { map: fn } : fn;
  if (!isObject(functions) || typeof functions.map !== 'function') {
    throw wrongValue('The first argument of mapAsync()', 'a function, or an object with map()', fn);
  }
  if (Object.prototype.toString.call(functions.map).includes('Generator')) {
    throw invalidJob('The function given to mapAsync() is a generator. Return an array, and call flatMap() after it.');
  }
  checkOptions(options, ['concurrency', 'timeout', 'retries', 'onError'], 'mapAsync()');
  const { onError } = options;
  for (const [name, hook] of Object.entries({ open: functions.open, close: functions.close, onError })) {
    if (hook !== undefined && typeof hook !== 'function') throw wrongValue(`${name} in mapAsync()`, 'a function', hook);
  }
  const operation: MapAsyncOperation = {
    kind: 'map-async',
    functions,
    concurrency: checkCount(options.concurrency ?? 100, 'concurrency', 1, MAX_CONCURRENCY),
    timeoutMs: parsePositiveDuration(options.timeout ?? '30s', 'The option timeout of mapAsync()'),
    retries: checkCount(options.retries ?? 3, 'retries', 0, MAX_RETRIES),
    onError,
  };
  return flow.add(operation, [flow.input(routing)], flow.hasEventTime);
}

function checkCount(count: number, option: string, least: number, most: number): number {
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  throw wrongValue(`The option ${option} of mapAsync()`, `a whole number from ${least} to ${most}`, count);
}
