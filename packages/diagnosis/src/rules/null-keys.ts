import { counted, formatCount } from '@sangam/base';
import { type Rule, warnIf } from '../rule.ts';
import { inputName } from '../topology.ts';
import { named } from '../wording.ts';

/** A few records without a key are usual, and so is a run of them at the very start. */
const ENOUGH_RECORDS = 20;

export const nullKeys: Rule = {
  code: 'null-keys',
  *check({ operators, job }) {
    for (const { node, inputs } of operators) {
      for (const [side, { nullKeys: missing, records }] of inputs.entries()) {
        if (missing === 0) continue;
        const isConclusive = records >= ENOUGH_RECORDS || job.state === 'finished';
        yield {
          node,
          side,
          level: warnIf(missing >= records || (isConclusive && missing > records / 2)),
          cause:
            `In ${named(node)}, the key or a part of it is null, undefined or NaN for ${formatCount(missing)} of the ` +
            `${counted(records, 'record')} on ${inputName(operators, node, side)}. Such a record matches nothing.`,
          cure:
            missing >= records
              ? 'Check the name of the field that the key function reads. A schema on the source catches such slips.'
              : 'If these records should match, mend the key function or the data. If not, filter them out first.',
        };
      }
    }
  },
};
