import type { StateDescriptor } from '@sangam/api';
import { pairLengthAt } from './byte-map.ts';
import type { Expiry } from './expiry.ts';
import type { KeyScope } from './key-scope.ts';
import { draftKey, draftPair, valueOfPair } from './map-pair.ts';
import { MapView } from './map-view.ts';
import { draftItem, StoredList } from './stored-list.ts';
import { StoredMap } from './stored-map.ts';
import { packItem, StoredValue } from './stored-value.ts';

// What `ctx.state()` returns. A handle is not tied to a key: it works on whichever the scope is in. A value is encoded
// before anything is changed, since a user's function may catch the error for one that cannot be.

class ValueHandle {
  constructor(
    private readonly scope: KeyScope,
    readonly descriptor: StateDescriptor,
    private readonly expiry: Expiry,
  ) {}

  get(): unknown {
    const stored = this.scope.stateOf(this.descriptor);
    return stored instanceof StoredValue ? stored.get(this.expiry) : undefined;
  }

  set(value: unknown): void {
    const { scope, descriptor, expiry } = this;
    const stamp = expiry.stamp(descriptor);
    const item = packItem(value, stamp);
    const stored = scope.stateOf(descriptor);
    const state = scope.change();
    if (stored instanceof StoredValue) stored.set(item);
    else state.add(new StoredValue(descriptor.name, item));
    scope.noteWritten(item.length, expiry, stamp);
  }

  clear(): void {
    this.scope.clear(this.descriptor);
  }
}

class ListHandle {
  constructor(
    private readonly scope: KeyScope,
    readonly descriptor: StateDescriptor,
    private readonly expiry: Expiry,
  ) {}

  get size(): number {
    return this.pruned()?.size ?? 0;
  }

  add(value: unknown): void {
    const { scope, descriptor, expiry } = this;
    const stamp = expiry.stamp(descriptor);
    const item = draftItem(value, stamp);
    const stored = scope.stateOf(descriptor);
    const state = scope.change();
    (stored instanceof StoredList ? stored : state.add(new StoredList(descriptor.name))).add(item);
    scope.noteWritten(item.length, expiry, stamp);
  }

  clear(): void {
    this.scope.clear(this.descriptor);
  }

  /** Gives what the list holds now, whatever is added or cleared meanwhile. */
  [Symbol.iterator](): IterableIterator<unknown> {
    return this.pruned()?.values() ?? [].values();
  }

  private pruned(): StoredList | undefined {
    const stored = this.scope.stateOf(this.descriptor);
    if (!(stored instanceof StoredList)) return undefined;
    if (stored.prune(this.expiry)) this.scope.change();
    return stored;
  }
}

class MapHandle extends MapView {
  constructor(
    private readonly scope: KeyScope,
    readonly descriptor: StateDescriptor,
    private readonly expiry: Expiry,
  ) {
    super();
  }

  get size(): number {
    return this.pruned()?.size ?? 0;
  }

  get(key: unknown): unknown {
    const pair = this.stored()?.find(draftKey(key), this.expiry);
    return pair && valueOfPair(pair);
  }

  has(key: unknown): boolean {
    return this.stored()?.find(draftKey(key), this.expiry) !== undefined;
  }

  set(key: unknown, value: unknown): this {
    const { scope, descriptor, expiry } = this;
    const stamp = expiry.stamp(descriptor);
    const pair = draftPair(key, value, stamp);
    const stored = this.stored();
    const state = scope.change();
    (stored ?? state.add(new StoredMap(descriptor.name))).set(pair, expiry);
    scope.noteWritten(pairLengthAt(pair, 0), expiry, stamp);
    return this;
  }

  delete(key: unknown): boolean {
    if (!this.has(key)) return false;
    this.scope.change();
    this.stored()?.delete(draftKey(key));
    return true;
  }

  clear(): void {
    this.stored()?.discard();
    this.scope.clear(this.descriptor);
  }

  *entries(): IterableIterator<[unknown, unknown]> {
    yield* this.pruned()?.entries(this.expiry) ?? [];
  }

  private stored(): StoredMap | undefined {
    const stored = this.scope.stateOf(this.descriptor);
    return stored instanceof StoredMap ? stored : undefined;
  }

  private pruned(): StoredMap | undefined {
    const stored = this.stored();
    if (this.expiry.isActive && stored?.pruneOften(this.expiry)) this.scope.change();
    return stored;
  }
}

export type StateHandle = ValueHandle | ListHandle | MapHandle;

export function newHandle(scope: KeyScope, descriptor: StateDescriptor): StateHandle {
  const expiry = scope.expiries.declare(descriptor);
  if (descriptor.kind === 'value') return new ValueHandle(scope, descriptor, expiry);
  return descriptor.kind === 'list'
    ? new ListHandle(scope, descriptor, expiry)
    : new MapHandle(scope, descriptor, expiry);
}
