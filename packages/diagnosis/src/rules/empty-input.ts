import { counted } from '@sangam/base';
import type { OperatorFigures } from '../figures.ts';
import { type Rule, warnIf } from '../rule.ts';
import { inputAt, inputName, isKafka, sourcesOf, upstream } from '../topology.ts';
import { allNamed, named, sentences } from '../wording.ts';

const PATIENCE_MS = 10_000;

export const emptyInput: Rule = {
  code: 'empty-input',
  explains: ['not-due'],
  *check({ operators, job, now, partial }) {
    const isOver = job.state === 'finished';
    if (!isOver && job.state !== 'running') return;
    for (const { node, inputs } of operators) {
      const side = inputs.findIndex(({ records, bufferedRows }) => records === 0 && bufferedRows === 0);
      const other = inputs[1 - side];
      if (side < 0 || !other?.records || node.inputs.some(({ partitioning }) => partitioning === 'broadcast')) continue;
      const feeders = upstream(operators, inputAt(node, side));
      const blocker = feeders.findLast(({ recordsIn, node: { inputs: own } }) => own.length > 0 && recordsIn > 0);
      const { cause, cure } = blocker ? stoppedAt(blocker) : unread(sourcesOf(operators, inputAt(node, side)));
      // An operator with state may be waiting in good order, and has findings of its own if it is not.
      const hasWaited = now - (job.runningSince ?? now) >= PATIENCE_MS && !blocker?.bufferedRows;
      yield {
        node,
        level: warnIf(!partial && (isOver || hasWaited)),
        cause:
          `${named(node)} has had no record on ${inputName(operators, node, side)}` +
          `${partial ? ' since the job resumed' : ''}, and ${counted(other.records, 'record')} on the other. ${cause}`,
        cure,
      };
    }
  },
};

function stoppedAt({ node, recordsIn }: OperatorFigures) {
  return {
    cause: `${named(node)} has taken ${counted(recordsIn, 'record')} and passed none of them this way.`,
    cure: `Check what ${named(node)} lets through.`,
  };
}

function unread(sources: readonly OperatorFigures[]) {
  const labels = sources.flatMap(({ node: { operation } }) => ('label' in operation ? [operation.label] : []));
  if (sources.some(({ badRecords }) => badRecords > 0)) {
    return { cause: `All that was read from ${labels.join(', ')} was bad.`, cure: 'See the bad records.' };
  }
  return {
    cause: `Nothing has come from ${labels.join(', ')}.`,
    cure: sentences(
      `Check that ${allNamed(sources)} reads from the right place and that data is written there.`,
      sources.some(isKafka) && 'Check startFrom too.',
    ),
  };
}
