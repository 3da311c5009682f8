import { invariant } from '@sangam/base';
import type { SlotEvent } from '@sangam/protocol';
import type { SubtaskState } from '@sangam/storage';

/** Gathers the states of a slot's nodes, and acknowledges a checkpoint when all of them are durable. */
export class Acknowledger {
  private readonly pending = new Map<number, Map<string, SubtaskState>>();

  constructor(
    private readonly expectedIds: ReadonlySet<string>,
    private readonly emit: (event: SlotEvent) => void,
  ) {}

  async add(checkpointId: number, id: string, durable: Promise<SubtaskState>): Promise<void> {
    const state = await durable;
    const states = this.pending.get(checkpointId) ?? new Map<string, SubtaskState>();
    invariant(this.expectedIds.has(id), `checkpoint ${checkpointId} has a place for the state of "${id}"`);
    invariant(!states.has(id), `"${id}" saves its state once in checkpoint ${checkpointId}`);
    this.pending.set(checkpointId, states.set(id, state));
    if (states.size < this.expectedIds.size) return;
    this.pending.delete(checkpointId);
    this.emit({ type: 'acknowledged', id: checkpointId, states: [...states].map(([id, state]) => ({ id, state })) });
  }
}
