import type { StateDescriptor } from '@sangam/api';
import type { Clock } from '@sangam/base';
import { SangamError } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import type { LogId } from '@sangam/state';
import { type Cell, KeyedTable, type StateSpace } from '@sangam/state';
import type { Calls } from '../core/calls.ts';
import { Expiries, type Expiry } from './expiry.ts';
import { KeyState } from './key-state.ts';
import { keyStateFormat } from './key-state-format.ts';
import type { NamedState } from './named-state.ts';

/** The key that a process function is being called for. State handles and timers reach its state through this. */
export class KeyScope {
  readonly table: KeyedTable<KeyState>;
  readonly expiries: Expiries;
  private current: Cell<KeyState> | undefined = undefined;
  private isChanged = false;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    clock: Clock,
    private readonly calls: Calls,
    onRestore: (entry: EntryRef) => void,
  ) {
    this.table = new KeyedTable(space, log, keyStateFormat, {
      onRestore,
      expiry: {
        now: () => clock.now(),
        isActive: () => this.expiries.isActive,
        prune: (cell, state) => this.prune(cell, state),
      },
    });
    this.expiries = new Expiries(space, clock, (time) => this.table.rewrites.sweepAt(time));
  }

  get cell(): Cell<KeyState> {
    if (this.current !== undefined) return this.current;
    throw this.calls.refuseLateUse('a key, its state or its timers');
  }

  enter(cell: Cell<KeyState>): void {
    this.current = cell;
    this.isChanged = false;
  }

  leave(): void {
    const { cell } = this;
    this.current = undefined;
    if (!this.isChanged) return;
    settle(cell);
    this.table.changed(cell);
  }

  /** The key's state, which the caller is about to change. */
  change(): KeyState {
    const { cell } = this;
    this.isChanged = true;
    cell.value ??= new KeyState();
    return cell.value;
  }

  stateOf({ name, kind }: StateDescriptor): NamedState | undefined {
    const named = this.cell.value?.find(name);
    if (named === undefined || named.kind === kind) return named;
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      `"${this.space.operatorId}" uses the state "${name}" as ${kind} state, but holds it as ${named.kind} state. ` +
        'Give each piece of state its own name.',
    );
  }

  clear(descriptor: StateDescriptor): void {
    if (this.stateOf(descriptor) !== undefined) this.change().remove(descriptor.name);
  }

  /** To be called for each value that is written. */
  noteWritten(bytes: number, expiry: Expiry, stamp: number): void {
    if (!expiry.isActive) return;
    const expiresAt = expiry.timeOf(stamp);
    if (expiresAt < Number.MAX_VALUE) this.table.rewrites.willExpire(bytes + 24, expiresAt);
  }

  private prune(cell: Cell<KeyState>, state: KeyState): boolean {
    let wasPruned = false;
    for (let named = state.first; named !== undefined; named = named.next) {
      wasPruned = named.prune(this.expiries.of(named.name)) || wasPruned;
    }
    if (wasPruned) settle(cell);
    return wasPruned;
  }
}

function settle(cell: Cell<KeyState>): void {
  if (cell.value?.isEmpty) cell.value = undefined;
  else cell.value?.settle();
}
