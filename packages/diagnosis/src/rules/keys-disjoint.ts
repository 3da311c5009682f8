import { KEY_SAMPLE_SIZE } from '@sangam/protocol';
import type { InputFigures, OperatorFigures } from '../figures.ts';
import { differenceInLook } from '../key-looks.ts';
import { sharedKeys, unmatchedJoins } from '../keys.ts';
import { type Rule, warnIf } from '../rule.ts';
import { inputName } from '../topology.ts';
import { count, list, named, sentences } from '../wording.ts';

/** Keys that look alike may just match rarely, so it takes this many records a side to doubt them. */
const MANY_RECORDS = 10_000;
/** Keys that have each come this often are taken to be all that there are. */
const MANY_REPEATS = 20;

export const keysDisjoint: Rule = {
  code: 'keys-disjoint',
  *check(evidence) {
    for (const join of unmatchedJoins(evidence)) {
      if (sharedKeys(join).length > 0) continue;
      const { operator, left, right } = join;
      const { node } = operator;
      const difference = differenceInLook(left.keySample, right.keySample);
      const knowsAllKeys = hasWholeSamples(operator);
      const isEnough = ({ records, keySample }: InputFigures): boolean =>
        knowsAllKeys
          ? records >= MANY_REPEATS * keySample.length
          : records >= MANY_RECORDS && hasHadItsChance(operator);
      const isOver = evidence.job.state === 'finished' && !evidence.partial;
      const isSure = difference !== null || isOver || (isEnough(left) && isEnough(right));
      const side = ({ records, keySample }: InputFigures, index: number): string =>
        `${inputName(evidence.operators, node, index)} has had ${count(records, 'record')} with keys such as ` +
        list(keySample.slice(0, 3).map(({ key }) => key));
      const overlap = knowsAllKeys ? 'no key has been on both sides' : 'its samples of the keys do not overlap';
      yield {
        node,
        level: warnIf(isSure),
        cause: sentences(
          `${named(node)} has matched nothing${isSure ? '' : ' yet'}, and ${overlap}: ${side(left, 0)}; ${side(right, 1)}.`,
          difference?.cause,
        ),
        cure:
          difference?.cure ??
          sentences(
            !isOver && 'If matches are rare, this may be as it should be.',
            'Check that both key functions return the same field, and that both inputs cover the same period.',
          ),
      };
    }
  },
};

function hasWholeSamples({ subtasks }: OperatorFigures): boolean {
  return subtasks.every(({ state }) => state?.inputs.every(({ keySample }) => keySample.length < KEY_SAMPLE_SIZE));
}

/** Only an interval join looks for pairs as records arrive. The others have looked once they have let rows go. */
function hasHadItsChance({ node, inputs: [left] }: OperatorFigures): boolean {
  if (node.operation.kind === 'interval-join') return true;
  return left !== undefined && left.bufferedRows + left.late + left.nullKeys < left.records;
}
