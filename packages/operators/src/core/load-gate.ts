import type { Batch } from '@sangam/records';
import { DueQueue, type LogId, type Progress, type StateSpace } from '@sangam/state';
import type { LogDefinition } from './kind.ts';
import { recordReader } from './log-readers.ts';

export const WAITING_LOG: LogDefinition = { version: 1, reader: recordReader('waiting') };

/**
 * Holds records back until the other input has loaded. They are taken off their channels and wait in state, so that
 * barriers keep coming through.
 */
export class LoadGate {
  private readonly loaded: Progress;
  private readonly waiting: DueQueue;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly loadFirst: boolean,
    private readonly pass: (records: Batch) => Promise<void>,
  ) {
    this.loaded = space.progress('loaded');
    this.waiting = new DueQueue(space, {
      saved: { log, horizonAt: () => (this.isOpen ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY) },
      rankOf: () => 0,
    });
  }

  /** While any record waits, the operator's watermark has to stay where it is. The task offers it again. */
  get waitingCount(): number {
    return this.waiting.size;
  }

  private get isOpen(): boolean {
    return this.loaded.value > 0;
  }

  offer(records: Batch): Promise<void> {
    // Records may still be waiting from before a restore that turned `loadFirst` off.
    const mustWait = !this.isOpen && (this.loadFirst || this.waiting.size > 0);
    if (!mustWait) return this.pass(records);
    return this.space.forEach(records, (record) => {
      this.waiting.push(record, 0);
    });
  }

  /** Passes on what has waited, in its order of arrival. It never closes again. */
  open(): Promise<void> {
    this.loaded.advance(1);
    return this.waiting.drain(0, this.pass);
  }
}
