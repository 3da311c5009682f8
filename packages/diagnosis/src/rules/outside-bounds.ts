import { traitsOf } from '@sangam/operators';
import { cureForGaps, describeGap, gapsOf, isInReach, typicalOf } from '../gaps.ts';
import { sharedKeys, unmatchedJoins } from '../keys.ts';
import { type Rule, warnIf } from '../rule.ts';
import { named } from '../wording.ts';

/** While a job runs, fewer keys than this may be stragglers. */
const ENOUGH_KEYS = 3;

export const outsideBounds: Rule = {
  code: 'outside-bounds',
  *check(evidence) {
    for (const join of unmatchedJoins(evidence)) {
      const { node, watermark } = join.operator;
      const reach = traitsOf(node.operation)?.reach;
      const shared = sharedKeys(join);
      // A pair that is in reach is waiting for the watermark, or was late.
      if (!reach || shared.some((key) => isInReach(key, reach))) continue;
      const gaps = gapsOf(shared);
      if (gaps.length === 0) continue;
      const typical = typicalOf(gaps);
      // Gaps that scatter both ways are what a join with rare matches looks like.
      const isSystematic =
        gaps.filter(({ left }) => reach.hasLooked(left, watermark ?? -Infinity)).length >= ENOUGH_KEYS &&
        gaps.every(({ gapMs }) => Math.sign(gapMs) === Math.sign(typical.gapMs));
      yield {
        node,
        level: warnIf(isSystematic || (evidence.job.state === 'finished' && !evidence.partial)),
        cause: `${named(node)} has matched nothing: its keys meet, but their times are ${reach.miss}. ${describeGap(typical)}`,
        cure: cureForGaps(gaps, reach),
      };
    }
  },
};
