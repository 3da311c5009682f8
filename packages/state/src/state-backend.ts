import type { KeyGroupRange } from '@sangam/records';
import { firstHashOf } from '@sangam/records';
import type { DataFileWriter, Storage } from '@sangam/storage';
import type { Store } from './store/store.ts';
import { Uploads } from './uploads.ts';

const MB = 2 ** 20;
/** A key's state is one entry, whose length has 31 bits. */
export const MAX_KEY_LIMIT_BYTES = 1024 * MB;

/** What the stateful operators of one slot share: the store, the checkpoint storage and the memory budget. */
export class StateBackend {
  readonly store: Store;
  readonly storage: Storage;
  readonly files: DataFileWriter;
  readonly keyGroups: number;
  readonly groups: KeyGroupRange;
  readonly budgetBytes: number;
  readonly uploads: Uploads;
  /** The hashes of this slot's keys, from `firstHash` up to but not including `endHash`. */
  readonly firstHash: number;
  readonly endHash: number;
  /** One key's state, or its records in one window, are worked on whole and so must fit in memory. */
  readonly keyLimitBytes: number;
  /** What each operator last counted of its memory. */
  readonly usage = new Map<object, number>();
  private lastId = 0;

  constructor(parts: Pick<StateBackend, 'store' | 'storage' | 'files' | 'keyGroups' | 'groups' | 'budgetBytes'>) {
    this.store = parts.store;
    this.storage = parts.storage;
    this.files = parts.files;
    this.keyGroups = parts.keyGroups;
    this.groups = parts.groups;
    this.budgetBytes = parts.budgetBytes;
    this.uploads = new Uploads(Math.max(parts.budgetBytes / 4, 8 * MB));
    this.firstHash = firstHashOf(parts.groups.first, parts.keyGroups);
    this.endHash = firstHashOf(parts.groups.end, parts.keyGroups);
    this.keyLimitBytes = Math.min(Math.max(parts.budgetBytes / 2, 16 * MB), MAX_KEY_LIMIT_BYTES);
  }

  /** The memory that each operator may use whatever the others do. */
  get shareBytes(): number {
    return this.budgetBytes / Math.max(1, this.usage.size);
  }

  /** An operator may also use what the others leave. */
  limitBytesOf(operator: object): number {
    let othersBytes = 0;
    for (const [user, bytes] of this.usage) if (user !== operator) othersBytes += bytes;
    return Math.max(this.shareBytes, this.budgetBytes - othersBytes);
  }

  /** A prefix for keys in the store that nothing else has. */
  newStoreId(): number {
    return ++this.lastId;
  }
}
