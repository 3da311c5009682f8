import { differenceInType, unmatched } from '../keys.ts';
import type { Rule } from '../rule.ts';
import { named } from '../wording.ts';

export const keyTypes: Rule = {
  code: 'key-types',
  explains: ['keys-disjoint', 'not-due', 'inputs-silent'],
  *check(evidence) {
    for (const sides of unmatched(evidence)) {
      const leftTypes = new Set(sides.left.keySample.map(({ type }) => type));
      if (sides.right.keySample.some(({ type }) => leftTypes.has(type))) continue;
      const { node } = sides.operator;
      const { cause, cure } = differenceInType(evidence, sides);
      yield {
        node,
        level: 'warning',
        cause: `The keys of ${named(node)} have different types, so they can never be equal: ${cause}`,
        cure,
      };
    }
  },
};
