import type { Logger } from '@sangam/base';
import { savedWatermark, traitsOf } from '@sangam/operators';
import { type Graph, sourcesOfInputs } from '@sangam/plan';
import type { OperatorState } from '@sangam/storage';

/** Warns of each operator whose input had ended for good, and that a source is about to feed again. */
export function warnOfEndedOperators(
  graph: Graph,
  operators: readonly OperatorState[],
  readingSources: readonly string[],
  log: Logger,
): void {
  const sources = sourcesOfInputs(graph);
  for (const { id, index, operation } of graph.nodes) {
    const state = traitsOf(operation) === null ? undefined : operators.find((operator) => operator.id === id);
    const source = sources[index]?.flat().find((name) => readingSources.includes(name));
    if (state === undefined || source === undefined || savedWatermark(state) !== Number.POSITIVE_INFINITY) continue;
    log.warn(
      { operator: id },
      `The source "${source}" has more to read, but all input of "${id}" had ended, so its watermark is at the end of ` +
        'time and every new record is late there. To start it afresh, give it a new name() and pass --allow-dropped-state.',
    );
  }
}
