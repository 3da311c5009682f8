import { counted } from '@sangam/base';
import { waitsOf } from '../event-time.ts';
import type { Rule } from '../rule.ts';
import { allNamed, named } from '../wording.ts';

export const unsortedInput: Rule = {
  code: 'unsorted-input',
  whileRunning: true,
  explains: ['not-due', 'inputs-silent'],
  *check(evidence) {
    for (const { operator, splits, releases } of waitsOf(evidence)) {
      const unsorted = splits.filter(({ options }) => options.outOfOrdernessMs === null);
      if (unsorted.length === 0) continue;
      yield {
        node: operator.node,
        level: 'note',
        cause:
          `Bounded input without outOfOrderness is taken as unsorted, and has no watermark until it ends. So ` +
          `${named(operator.node)} keeps ${releases === 'results' ? 'its results back and ' : ''}` +
          `${counted(operator.bufferedRows, 'row')} buffered until all of ${allNamed(unsorted)} is read.`,
        cure: `If the input is roughly in time order, set outOfOrderness on ${allNamed(unsorted)} to let rows go sooner.`,
      };
    }
  },
};
