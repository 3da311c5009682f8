import { counted, formatCount, formatDuration, outOfRange, sumOf } from '@sangam/base';
import { hasEnded } from '@sangam/protocol';
import type { OperatorFigures } from '../figures.ts';
import { loneKeys, poorlyMatched } from '../match-rate.ts';
import type { Evidence, Rule } from '../rule.ts';
import { isJoin } from '../topology.ts';
import { list, named, sentences } from '../wording.ts';

/** What the job is doing, so that there is an answer when nothing is wrong. */
export const progress: Rule = {
  code: 'progress',
  *check(evidence) {
    yield { level: 'note', cause: describe(evidence), cure: '' };
  },
};

function describe(evidence: Evidence): string {
  const { job, now, operators, activity } = evidence;
  if (!hasEnded(job.state) && (job.state !== 'running' || job.reports.length === 0)) {
    return `The job is ${job.state === 'restarting' ? 'restarting' : 'starting'}, and has no figures yet.`;
  }
  const state = hasEnded(job.state)
    ? `The job ${job.state === 'finished' ? 'finished' : `was ${job.state}`} ${formatDuration(now - (job.endedAt ?? now))} ago.`
    : `The job has been running for ${formatDuration(now - (job.runningSince ?? now))}.`;
  if (job.reports.length === 0) return state;

  const flow = (kind: 'source' | 'sink', counter: 'recordsIn' | 'recordsOut', noun: string): string => {
    const describeOne = (operator: OperatorFigures): string => {
      const rate = (activity.rates[operator.node.index] ?? outOfRange())[counter];
      const pace = rate >= 1 ? ` (${formatCount(rate)} a second)` : '';
      return `${counted(operator[counter], noun)} ${kind === 'source' ? 'from' : 'to'} ${named(operator.node)}${pace}`;
    };
    return list(operators.filter(({ node }) => node.operation.kind === kind).map(describeOne));
  };
  const joins = operators.filter(({ node }) => isJoin(node));
  const lag = sumOf(operators, (operator) => operator.lag ?? 0);
  // Matches may be rare by nature, so this is no finding of its own.
  const rare = poorlyMatched(evidence).flatMap((join) => (loneKeys(join) ? named(join.operator.node) : []));
  return sentences(
    state,
    `It has read ${flow('source', 'recordsOut', 'record')}, and given ${flow('sink', 'recordsIn', 'row')}.`,
    joins.length > 0 &&
      `Matches: ${list(joins.map(({ node, matches }) => `${formatCount(matches)} in ${named(node)}`))}.`,
    rare.length > 0 && `Few records match in ${list(rare)}, where most sampled keys are on one side only.`,
    job.state === 'running' && lag > 0 && `It has ${counted(lag, 'record')} still to read.`,
  );
}
