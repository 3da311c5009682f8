import type { StateDescriptor } from '@sangam/api';
import { pack, unpack } from '@sangam/records';
import type { KeyScope } from './key-scope.ts';
import { identityOf } from './map-key.ts';
import { MapView } from './map-view.ts';
import { ListSlot, type MapItem, MapSlot, ValueSlot } from './state-slots.ts';

// What `ctx.state()` returns. A handle is not tied to a key: it works on whichever the scope is in.

class ValueHandle {
  constructor(
    private readonly scope: KeyScope,
    readonly descriptor: StateDescriptor,
  ) {}

  get(): unknown {
    const slot = this.scope.slotOf(this.descriptor);
    return slot?.kind === 'value' && !slot.isEmpty && this.scope.isAlive(slot) ? unpack(slot.packed) : undefined;
  }

  set(value: unknown): void {
    const { packed, expiresAt } = this.scope.newItem(value, this.descriptor);
    const slot = this.scope.slotOf(this.descriptor);
    const state = this.scope.change();
    if (slot?.kind === 'value') {
      slot.packed = packed;
      slot.expiresAt = expiresAt;
    } else state.add(new ValueSlot(this.descriptor.name, packed, expiresAt));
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
    let slot = this.scope.slotOf(this.descriptor);
    const state = this.scope.change();
    if (slot?.kind !== 'list') {
      slot = new ListSlot(this.descriptor.name);
      state.add(slot);
    }
    slot.add(item);
  }

  clear(): void {
    this.scope.clear(this.descriptor);
  }

  /** Gives what the list holds now, whatever is added or cleared meanwhile. */
  [Symbol.iterator](): IterableIterator<unknown> {
    const list = this.pruned()?.list ?? [];
    const { length } = list;
    return (function* () {
      for (let index = 0; index < length; index++) yield unpack(list[index]?.packed ?? '');
    })();
  }

  private pruned(): ListSlot | undefined {
    const slot = this.scope.slotOf(this.descriptor);
    if (slot?.kind !== 'list') return undefined;
    this.scope.pruneSlot(slot);
    return slot;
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
    let slot = this.slot();
    const state = this.scope.change();
    if (slot === undefined) {
      slot = new MapSlot(this.descriptor.name);
      state.add(slot);
    }
    slot.set(identity, { packedKey: pack(key), packed, expiresAt });
    return this;
  }

  delete(key: unknown): boolean {
    if (!this.has(key)) return false;
    this.scope.change();
    this.slot()?.delete(identityOf(key));
    return true;
  }

  clear(): void {
    this.slot()?.map.clear();
    this.scope.clear(this.descriptor);
  }

  *entries(): IterableIterator<[unknown, unknown]> {
    for (const { packedKey, packed } of this.pruned()?.map.values() ?? []) yield [unpack(packedKey), unpack(packed)];
  }

  private itemOf(key: unknown): MapItem | undefined {
    const item = this.slot()?.map.get(identityOf(key));
    return item !== undefined && this.scope.isAlive(item) ? item : undefined;
  }

  private slot(): MapSlot | undefined {
    const slot = this.scope.slotOf(this.descriptor);
    return slot?.kind === 'map' ? slot : undefined;
  }

  private pruned(): MapSlot | undefined {
    const slot = this.slot();
    if (slot !== undefined) this.scope.pruneSlot(slot);
    return slot;
  }
}

export type StateHandle = ValueHandle | ListHandle | MapHandle;

export function newHandle(scope: KeyScope, descriptor: StateDescriptor): StateHandle {
  if (descriptor.kind === 'value') return new ValueHandle(scope, descriptor);
  return descriptor.kind === 'list' ? new ListHandle(scope, descriptor) : new MapHandle(scope, descriptor);
}
