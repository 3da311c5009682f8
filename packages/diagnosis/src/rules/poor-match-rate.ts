import { counted, formatCount } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import type { KeySample } from '@sangam/protocol';
import { cureForGaps, describeGap, gapsOf, isInReach, typicalOf } from '../gaps.ts';
import { differenceInFormat } from '../key-formats.ts';
import { differenceInType, ENOUGH_KEYS, type SharedKey, sharedKeys, type TwoSided } from '../keys.ts';
import { loneKeys, poorlyMatched } from '../match-rate.ts';
import { type Evidence, type Observation, type Rule, warnIf } from '../rule.ts';
import { named } from '../wording.ts';

/** The share of the sampled keys that must miss in one direction for it to be a fault, and not the nature of the data. */
const SYSTEMATIC_SHARE = 0.75;

type Explanation = Omit<Observation, 'node'>;

export const poorMatchRate: Rule = {
  code: 'poor-match-rate',
  *check(evidence) {
    for (const join of poorlyMatched(evidence)) {
      const {
        operator: { node, matches },
        lefts,
        rights,
      } = join;
      const explanation = byType(evidence, join) ?? byFormat(join) ?? byTime(join);
      if (explanation === null) continue;
      yield {
        ...explanation,
        node,
        cause:
          `${named(node)} has found only ${counted(matches, 'pair')} among ${formatCount(lefts)} left and ` +
          `${formatCount(rights)} right records${evidence.partial ? ' since the job resumed' : ''}. ${explanation.cause}`,
      };
    }
  },
};

function byType(evidence: Evidence, { operator, left, right }: TwoSided): Explanation | null {
  const [lefts, rights] = [ofCommonestType(left.keySample), ofCommonestType(right.keySample)];
  if (lefts[0]?.type === rights[0]?.type) return null;
  const { cause, cure } = differenceInType(evidence, {
    operator,
    left: { ...left, keySample: lefts },
    right: { ...right, keySample: rights },
  });
  return { level: 'warning', cause: `Most of its keys differ in type: ${cause}`, cure };
}

function ofCommonestType(sample: readonly KeySample[]): KeySample[] {
  const types = [...new Set(sample.map(({ type }) => type))].sort();
  return types
    .map((type) => sample.filter((key) => key.type === type))
    .reduce((most, keys) => (keys.length > most.length ? keys : most));
}

function byFormat(join: TwoSided): Explanation | null {
  const lone = loneKeys(join);
  const difference = lone && differenceInFormat(lone.lefts, lone.rights);
  return (
    difference && {
      level: 'warning',
      cause: `Most of its keys are on one side only, and those are written differently. ${difference.cause}`,
      cure: difference.cure,
    }
  );
}

function byTime(join: TwoSided): Explanation | null {
  const { node, watermark } = join.operator;
  const reach = traitsOf(node.operation)?.reach;
  if (!reach) return null;
  const decided = sharedKeys(join).filter(
    ({ left }) => left.firstTimestamp !== null && reach.hasLooked(left.firstTimestamp, watermark ?? -Infinity),
  );
  const gaps = gapsOf(decided.filter((key) => !isInReach(key, reach) && hasTellingTimes(key)));
  if (gaps.length < ENOUGH_KEYS || gaps.length < decided.length / 2) return null;
  const typical = typicalOf(gaps);
  const alike = gaps.filter(({ gapMs }) => Math.sign(gapMs) === Math.sign(typical.gapMs));
  return {
    level: warnIf(alike.length >= decided.length * SYSTEMATIC_SHARE),
    cause:
      `For ${gaps.length} of ${decided.length} sampled keys that are on both sides, the times are ${reach.miss}. ` +
      describeGap(typical),
    cure: cureForGaps(alike, reach),
  };
}

/**
 * A sample has only a key's first and last times, and records in between may have met. It tells something if one side
 * was over before the other began, or if the sides keep their distance.
 */
function hasTellingTimes({ left, right }: SharedKey): boolean {
  const [leftFirst, leftLast] = [left.firstTimestamp ?? Number.NaN, left.lastTimestamp ?? Number.NaN];
  const [rightFirst, rightLast] = [right.firstTimestamp ?? Number.NaN, right.lastTimestamp ?? Number.NaN];
  const [firstGapMs, lastGapMs] = [rightFirst - leftFirst, rightLast - leftLast];
  return leftLast < rightFirst || rightLast < leftFirst || Math.abs(lastGapMs - firstGapMs) <= Math.abs(firstGapMs) / 2;
}
