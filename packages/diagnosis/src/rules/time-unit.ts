import { timeRange } from '../event-time.ts';
import type { Rule } from '../rule.ts';
import { timeOptionsOf } from '../topology.ts';
import { instant, named } from '../wording.ts';

const UNITS = [
  { unit: 's', word: 'seconds', ms: 1000 },
  { unit: 'ms', word: 'milliseconds', ms: 1 },
  { unit: 'us', word: 'microseconds', ms: 1e-3 },
  { unit: 'ns', word: 'nanoseconds', ms: 1e-6 },
] as const;

/** Narrow enough that one unit at most fits a number, and that small made-up times fit none. */
function isPlausible(time: number): boolean {
  return time >= Date.UTC(1990, 0) && time < Date.UTC(2100, 0);
}

export const timeUnit: Rule = {
  code: 'time-unit',
  explains: [
    'future-times',
    'outside-bounds',
    'poor-match-rate',
    'late-records',
    'watermark-held',
    'inputs-silent',
    'not-due',
  ],
  *check({ operators }) {
    for (const operator of operators) {
      const { node } = operator;
      const used = UNITS.find(({ unit }) => unit === timeOptionsOf(node)?.unit);
      if (!used) continue;
      const { lowest, highest } = timeRange([operator]);
      const odd = isPlausible(highest) ? lowest : highest;
      const meant = UNITS.find(({ ms }) => isPlausible((odd / used.ms) * ms));
      if (!meant || meant === used) continue;
      const reread = (time: number): number => (time / used.ms) * meant.ms;
      const isMixed = isPlausible(lowest) || isPlausible(highest);
      // Made-up times that count up from 0 pass through the range of epoch seconds.
      if (!isMixed && odd < Date.UTC(1990, 0) && !isPlausible(reread(lowest))) continue;
      yield {
        node,
        level: 'warning',
        cause:
          `${isMixed ? 'Some' : 'The'} times of ${named(node)} look like epoch ${meant.word}, but are read as ` +
          `${used.word}: ${Math.round(odd / used.ms)} is taken for ${instant(odd)}, where ${meant.word} would give ` +
          `${instant(reread(odd))}.`,
        cure: isMixed
          ? `timestampUnit applies to every record, so convert these to ${used.word} in the timestamp function.`
          : `Set timestampUnit: '${meant.unit}' on ${named(node)}.`,
      };
    }
  },
};
