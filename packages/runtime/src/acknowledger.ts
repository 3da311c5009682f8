import type { SlotEvent } from '@sangam/protocol';
import type { SubtaskState } from '@sangam/storage';

/** Gathers the states of a slot's nodes, and acknowledges a checkpoint when all of them are durable. */
export class Acknowledger {
  private readonly pending = new Map<number, { id: string; state: SubtaskState }[]>();

  constructor(
    private readonly expectedCount: number,
    private readonly emit: (event: SlotEvent) => void,
  ) {}

  async add(checkpointId: number, id: string, durable: Promise<SubtaskState>): Promise<void> {
    const state = await durable;
    const states = [...(this.pending.get(checkpointId) ?? []), { id, state }];
    this.pending.set(checkpointId, states);
    if (states.length < this.expectedCount) return;
    this.pending.delete(checkpointId);
    this.emit({ type: 'acknowledged', id: checkpointId, states });
  }
}
