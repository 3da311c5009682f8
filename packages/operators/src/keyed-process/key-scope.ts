import type { StateDescriptor } from '@sangam/api';
import type { Clock } from '@sangam/base';
import { SangamError } from '@sangam/base';
import { pack } from '@sangam/records';
import type { LogId } from '@sangam/state';
import { type Cell, KeyedTable, type StateSpace } from '@sangam/state';
import { KeyState, keyStateFormat } from './key-state.ts';
import type { Item, NamedState } from './named-state.ts';

/** The key that a process function is being called for. State handles and timers reach its state through this. */
export class KeyScope {
  readonly table: KeyedTable<KeyState>;
  private current: Cell<KeyState> | undefined;
  private isChanged = false;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly clock: Clock,
    onRestore: (cell: Cell<KeyState>, state: KeyState) => void,
  ) {
    this.table = new KeyedTable(space, log, keyStateFormat, {
      onRestore: (cell, state) => {
        for (const named of state.all()) for (const item of named.items()) this.noteExpiry(item);
        onRestore(cell, state);
      },
      expiry: { now: () => clock.now(), prune: (cell, state) => this.prune(cell, state) },
    });
  }

  get cell(): Cell<KeyState> {
    if (this.current !== undefined) return this.current;
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      `"${this.space.operatorId}" used a key's state or timers outside the call that was given the context.`,
    );
  }

  enter(cell: Cell<KeyState>): void {
    this.current = cell;
    this.isChanged = false;
  }

  leave(): void {
    const { cell } = this;
    this.current = undefined;
    if (!this.isChanged) return;
    if (cell.value?.isEmpty) cell.value = undefined;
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
    const named = this.stateOf(descriptor);
    if (named !== undefined) this.change().remove(named);
  }

  newItem(value: unknown, { ttlMs }: StateDescriptor): Item {
    const item = {
      packed: pack(value),
      expiresAt: ttlMs === null ? null : this.clock.now() + ttlMs,
    };
    this.noteExpiry(item);
    return item;
  }

  isAlive({ expiresAt }: Item): boolean {
    return expiresAt === null || expiresAt > this.clock.now();
  }

  /** Removes what has expired from one of the key's named states. */
  pruneState(named: NamedState): void {
    if (named.prune(this.clock.now())) this.change();
  }

  private noteExpiry({ packed, expiresAt }: Item): void {
    if (expiresAt !== null) this.table.rewrites.willExpire(packed.length + 32, expiresAt);
  }

  private prune(cell: Cell<KeyState>, state: KeyState): boolean {
    const now = this.clock.now();
    let wasPruned = false;
    for (let named = state.first; named !== undefined; named = named.next) wasPruned = named.prune(now) || wasPruned;
    if (wasPruned && state.isEmpty) cell.value = undefined;
    return wasPruned;
  }
}
