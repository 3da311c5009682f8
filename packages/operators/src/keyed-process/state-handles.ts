import type { StateDescriptor } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import { pack, unpack } from '@sangam/records';
import type { KeyScope } from './key-scope.ts';
import { identityOf } from './map-key.ts';
import { MapView } from './map-view.ts';
import { type MapItem, StoredList, StoredMap, StoredValue } from './named-state.ts';

// What `ctx.state()` returns. A handle is not tied to a key: it works on whichever the scope is in.

class ValueHandle {
  constructor(
    private readonly scope: KeyScope,
    readonly descriptor: StateDescriptor,
  ) {}

  get(): unknown {
    const named = this.scope.stateOf(this.descriptor);
    return named?.kind === 'value' && !named.isEmpty && this.scope.isAlive(named) ? unpack(named.packed) : undefined;
  }

  set(value: unknown): void {
    const { packed, expiresAt } = this.scope.newItem(value, this.descriptor);
    const named = this.scope.stateOf(this.descriptor);
    const state = this.scope.change();
    if (named?.kind === 'value') {
      named.packed = packed;
      named.expiresAt = expiresAt;
    } else state.add(new StoredValue(this.descriptor.name, packed, expiresAt));
  }

  clear(): void {
    this.scope.clear(this.descriptor);
  }
}

class ListHandle {
  constructor(
    private readonly scope: KeyScope,
    readonly descriptor: StateDescriptor,
  ) {}

  get size(): number {
    return this.pruned()?.list.length ?? 0;
  }

  add(value: unknown): void {
    const item = this.scope.newItem(value, this.descriptor);
    let named = this.scope.stateOf(this.descriptor);
    const state = this.scope.change();
    if (named?.kind !== 'list') {
      named = new StoredList(this.descriptor.name);
      state.add(named);
    }
    named.add(item);
  }

  clear(): void {
    this.scope.clear(this.descriptor);
  }

  /** Gives what the list holds now, whatever is added or cleared meanwhile. */
  [Symbol.iterator](): IterableIterator<unknown> {
    const list = this.pruned()?.list ?? [];
    const { length } = list;
    return (function* () {
      for (let index = 0; index < length; index++) yield unpack((list[index] ?? outOfRange()).packed);
    })();
  }

  private pruned(): StoredList | undefined {
    const named = this.scope.stateOf(this.descriptor);
    if (named?.kind !== 'list') return undefined;
    this.scope.pruneState(named);
    return named;
  }
}

class MapHandle extends MapView {
  constructor(
    private readonly scope: KeyScope,
    readonly descriptor: StateDescriptor,
  ) {
    super();
  }

  get size(): number {
    return this.pruned()?.map.size ?? 0;
  }

  get(key: unknown): unknown {
    const item = this.itemOf(key);
    return item && unpack(item.packed);
  }

  has(key: unknown): boolean {
    return this.itemOf(key) !== undefined;
  }

  set(key: unknown, value: unknown): this {
    const identity = identityOf(key);
    const { packed, expiresAt } = this.scope.newItem(value, this.descriptor);
    let named = this.stored();
    const state = this.scope.change();
    if (named === undefined) {
      named = new StoredMap(this.descriptor.name);
      state.add(named);
    }
    named.set(identity, { packedKey: pack(key), packed, expiresAt });
    return this;
  }

  delete(key: unknown): boolean {
    if (!this.has(key)) return false;
    this.scope.change();
    this.stored()?.delete(identityOf(key));
    return true;
  }

  clear(): void {
    this.stored()?.map.clear();
    this.scope.clear(this.descriptor);
  }

  *entries(): IterableIterator<[unknown, unknown]> {
    for (const { packedKey, packed } of this.pruned()?.map.values() ?? []) yield [unpack(packedKey), unpack(packed)];
  }

  private itemOf(key: unknown): MapItem | undefined {
    const item = this.stored()?.map.get(identityOf(key));
    return item !== undefined && this.scope.isAlive(item) ? item : undefined;
  }

  private stored(): StoredMap | undefined {
    const named = this.scope.stateOf(this.descriptor);
    return named?.kind === 'map' ? named : undefined;
  }

  private pruned(): StoredMap | undefined {
    const named = this.stored();
    if (named !== undefined) this.scope.pruneState(named);
    return named;
  }
}

export type StateHandle = ValueHandle | ListHandle | MapHandle;

export function newHandle(scope: KeyScope, descriptor: StateDescriptor): StateHandle {
  if (descriptor.kind === 'value') return new ValueHandle(scope, descriptor);
  return descriptor.kind === 'list' ? new ListHandle(scope, descriptor) : new MapHandle(scope, descriptor);
}
