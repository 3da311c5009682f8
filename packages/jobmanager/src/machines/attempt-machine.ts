import { broken, outOfRange } from '@sangam/base';
import type { DataAddress, FromSlot, JobSettings, ToSlot } from '@sangam/protocol';
import type { Checkpoint, OperatorState } from '@sangam/storage';
import {
  CheckpointCoordinator,
  type CheckpointRequest,
  type CoordinatorEffect,
  type CoordinatorEvent,
} from './checkpoint-coordinator.ts';

export type AttemptEvent =
  | Exclude<CoordinatorEvent, { type: 'slot' }>
  | { readonly type: 'slot'; readonly subtask: number; readonly message: FromSlot }
  /** What to restore, and the id of the newest manifest in storage or 0. Both were read after this attempt began. */
  | { readonly type: 'loaded'; readonly checkpoint: Checkpoint | null; readonly newestId: number };

export type AttemptEffect =
  | Exclude<CoordinatorEffect, { type: 'broadcast' }>
  | { readonly type: 'send'; readonly to: number | 'all'; readonly message: ToSlot };

export interface AttemptSettings extends JobSettings {
  /** The id of the manifest that was copied in from a savepoint. */
  readonly importedId: number | null;
  /** Used if the job has no lineage yet, or may replay. */
  readonly freshLineage: string;
  /** Whether periodic checkpoints begin only after one that was requested. */
  readonly isHeld: boolean;
}

/** Brings deployed slots to the point of reading, and then hands them to a checkpoint coordinator. */
export class AttemptMachine {
  private readonly addresses = new Map<number, DataAddress | null>();
  private readonly linked = new Set<number>();
  private readonly earlyRequests = new Set<CheckpointRequest>();
  private origin: { restored: Checkpoint | null; fromSavepoint: boolean; lineage: string } | undefined;
  private newestId = 0;
  private coordinator: CheckpointCoordinator | undefined;

  constructor(private readonly settings: AttemptSettings) {}

  get pendingCheckpoint(): { id: number; startedAt: number } | null {
    const pending = this.coordinator?.pending;
    return pending ? { id: pending.id, startedAt: pending.startedAt } : null;
  }

  step(event: AttemptEvent, now: number): AttemptEffect[] {
    if (event.type === 'slot') return this.receive(event.subtask, event.message, now);
    if (event.type === 'loaded') return this.restoreFrom(event.checkpoint, event.newestId);
    if (this.coordinator !== undefined) return this.coordinate(event, now);
    if (event.type === 'checkpoint-request') this.earlyRequests.add(event.request);
    return event.type === 'stored' ? this.start(event.checkpoint, now) : [];
  }

  private receive(subtask: number, message: FromSlot, now: number): AttemptEffect[] {
    const { parallelism } = this.settings;
    switch (message.type) {
      case 'listening': {
        if (this.addresses.set(subtask, message.address).size < parallelism) return [];
        const addresses = Array.from({ length: parallelism }, (_, index) => {
          const address = this.addresses.get(index);
          return address === undefined ? outOfRange() : address;
        });
        return [{ type: 'send', to: 'all', message: { type: 'connect', addresses } }];
      }
      case 'linked':
        this.linked.add(subtask);
        return this.prepareIfReady();
      case 'event':
        if (message.event.type === 'prepared') return this.storeStart(message.event.operators, now);
        return this.coordinate({ type: 'slot', subtask, event: message.event }, now);
      default:
        return [];
    }
  }

  private restoreFrom(restored: Checkpoint | null, newestId: number): AttemptEffect[] {
    this.newestId = newestId;
    const { importedId, allowReplay, freshLineage } = this.settings;
    const fromSavepoint = restored !== null && restored.id === importedId;
    const lineage = restored === null || (fromSavepoint && allowReplay) ? freshLineage : restored.lineage;
    this.origin = { restored, fromSavepoint, lineage };
    return this.prepareIfReady();
  }

  private prepareIfReady(): AttemptEffect[] {
    if (this.origin === undefined || this.linked.size < this.settings.parallelism) return [];
    const allowReplay = this.settings.allowReplay && this.origin.fromSavepoint;
    const { allowDroppedState } = this.settings;
    const command = { type: 'prepare', ...this.origin, allowReplay, allowDroppedState } as const;
    return [{ type: 'send', to: 0, message: { type: 'command', command } }];
  }

  private storeStart(operators: OperatorState[], now: number): AttemptEffect[] {
    if (this.origin === undefined) throw new Error('A slot prepared unasked.');
    const { restored, lineage } = this.origin;
    const { graph, keyGroups } = this.settings;
    const drained = restored?.drained ?? false;
    const id = this.newestId + 1;
    const kind = drained ? 'final' : 'start';
    const checkpoint = {
      id,
      kind,
      jobName: graph.name,
      lineage,
      keyGroups,
      drained,
      createdAt: now,
      operators,
    } as const;
    return [{ type: 'store', checkpoint }];
  }

  private start(checkpoint: Checkpoint, now: number): AttemptEffect[] {
    const completed = { type: 'completed', checkpoint, durationMs: 0 } as const;
    // All that was left of a job past its final checkpoint was to commit it, and preparing has done that.
    if (checkpoint.drained) return [completed, { type: 'settled', checkpoint, isLast: true }];
    const { parallelism, checkpointIntervalMs: intervalMs, isHeld } = this.settings;
    const isRestored = (this.origin ?? broken('an attempt is loaded before it starts')).restored !== null;
    this.coordinator = new CheckpointCoordinator({ parallelism, intervalMs, isRestored, isHeld }, checkpoint);
    return [
      { type: 'send', to: 'all', message: { type: 'command', command: { type: 'start', checkpoint } } },
      completed,
      ...[...this.earlyRequests].flatMap((request) => this.coordinate({ type: 'checkpoint-request', request }, now)),
    ];
  }

  private coordinate(event: CoordinatorEvent, now: number): AttemptEffect[] {
    return (this.coordinator?.step(event, now) ?? []).map((effect) =>
      effect.type === 'broadcast'
        ? { type: 'send', to: 'all', message: { type: 'command', command: effect.command } }
        : effect,
    );
  }
}
