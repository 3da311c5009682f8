import type { BuiltJob, JobNode, SinkOperation, SourceOperation } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import { describeJob, fitState, savedOperatorsOf } from '@sangam/plan';
import type { PrepareCommand } from '@sangam/protocol';
import type { OperatorState, SubtaskState } from '@sangam/storage';
import type { SlotEnvironment } from './core/environment.ts';
import { statesOf } from './core/task-setup.ts';
import type { Drivers } from './drivers.ts';
import { reopenSplits } from './source/reopen.ts';
import { readSourceState, type SavedSplit, writeSourceState } from './source/source-state.ts';
import { carryOver } from './upgrade/carry-over.ts';
import { warnOfEndedOperators } from './upgrade/ended-operators.ts';
import { noteMovedInput } from './upgrade/moved-input.ts';

/** Settles, for the whole job, what an attempt starts from: which subtask reads which split, and where sinks stand. */
export async function prepare(
  job: BuiltJob,
  parallelism: number,
  command: PrepareCommand,
  drivers: Drivers,
  environment: SlotEnvironment,
): Promise<OperatorState[]> {
  const graph = describeJob(job);
  // The job manager has already dropped what may be dropped. Whatever is left and does not fit would be lost unnoticed.
  if (command.restored !== null) fitState(command.restored, { graph, allowDroppedState: false });
  const operators = await carryOver(job, savedOperatorsOf(graph), command, environment);
  const states = new Map<string, SubtaskState[]>();
  // Sources come first: a job whose input is missing should leave no trace in its sinks.
  const sources = await Promise.all(
    job.nodes.flatMap((node) =>
      node.operation.kind === 'source' ? findSplits(node, node.operation, command, drivers) : [],
    ),
  );
  const reading = sources.filter(({ splits }) => splits.some(({ ended }) => !ended)).map(({ node }) => node.id);
  warnOfEndedOperators(graph, operators, reading, environment.log);
  // One count runs through all sources, so that two sources of one split each are read by different slots.
  let dealt = 0;
  let hasMovedSplits = false;
  for (const { node, splits } of sources) {
    const hands = Array.from({ length: parallelism }, (): SavedSplit[] => []);
    for (const split of splits) (hands[split.ended ? 0 : dealt++ % parallelism] ?? outOfRange()).push(split);
    states.set(node.id, hands.map(writeSourceState));
    hasMovedSplits ||= statesOf(command.restored, node).some((state, subtask) =>
      hasLostSplit(readSourceState(node.id, state), hands[subtask] ?? []),
    );
  }
  await Promise.all(
    job.nodes.map(async (node) => {
      if (node.operation.kind !== 'sink') return;
      states.set(node.id, await recoverSink(node, node.operation, parallelism, command, drivers));
    }),
  );

  return noteMovedInput(graph, operators, { parallelism, hasMovedSplits }).map((operator) => ({
    ...operator,
    subtasks: states.get(operator.id) ?? operator.subtasks,
  }));
}

async function findSplits(
  node: JobNode,
  operation: SourceOperation,
  { restored }: PrepareCommand,
  drivers: Drivers,
): Promise<{ node: JobNode; splits: SavedSplit[] }> {
  const states = statesOf(restored, node);
  const saved = interleave(states.map((state) => readSourceState(node.id, state)));
  // A job that has reached the end of time is prepared only to finish its commits.
  if (restored?.drained) return { node, splits: saved };
  const driver = await drivers.source(node, operation);
  const changes = saved.length === 0 ? undefined : await driver.follow?.(saved);
  const known = saved.flatMap((split) => {
    const change = changes?.get(split.id);
    return change === null ? [] : { ...split, ...change };
  });
  const found = await driver.discover(states.length === 0 ? 'first-start' : 'restart', known);
  const splits = await reopenSplits(known, operation, driver);
  return {
    node,
    splits: [...splits, ...found.map(({ id, position }) => ({ id, position, ended: false, highest: [] }))],
  };
}

/** Whether a split that a subtask was reading is no longer its own. */
function hasLostSplit(before: readonly SavedSplit[], now: readonly SavedSplit[]): boolean {
  const kept = new Set(now.map(({ id }) => id));
  return before.some(({ id, ended }) => !ended && !kept.has(id));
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
