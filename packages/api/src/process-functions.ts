import { checkChoice, checkFunction, invalidJob, isObject, wrongValue } from './checks.ts';
import type {
  BroadcastReadContext,
  BroadcastWriteContext,
  KeyedContext,
  ProcessContext,
  TimerContext,
} from './contexts.ts';
import type { ProcessFunctions } from './graph/nodes.ts';
import { closestName } from './spelling.ts';

export interface Lifecycle {
  /** Runs in each subtask before its first record, and again after a restore. It may be async. */
  open?: (() => unknown) | undefined;
  /** Runs when the subtask stops. It may be async. */
  close?: (() => unknown) | undefined;
}

export interface KeyedLifecycle extends Lifecycle {
  /**
   * Records wait for the watermark and come in order of time, with the event timers among them. A timer comes after
   * the records of its own time. A record that the watermark has reached is late, and goes to the result's late stream.
   */
  readonly inTimeOrder?: boolean | undefined;
}

/** Added to a function's type where its result has a late stream. */
export interface WithTimeOrder {
  readonly inTimeOrder: boolean;
}

export interface ProcessFunction<T, Out> extends Lifecycle {
  record: (value: T, ctx: ProcessContext<Out>) => void;
}

export interface KeyedProcessFunction<T, K, Out> extends KeyedLifecycle {
  record: (value: T, ctx: KeyedContext<K, Out>) => void;
  onTimer?: ((time: number, ctx: TimerContext<K, Out>) => void) | undefined;
}

export interface CoProcessFunction<L, R, K, Out> extends KeyedLifecycle {
  left: (value: L, ctx: KeyedContext<K, Out>) => void;
  right: (value: R, ctx: KeyedContext<K, Out>) => void;
  onTimer?: ((time: number, ctx: TimerContext<K, Out>) => void) | undefined;
}

export interface UnkeyedCoProcessFunction<L, R, Out> extends Lifecycle {
  left: (value: L, ctx: ProcessContext<Out>) => void;
  right: (value: R, ctx: ProcessContext<Out>) => void;
}

export interface BroadcastProcessFunction<T, B, Out> extends Lifecycle {
  record: (value: T, ctx: BroadcastReadContext<Out>) => void;
  broadcast: (value: B, ctx: BroadcastWriteContext<Out>) => void;
}

export interface KeyedBroadcastProcessFunction<T, B, K, Out> extends KeyedLifecycle {
  record: (value: T, ctx: KeyedContext<K, Out> & BroadcastReadContext<Out>) => void;
  broadcast: (value: B, ctx: BroadcastWriteContext<Out>) => void;
  onTimer?: ((time: number, ctx: TimerContext<K, Out> & BroadcastReadContext<Out>) => void) | undefined;
}

type Method = keyof ProcessFunctions;

const METHODS: readonly Method[] = ['record', 'left', 'right', 'broadcast', 'onTimer', 'open', 'close'];

/** Checks the argument of a `process()` call. A lone function stands for `{ record }`. */
export function checkProcessFunctions(
  given: unknown,
  required: readonly Method[],
  { keyed }: { keyed: boolean },
): ProcessFunctions {
  const functions = typeof given === 'function' && required.length === 1 ? { record: given } : given;
  const shape = `{ ${required.join(', ')} }`;
  if (!isObject(functions)) throw wrongValue('The argument of process()', `an object such as ${shape}`, given);

  const called: readonly Method[] = keyed ? [...required, 'onTimer'] : required;
  refuseIdleMethods(functions, [...called, 'open', 'close']);
  for (const method of called) {
    const fn: unknown = Reflect.get(functions, method);
    if (fn !== undefined) checkFunction(fn, `The function ${method}() given to process()`);
    else if (required.includes(method)) throw invalidJob(`This process() takes ${shape}, but ${method}() is missing.`);
  }
  for (const method of ['open', 'close']) {
    const fn: unknown = Reflect.get(functions, method);
    if (fn !== undefined && typeof fn !== 'function') throw wrongValue(`${method} in process()`, 'a function', fn);
  }
  if (!keyed && inTimeOrderOf(functions)) {
    throw invalidJob('inTimeOrder needs keys, since records wait in keyed state. Call keyBy() before process().');
  }
  return functions;
}

/** The option as it was given. */
export function inTimeOrderOf(functions: object): boolean | undefined {
  const flag: unknown = Reflect.get(functions, 'inTimeOrder');
  return flag === undefined ? flag : checkChoice(flag, [true, false], 'inTimeOrder in process()');
}

/** An object may have fields and methods of its own, but not one that its author expects the engine to call in vain. */
function refuseIdleMethods(functions: object, allowed: readonly Method[]): void {
  if (!allowed.includes('onTimer') && Reflect.get(functions, 'onTimer') !== undefined) {
    throw invalidJob('onTimer() would never be called, because timers belong to a key. Call keyBy() before process().');
  }
  const absent = allowed.filter((method) => !(method in functions));
  for (const [name, value] of Object.entries(functions)) {
    if (typeof value !== 'function' || allowed.some((method) => method === name)) continue;
    const meant = closestName(name, absent);
    if (meant !== undefined) throw invalidJob(`process() would never call ${name}(). Did you mean ${meant}()?`);
    if (METHODS.some((method) => method === name)) {
      throw invalidJob(`This process() would never call ${name}(). It takes ${allowed.join(', ')}.`);
    }
  }
}
