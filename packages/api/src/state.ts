import { type Duration, parsePositiveDuration } from '@sangam/base';
import { checkName, checkOptions } from './checks.ts';
import type { Key } from './keys.ts';

export interface ValueState<T> {
  /** Undefined when the state is unset or has expired. */
  get(): T | undefined;
  set(value: T): void;
  clear(): void;
}

export interface ListState<T> extends Iterable<T> {
  readonly size: number;
  add(value: T): void;
  clear(): void;
}

export interface ReadonlyMapState<K, V> extends Iterable<[K, V]> {
  readonly size: number;
  get(key: K): V | undefined;
  has(key: K): boolean;
  keys(): IterableIterator<K>;
  values(): IterableIterator<V>;
  entries(): IterableIterator<[K, V]>;
  forEach(visit: (value: V, key: K) => void): void;
}

/** Like a `Map`, except that keys compare by value. */
export interface MapState<K, V> extends ReadonlyMapState<K, V> {
  set(key: K, value: V): this;
  delete(key: K): boolean;
  clear(): void;
}

/** Names a piece of state that each key has. `ctx.state(descriptor)` gives the current key's `Handle`. */
export interface KeyedStateDescriptor<Handle> {
  readonly kind: 'value' | 'list' | 'map';
  readonly name: string;
  readonly ttlMs: number | null;
  /** Never there: it only carries the type. */
  readonly opens?: () => Handle;
}

/** Names a map of which every subtask has a whole copy. */
export interface BroadcastStateDescriptor<K, V> {
  readonly kind: 'broadcast';
  readonly name: string;
  readonly ttlMs: null;
  /** Never there: it only carries the type. */
  readonly opens?: () => MapState<K, V>;
}

export interface StateOptions {
  /** The state expires this long after its last write, in processing time. By default it never does. */
  readonly ttl?: Duration | undefined;
}

function keyedState<Handle>(
  kind: KeyedStateDescriptor<Handle>['kind'],
  name: string,
  options: StateOptions,
): KeyedStateDescriptor<Handle> {
  checkName(name, `The name given to ${kind}State()`);
  checkOptions(options, ['ttl'], `${kind}State()`);
  const ttlMs = options.ttl === undefined ? null : parsePositiveDuration(options.ttl, `The ttl of state "${name}"`);
  return Object.freeze({ kind, name, ttlMs });
}

/** One value for each key. */
export function valueState<T>(name: string, options: StateOptions = {}): KeyedStateDescriptor<ValueState<T>> {
  return keyedState('value', name, options);
}

/** A list for each key. */
export function listState<T>(name: string, options: StateOptions = {}): KeyedStateDescriptor<ListState<T>> {
  return keyedState('list', name, options);
}

/** A map for each key. */
export function mapState<K extends Key, V>(
  name: string,
  options: StateOptions = {},
): KeyedStateDescriptor<MapState<K, V>> {
  return keyedState('map', name, options);
}

/** A map that a broadcast function writes and a record function reads. */
export function broadcastState<K extends Key, V>(name: string): BroadcastStateDescriptor<K, V> {
  return Object.freeze({ kind: 'broadcast', name: checkName(name, 'The name given to broadcastState()'), ttlMs: null });
}
