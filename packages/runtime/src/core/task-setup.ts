import type { BuiltJob, JobNode } from '@sangam/api';
import type { SinkWriter } from '@sangam/connectors';
import type { Assignment } from '@sangam/protocol';
import type { Checkpoint, SubtaskState } from '@sangam/storage';
import type { SlotEnvironment } from './environment.ts';
import type { Network } from './network.ts';
import type { TimeSlice } from './time-slice.ts';

/** What the tasks of one slot share. */
export interface TaskSetup {
  readonly job: BuiltJob;
  readonly assignment: Assignment;
  readonly environment: SlotEnvironment;
  /** The checkpoint that the attempt starts from. */
  readonly checkpoint: Checkpoint;
  readonly network: Network;
  readonly slice: TimeSlice;
  /** By node. */
  readonly sinkWriters: ReadonlyMap<number, SinkWriter>;
  /** A number that no other call in this slot gets. */
  nextSerial(): number;
  /** Whether the attempt ends with this checkpoint, so that whatever is done after it would be done again. */
  haltsAt(checkpointId: number): boolean;
  /** Hands in a node's part of a checkpoint. */
  save(checkpointId: number, node: JobNode, state: Promise<SubtaskState>): void;
  /** A task has processed all of its input. */
  onFinished(): void;
  fail(error: unknown): void;
}

export function nodeAt(job: BuiltJob, index: number | undefined): JobNode {
  const node = job.nodes[index ?? -1];
  if (node === undefined) throw new Error(`The plan names node ${index}, which the job does not have.`);
  return node;
}

export function statesOf(checkpoint: Checkpoint | null, node: Pick<JobNode, 'id'>): SubtaskState[] {
  return checkpoint?.operators.find(({ id }) => id === node.id)?.subtasks ?? [];
}
