// What users' functions are given as `ctx`. A context is valid only during the call that it was given to.
import type { TimeDomain } from './graph/nodes.ts';
import type { OutputTag } from './output-tag.ts';
import type { BroadcastStateDescriptor, KeyedStateDescriptor, MapState, ReadonlyMapState } from './state.ts';

export interface OutputContext {
  /** The time that results carry, in epoch milliseconds. NaN where the stream has no event time. */
  readonly timestamp: number;
  /** Sends a value to `sideOutput(tag)`. */
  output<T>(tag: OutputTag<T>, value: NoInfer<T>): void;
}

export interface WindowContext<K> extends OutputContext {
  readonly key: K;
  /** The window holds `start` and not `end`. */
  readonly window: { readonly start: number; readonly end: number };
  /** Whether this window has fired before, and now fires again for a record within the allowed lateness. */
  readonly isRefire: boolean;
}

/** The context of an interval or as-of join. A missing side's time is null. */
export interface JoinContext<K, LeftTime = number | null, RightTime = number | null> extends OutputContext {
  readonly key: K;
  readonly leftTimestamp: LeftTime;
  readonly rightTimestamp: RightTime;
}

export interface ProcessContext<Out> extends OutputContext {
  readonly watermark: number;
  /** The clock that processing-time timers and `ttl` go by. Unlike `Date.now()`, it is the fake clock in a test. */
  readonly processingTime: number;
  emit(value: Out): void;
}

/** The current key's timers. There is at most one for each domain and time. Times are epoch milliseconds. */
export interface Timers {
  atEventTime(time: number): void;
  atProcessingTime(time: number): void;
  cancelEventTime(time: number): void;
  cancelProcessingTime(time: number): void;
}

export interface KeyedContext<K, Out> extends ProcessContext<Out> {
  readonly key: K;
  readonly timers: Timers;
  state<Handle>(descriptor: KeyedStateDescriptor<Handle>): Handle;
}

export interface TimerContext<K, Out> extends KeyedContext<K, Out> {
  readonly timeDomain: TimeDomain;
}

/** The context of a record beside a broadcast. Only the broadcast side writes, so that all copies stay the same. */
export interface BroadcastReadContext<Out> extends ProcessContext<Out> {
  state<K, V>(descriptor: BroadcastStateDescriptor<K, V>): ReadonlyMapState<K, V>;
}

export interface BroadcastWriteContext<Out> extends ProcessContext<Out> {
  state<K, V>(descriptor: BroadcastStateDescriptor<K, V>): MapState<K, V>;
}
