import type { Rule } from '../rule.ts';
import { list, named, sentences } from '../wording.ts';

export const noRecords: Rule = {
  code: 'no-records',
  *check({ operators, job, partial }) {
    if (job.reports.length === 0 || (job.state !== 'running' && job.state !== 'finished')) return;
    if (operators.some(({ recordsOut, badRecords }) => recordsOut + badRecords > 0)) return;
    const sources = operators.flatMap(({ node, node: { operation } }) =>
      operation.kind === 'source' ? [{ name: `${named(node)} (${operation.label})`, system: operation.system }] : [],
    );
    yield {
      level: 'note',
      cause: `No record has come from ${list(
        sources.map(({ name }) => name),
        'or',
      )}${partial ? ' since the job resumed' : ''}.`,
      cure: sentences(
        'Check that the job reads from the right place and that data is written there.',
        sources.some(({ system }) => system === 'kafka') &&
          'Kafka records are not read if they lie before startFrom, or until their transaction is committed.',
      ),
    };
  },
};
