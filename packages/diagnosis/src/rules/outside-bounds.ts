import { formatDuration, outOfRange } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import type { KeySample } from '@sangam/protocol';
import { sharedKeys, unmatchedJoins } from '../keys.ts';
import { type Rule, warnIf } from '../rule.ts';
import { instant, named, sentences } from '../wording.ts';

/** While a job runs, fewer keys than this may be stragglers. */
const ENOUGH_KEYS = 3;
const HALF_HOUR_MS = 1_800_000;

export const outsideBounds: Rule = {
  code: 'outside-bounds',
  *check(evidence) {
    for (const join of unmatchedJoins(evidence)) {
      const { node, watermark } = join.operator;
      const reach = traitsOf(node.operation)?.reach;
      const shared = sharedKeys(join);
      // A pair that is in reach is waiting for the watermark, or was late.
      const isInReach = ({ left, right }: (typeof shared)[number]): boolean =>
        timesOf(left).some((l) => timesOf(right).some((r) => reach?.joins(l, r)));
      if (!reach || shared.some(isInReach)) continue;
      const pairs = shared.flatMap(({ left: { key, firstTimestamp: l }, right: { firstTimestamp: r } }) =>
        l === null || r === null ? [] : [{ key, l, r, gapMs: r - l }],
      );
      if (pairs.length === 0) continue;
      const gaps = pairs.map(({ gapMs }) => gapMs);
      const typicalMs = gaps.toSorted((a, b) => a - b)[gaps.length >> 1] ?? outOfRange();
      const example = pairs.find(({ gapMs }) => gapMs === typicalMs) ?? outOfRange();
      // Gaps that scatter both ways are what a join with rare matches looks like.
      const isSystematic =
        pairs.filter(({ l }) => reach.hasLooked(l, watermark ?? -Infinity)).length >= ENOUGH_KEYS &&
        gaps.every((gapMs) => Math.sign(gapMs) === Math.sign(typicalMs));
      const direction =
        typicalMs === 0 ? 'at the time of' : `${formatDuration(typicalMs)} ${typicalMs > 0 ? 'after' : 'before'}`;
      yield {
        node,
        level: warnIf(isSystematic || (evidence.job.state === 'finished' && !evidence.partial)),
        cause:
          `${named(node)} has matched nothing: its keys meet, but their times are ${reach.miss}. The right record ` +
          `typically lies ${direction} the left one. Key ${example.key} is at ${instant(example.l)} on the left and ` +
          `at ${instant(example.r)} on the right.`,
        cure: sentences(
          reach.widen(gaps),
          isLikeZoneOffset(typicalMs) && 'A gap like this can also come from local times read as UTC: see timeZone.',
        ),
      };
    }
  },
};

function timesOf({ firstTimestamp, lastTimestamp }: KeySample): number[] {
  return [firstTimestamp, lastTimestamp].filter((time) => time !== null);
}

function isLikeZoneOffset(gapMs: number): boolean {
  const halves = Math.abs(gapMs) / HALF_HOUR_MS;
  return halves > 1.9 && halves < 28.1 && Math.abs(halves - Math.round(halves)) < 0.1;
}
