import type { ChangeLog } from '../checkpoint/change-log.ts';
import type { StateBackend } from '../state-backend.ts';
import type { StateSpace } from '../state-space.ts';
import type { Chain } from './chain.ts';
import { RewriteSchedule } from './rewrite-schedule.ts';
import type { TableStore } from './table-store.ts';

/** How much is read, written or walked between two awaits. */
export const STEP_BYTES = 2 ** 20;
const MIN_REWRITE_BYTES = 4 * 2 ** 20;

export interface Rewritable {
  /** What it holds besides the store. */
  readonly hotBytes: number;
  /** Logs afresh every key in a range of hashes, given the store's chains for that range. Returns the bytes of their values. */
  rewriteRange(firstHash: number, endHash: number, chains: Chain[]): Promise<number>;
}

/** Writes a table's log afresh when it is due, a range of hashes at a time, so that older files can be dropped. */
export class LogRewriter {
  readonly schedule: RewriteSchedule;
  private underWay: { hash: number; liveBytes: number } | undefined;

  constructor(
    private readonly space: StateSpace,
    name: string,
    private readonly log: ChangeLog,
    private readonly store: TableStore,
    private readonly table: Rewritable,
  ) {
    this.schedule = new RewriteSchedule(space, name, log);
  }

  /** Does one checkpoint's share: twice what has changed since the last, so that it catches up with the changes. */
  async step(now: number, changedBytes: number): Promise<void> {
    const { backend } = this.space;
    if (this.underWay === undefined) {
      if (!this.schedule.isDue(now)) return;
      this.schedule.begin();
      this.underWay = { hash: backend.firstHash, liveBytes: 0 };
    }
    const { underWay, store, table, log } = this;
    const stopBytes = log.appendedBytes + Math.max(MIN_REWRITE_BYTES, 2 * changedBytes);
    while (log.appendedBytes < stopBytes) {
      const until = stepFrom(backend, underWay.hash, STEP_BYTES / (table.hotBytes + store.hotBytes + store.diskBytes));
      const { chains, endHash } = await store.scan(underWay.hash, until);
      underWay.liveBytes += await table.rewriteRange(underWay.hash, endHash, chains);
      underWay.hash = endHash;
      await this.space.spillToBudget();
      if (endHash < backend.endHash) continue;
      this.schedule.finish(underWay.liveBytes);
      this.underWay = undefined;
      return;
    }
  }

  /** Logs chains as they are, and returns their bytes. */
  async copy(chains: readonly Chain[]): Promise<number> {
    const before = this.log.appendedBytes;
    for (const chain of chains)
      for (const { chunk, at } of chain) if (!this.log.append(chunk, at)) await this.log.flush();
    return this.log.appendedBytes - before;
  }
}

/** The end of the range from `hash` that is a share of the slot's hashes. */
export function stepFrom({ firstHash, endHash }: StateBackend, hash: number, share: number): number {
  return Math.min(endHash, hash + Math.ceil((endHash - firstHash) * share));
}
