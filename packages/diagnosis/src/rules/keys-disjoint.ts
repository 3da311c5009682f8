import { counted } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import type { GraphNode } from '@sangam/plan';
import { timeRange } from '../event-time.ts';
import type { InputFigures, OperatorFigures } from '../figures.ts';
import { differenceInFormat } from '../key-formats.ts';
import { coverageOf, sharedKeys, unmatchedJoins } from '../keys.ts';
import { type Evidence, type Rule, warnIf } from '../rule.ts';
import { inputAt, inputName, timedInputsOf, timeSettersOf } from '../topology.ts';
import { instant, list, named, sentences } from '../wording.ts';

/** Keys that look alike may just match rarely, so it takes this many records a side to doubt them. */
const MANY_RECORDS = 10_000;
/** Keys that have each come this often are taken to be all that there are. */
const MANY_REPEATS = 20;

const VERDICTS = {
  whole: 'no key has been on both sides',
  comparable: 'its samples of the keys do not overlap',
  lopsided: 'one side has so many more keys that samples cannot tell whether they overlap',
};

export const keysDisjoint: Rule = {
  code: 'keys-disjoint',
  *check(evidence) {
    for (const join of unmatchedJoins(evidence)) {
      // Records that wait for a table have not been looked up, and the table does not have all its keys yet.
      if (sharedKeys(join).length > 0 || join.operator.waitingRows > 0) continue;
      const { operator, left, right } = join;
      const { node } = operator;
      const difference = differenceInFormat(left.keySample, right.keySample);
      const coverage = coverageOf(operator);
      const isEnough = ({ records, keySample }: InputFigures): boolean =>
        coverage === 'whole'
          ? records >= MANY_REPEATS * keySample.length
          : records >= MANY_RECORDS && hasLooked(operator);
      const isOver = evidence.job.state === 'finished' && !evidence.partial;
      const isSure = difference !== null || isOver || (isEnough(left) && isEnough(right));
      const side = ({ records, keySample }: InputFigures, index: number): string =>
        `${inputName(evidence.operators, node, index)} has had ${counted(records, 'record')} with keys such as ` +
        list(keySample.slice(0, 3).map(({ key }) => key));
      yield {
        node,
        level: warnIf(isSure),
        cause: sentences(
          `${named(node)} has matched nothing${isSure ? '' : ' yet'}, and ` +
            `${VERDICTS[difference && coverage === 'lopsided' ? 'comparable' : coverage]}: ${side(left, 0)}; ${side(right, 1)}.`,
          difference?.cause ?? (isSure && periodsApart(evidence, operator)),
        ),
        cure:
          difference?.cure ??
          sentences(
            !isOver && 'If matches are rare, this may be as it should be.',
            `Check that both key functions return the same field${goesByTime(node) ? ', and that both inputs cover the same period' : ''}.`,
            coverage === 'lopsided' && goesByTime(node) && 'Then check that the bounds or windows are wide enough.',
          ),
      };
    }
  },
};

/** A join that waits for the watermark has looked for pairs once it has let rows go. */
function hasLooked({ node, inputs: [left] }: OperatorFigures): boolean {
  if (traitsOf(node.operation)?.matches === 'on-arrival') return true;
  return left !== undefined && left.bufferedRows + left.late + left.nullKeys < left.records;
}

/** A join with a table does not. */
function goesByTime(node: GraphNode): boolean {
  return timedInputsOf(node).length === 2 && traitsOf(node.operation)?.spanMs !== null;
}

function periodsApart({ operators }: Evidence, { node }: OperatorFigures): string | false {
  if (!goesByTime(node)) return false;
  const periodOf = (name: string, side: number) => ({
    name,
    ...timeRange(timeSettersOf(operators, inputAt(node, side))),
  });
  const [left, right] = [periodOf('left', 0), periodOf('right', 1)];
  const [early, late] = left.lowest <= right.lowest ? [left, right] : [right, left];
  return (
    early.highest < late.lowest &&
    Number.isFinite(late.lowest - early.highest) &&
    `The times do not overlap either: the ${early.name} ends at ${instant(early.highest)}, and the ${late.name} ` +
      `begins at ${instant(late.lowest)}.`
  );
}
