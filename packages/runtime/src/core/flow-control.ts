import type { Clock } from '@sangam/base';
import { SangamError } from '@sangam/base';
import type { Backpressure } from '@sangam/state';
import type { TimeSlice } from './time-slice.ts';

const MAX_QUANTUM = 2048;
const TARGET_QUANTUM_MS = 1;
/** A busy task still sends its half-full frames this often, so that a quiet channel's watermark keeps up. */
const LINGER_MS = 32;

type WaitKind = 'idleMs' | 'blockedMs' | 'sinkBlockedMs';

/** An output that can be full. */
export interface Outlet {
  readonly waitKind: Exclude<WaitKind, 'idleMs'>;
  room(): Promise<void>;
  /** Sends on what it holds, as far as it can without waiting. */
  flush(): void;
}

/** A flat function or a fan-out that was stopped with results still to come. */
export interface Parked {
  /** Rises along the chain. */
  readonly rank: number;
  resume(): void;
}

/**
 * Decides when a task has to stop and wait. Records are pushed down a chain by plain calls that cannot wait, so a full
 * outlet only raises a flag, and the loop at the head of the chain does the waiting.
 */
export class FlowControl implements Backpressure {
  isIdle = false;
  private credit = 0;
  private quantum = 1;
  private quantumStartMs = 0;
  private flushedAtMs = 0;
  private readonly outlets: Outlet[] = [];
  private readonly full = new Set<Outlet>();
  private readonly parked: Parked[] = [];
  private readonly waited = { idleMs: 0, blockedMs: 0, sinkBlockedMs: 0 };
  private waiting: { kind: WaitKind; sinceMs: number } | undefined = undefined;
  private wakeUp: (() => void) | undefined = undefined;
  private isStopped = false;

  constructor(
    private readonly clock: Clock,
    private readonly slice: TimeSlice,
  ) {}

  add(outlet: Outlet): void {
    this.outlets.push(outlet);
  }

  /** Counts one step of work. Once true, it stays true until `pause`. */
  mustPause(): boolean {
    return --this.credit < 0;
  }

  block(outlet: Outlet): void {
    this.full.add(outlet);
    this.credit = -1;
  }

  park(parked: Parked): void {
    this.parked.push(parked);
    this.parked.sort((a, b) => a.rank - b.rank);
  }

  /** Resolves when every outlet has room and every parked function has finished. */
  async pause(): Promise<void> {
    do {
      const nowMs = this.clock.elapsedMs();
      if (this.credit < 0 && this.full.size === 0) this.adjustQuantum(nowMs - this.quantumStartMs);
      if (this.full.size > 0 || nowMs - this.flushedAtMs >= LINGER_MS) this.flush();
      for (const outlet of this.full) {
        await this.wait(outlet.waitKind, outlet.room());
        this.full.delete(outlet);
      }
      if (this.slice.isOver(nowMs)) await this.slice.yield();
      if (this.isStopped) throw new SangamError('SANGAM_FENCED', 'The task was stopped.');
      this.startQuantum();
      // The one furthest down the chain goes first, since its input came first.
      this.parked.pop()?.resume();
    } while (this.credit < 0 || this.parked.length > 0);
  }

  /** Sends on all output and waits for `wake`. The caller has just seen that there is nothing to do. */
  async idle(): Promise<void> {
    const woken = new Promise<void>((resolve) => {
      this.wakeUp = resolve;
    });
    this.isIdle = true;
    this.flush();
    await this.wait('idleMs', woken);
    this.startQuantum();
  }

  wake(): void {
    if (this.isStopped) return;
    this.isIdle = false;
    this.wakeUp?.();
    this.wakeUp = undefined;
  }

  stop(): void {
    this.isStopped = true;
    this.credit = -1;
  }

  /** How long the task has waited, and for what. */
  waitedMs(): Record<WaitKind, number> {
    const waited = { ...this.waited };
    if (this.waiting !== undefined) waited[this.waiting.kind] += this.clock.elapsedMs() - this.waiting.sinceMs;
    return waited;
  }

  private startQuantum(): void {
    this.credit = this.quantum;
    this.quantumStartMs = this.clock.elapsedMs();
  }

  /** Users' functions may take nanoseconds or milliseconds, and looking at the clock for each would be wasteful. */
  private adjustQuantum(tookMs: number): void {
    if (tookMs < TARGET_QUANTUM_MS / 2) this.quantum = Math.min(this.quantum * 2, MAX_QUANTUM);
    else if (tookMs > TARGET_QUANTUM_MS * 2) this.quantum = Math.ceil(this.quantum / 2);
  }

  private flush(): void {
    this.flushedAtMs = this.clock.elapsedMs();
    for (const outlet of this.outlets) outlet.flush();
  }

  private async wait(kind: WaitKind, until: Promise<void>): Promise<void> {
    const sinceMs = this.clock.elapsedMs();
    this.waiting = { kind, sinceMs };
    await until;
    this.waiting = undefined;
    this.waited[kind] += this.clock.elapsedMs() - sinceMs;
  }
}
