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
  private isOpen: boolean;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly waitsAt: 'no start' | 'first start' | 'every start',
    private readonly pass: (records: Batch) => Promise<void>,
  ) {
    this.loaded = space.progress('loaded');
    // A checkpoint of an open gate lists no waiting record, so it is free to close again.
    this.isOpen = this.loaded.value > 0 && waitsAt === 'first start';
    this.waiting = new DueQueue(space, {
      saved: { log, horizonAt: () => (this.isOpen ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY) },
      rankOf: () => 0,
    });
  }

  /** While any record waits, the operator's watermark has to stay where it is. The task offers it again. */
  get waitingCount(): number {
    return this.waiting.size;
  }

  offer(records: Batch): Promise<void> {
    // Records may still be waiting from before a restore that turned `loadFirst` off.
    const mustWait = !this.isOpen && (this.waitsAt !== 'no start' || this.waiting.size > 0);
    if (!mustWait) return this.pass(records);
    return this.space.forEach(records, (record) => {
      this.waiting.push(record, 0);
    });
  }

  /** Passes on what has waited, in its order of arrival. It stays open for the rest of the attempt. */
  open(): Promise<void> {
    this.isOpen = true;
    this.loaded.advance(1);
    return this.waiting.drain(0, this.pass);
  }
}
