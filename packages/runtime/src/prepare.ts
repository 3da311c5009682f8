import type { BuiltJob, JobNode, SinkOperation, SourceOperation } from '@sangam/api';
import { describeJob } from '@sangam/plan';
import type { PrepareCommand } from '@sangam/protocol';
import type { OperatorState, SubtaskState } from '@sangam/storage';
import type { Drivers } from './drivers.ts';
import { readSourceState, type SavedSplit, writeSourceState } from './source/source-state.ts';
import { statesOf } from './tasks/task-setup.ts';

/** Settles, for the whole job, what an attempt starts from: which subtask reads which split, and where sinks stand. */
export async function prepare(
  job: BuiltJob,
  parallelism: number,
  command: PrepareCommand,
  drivers: Drivers,
): Promise<OperatorState[]> {
  const states = new Map<number, SubtaskState[]>();
  // Sources come first: a job whose input is missing should leave no trace in its sinks.
  const sources = await Promise.all(
    job.nodes.flatMap((node) =>
      node.operation.kind === 'source' ? findSplits(node, node.operation, command, drivers) : [],
    ),
  );
  // One count runs through all sources, so that two sources of one split each are read by different slots.
  let dealt = 0;
  for (const { node, splits } of sources) {
    const hands = Array.from({ length: parallelism }, (): SavedSplit[] => []);
    for (const split of splits) hands[split.ended ? 0 : dealt++ % parallelism]?.push(split);
    states.set(node.index, hands.map(writeSourceState));
  }
  await Promise.all(
    job.nodes.map(async (node) => {
      if (node.operation.kind !== 'sink') return;
      states.set(node.index, await recoverSink(node, node.operation, parallelism, command, drivers));
    }),
  );

  const graph = describeJob(job);
  return job.nodes.flatMap((node) => {
    const signature = graph.nodes[node.index]?.stateSignature;
    return signature
      ? { id: node.id, signature, subtasks: states.get(node.index) ?? statesOf(command.restored, node) }
      : [];
  });
}

async function findSplits(
  node: JobNode,
  operation: SourceOperation,
  { restored }: PrepareCommand,
  drivers: Drivers,
): Promise<{ node: JobNode; splits: SavedSplit[] }> {
  const states = statesOf(restored, node);
  const known = interleave(states.map((state) => readSourceState(node.id, state)));
  // A job that has reached the end of time is prepared only to finish its commits.
  if (restored?.drained) return { node, splits: known };
  const driver = await drivers.source(node, operation);
  const found = await driver.discover(states.length === 0 ? 'first-start' : 'restart', known);
  return {
    node,
    splits: [...known, ...found.map(({ id, position }) => ({ id, position, ended: false, highest: [] }))],
  };
}

/** Undoes the dealing, so that splits keep about the order in which they were found. */
function interleave<T>(hands: T[][]): T[] {
  const longest = Math.max(0, ...hands.map((hand) => hand.length));
  return Array.from({ length: longest }, (_, index) => hands.flatMap((hand) => hand.slice(index, index + 1))).flat();
}

async function recoverSink(
  node: JobNode,
  operation: SinkOperation,
  parallelism: number,
  { restored, lineage, fromSavepoint, allowReplay }: PrepareCommand,
  drivers: Drivers,
): Promise<SubtaskState[]> {
  const saved = restored?.operators.find(({ id }) => id === node.id);
  const driver = await drivers.sink(node, operation);
  return driver.recover({
    lineage,
    parallelism,
    restored:
      restored && saved ? { lineage: restored.lineage, checkpointId: restored.id, states: saved.subtasks } : null,
    fromSavepoint,
    allowReplay,
  });
}
