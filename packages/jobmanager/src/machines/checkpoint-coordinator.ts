import { invariant } from '@sangam/base';
import type { SlotCommand, SlotEvent } from '@sangam/protocol';
import type { Checkpoint, SubtaskState } from '@sangam/storage';

/** `halt` asks for a checkpoint after which nothing is read; `drain` for the end of input. */
export type CheckpointRequest = 'savepoint' | 'halt' | 'drain';

export type CoordinatorEvent =
  | { readonly type: 'slot'; readonly subtask: number; readonly event: SlotEvent }
  /** The manifest is durable, and no newer job manager was there when it was written. */
  | { readonly type: 'stored'; readonly checkpoint: Checkpoint }
  | { readonly type: 'checkpoint-request'; readonly request: CheckpointRequest }
  | { readonly type: 'timer' };

export type CoordinatorEffect =
  | { readonly type: 'broadcast'; readonly command: SlotCommand }
  | { readonly type: 'store'; readonly checkpoint: Checkpoint }
  /** Replaces any earlier timer. */
  | { readonly type: 'wake'; readonly delayMs: number }
  | { readonly type: 'running' }
  | { readonly type: 'completed'; readonly checkpoint: Checkpoint; readonly durationMs: number }
  /** Every slot has committed a checkpoint that was requested, or the final one. After `isLast`, none follows. */
  | { readonly type: 'settled'; readonly checkpoint: Checkpoint; readonly isLast: boolean };

export interface CoordinatorSettings {
  readonly parallelism: number;
  readonly intervalMs: number;
  /** Whether the attempt goes on from earlier state, so that readers may be waiting for its output. */
  readonly isRestored: boolean;
  /** Whether periodic checkpoints begin only after one that was requested. */
  readonly isHeld?: boolean;
}

interface Pending {
  readonly id: number;
  readonly kind: Checkpoint['kind'];
  readonly startedAt: number;
  readonly states: Map<number, Map<string, SubtaskState>>;
}

/** The first may come before a source has fetched anything, so two more follow it early. */
const PAUSES_AFTER_RESTORE_MS = [500, 1000, 2000];
/** The part of an interval that is left for work when checkpoints take longer than it. */
const LEAST_PAUSE_SHARE = 0.1;

/** Takes the checkpoints of one attempt, one at a time, from its stored `start` checkpoint on. */
export class CheckpointCoordinator {
  pending: Pending | null = null;
  private readonly running = new Set<number>();
  private readonly finished = new Set<number>();
  private readonly committed = new Map<number, number>();
  private readonly requests = new Set<CheckpointRequest>();
  private readonly earlyPausesMs: number[];
  private unsettled: { checkpoint: Checkpoint; isLast: boolean }[] = [];
  private isDue = false;
  private mode: 'reading' | 'draining' | 'closing' = 'reading';

  constructor(
    private readonly settings: CoordinatorSettings,
    private last: Checkpoint,
  ) {
    this.earlyPausesMs = settings.isRestored ? [...PAUSES_AFTER_RESTORE_MS] : [];
  }

  step(event: CoordinatorEvent, now: number): CoordinatorEffect[] {
    return [...this.apply(event, now), ...this.triggerIfNeeded(now)];
  }

  private apply(event: CoordinatorEvent, now: number): CoordinatorEffect[] {
    switch (event.type) {
      case 'slot':
        return this.receive(event.subtask, event.event, now);
      case 'stored':
        return this.complete(event.checkpoint, now);
      case 'checkpoint-request':
        this.requests.add(event.request);
        return [];
      case 'timer':
        this.isDue = this.pending === null;
        return [];
    }
  }

  private receive(subtask: number, event: SlotEvent, now: number): CoordinatorEffect[] {
    switch (event.type) {
      case 'running':
        if (!this.isAll(this.running.add(subtask))) return [];
        return this.settings.isHeld ? [{ type: 'running' }] : [{ type: 'running' }, this.nextWake(0)];
      case 'finished':
        this.finished.add(subtask);
        return [];
      case 'acknowledged': {
        const { pending } = this;
        if (pending?.id !== event.id)
          throw new Error(`Subtask ${subtask} acknowledged checkpoint ${event.id} unasked.`);
        pending.states.set(subtask, new Map(event.states.map(({ id, state }) => [id, state])));
        return this.isAll(pending.states) ? [{ type: 'store', checkpoint: this.assemble(pending, now) }] : [];
      }
      case 'committed': {
        const upTo = this.isAll(this.committed.set(subtask, event.id)) ? Math.min(...this.committed.values()) : -1;
        const settled = this.unsettled.filter(({ checkpoint }) => checkpoint.id <= upTo);
        this.unsettled = this.unsettled.slice(settled.length);
        return settled.map((entry) => ({ type: 'settled', ...entry }));
      }
      default:
        return [];
    }
  }

  private assemble({ id, kind, states }: Pending, now: number): Checkpoint {
    const { parallelism } = this.settings;
    const expected = this.last.operators;
    for (const [subtask, given] of states) {
      const stray = [...given.keys()].find((name) => !expected.some((operator) => operator.id === name));
      if (stray !== undefined)
        throw new Error(`Subtask ${subtask} gave state for "${stray}", which the checkpoint has no place for.`);
    }
    const operators = expected.map((operator) => ({
      ...operator,
      subtasks: Array.from({ length: parallelism }, (_, subtask) => {
        const state = states.get(subtask)?.get(operator.id);
        if (state === undefined) throw new Error(`Subtask ${subtask} gave no state for "${operator.id}".`);
        return state;
      }),
    }));
    return { ...this.last, id, kind, drained: kind === 'final', createdAt: now, operators };
  }

  private complete(checkpoint: Checkpoint, now: number): CoordinatorEffect[] {
    invariant(this.pending?.id === checkpoint.id, 'only the pending checkpoint is stored');
    const durationMs = Math.max(0, now - this.pending.startedAt);
    this.pending = null;
    this.last = checkpoint;
    if (checkpoint.kind !== 'periodic') this.unsettled.push({ checkpoint, isLast: this.mode === 'closing' });
    return [
      { type: 'broadcast', command: { type: 'commit', id: checkpoint.id } },
      { type: 'completed', checkpoint, durationMs },
      this.nextWake(durationMs),
    ];
  }

  private nextWake(spentMs: number): CoordinatorEffect {
    const intervalMs = Math.min(this.settings.intervalMs, this.earlyPausesMs.shift() ?? Infinity);
    return { type: 'wake', delayMs: Math.max(intervalMs - spentMs, intervalMs * LEAST_PAUSE_SHARE) };
  }

  private triggerIfNeeded(now: number): CoordinatorEffect[] {
    if (this.pending !== null || this.mode === 'closing' || !this.isAll(this.running)) return [];
    if (this.isAll(this.finished)) return this.trigger('final', false, now);
    // A checkpoint in the middle of a drain would hold windows that fired early, and not be marked as drained.
    if (this.mode === 'draining') return [];
    if (this.requests.has('halt')) return this.trigger('savepoint', true, now);
    if (this.requests.has('drain')) {
      this.mode = 'draining';
      return [{ type: 'broadcast', command: { type: 'drain' } }];
    }
    if (this.requests.delete('savepoint')) return this.trigger('savepoint', false, now);
    return this.isDue ? this.trigger('periodic', false, now) : [];
  }

  private trigger(kind: Checkpoint['kind'], halt: boolean, now: number): CoordinatorEffect[] {
    const id = this.last.id + 1;
    this.pending = { id, kind, startedAt: now, states: new Map() };
    this.isDue = false;
    if (halt || kind === 'final') this.mode = 'closing';
    return [{ type: 'broadcast', command: { type: 'checkpoint', id, halt } }];
  }

  private isAll(subtasks: { readonly size: number }): boolean {
    return subtasks.size === this.settings.parallelism;
  }
}
