import { outOfRange } from '@sangam/base';
import { bareText, unmatched } from '../keys.ts';
import type { Rule } from '../rule.ts';
import { inputName } from '../topology.ts';
import { named } from '../wording.ts';

export const keyTypes: Rule = {
  code: 'key-types',
  explains: ['keys-disjoint', 'not-due', 'inputs-silent'],
  *check(evidence) {
    for (const { operator, left, right } of unmatched(evidence)) {
      const leftTypes = new Set(left.keySample.map(({ type }) => type));
      if (right.keySample.some(({ type }) => leftTypes.has(type))) continue;
      // Two keys that differ only in type show the mistake best.
      const rights = new Map(right.keySample.map((sample) => [bareText(sample), sample]));
      const l = left.keySample.find((sample) => rights.has(bareText(sample))) ?? left.keySample[0] ?? outOfRange();
      const r = rights.get(bareText(l)) ?? right.keySample[0] ?? outOfRange();
      const { node } = operator;
      const side = (index: number): string => inputName(evidence.operators, node, index);
      const convert = l.type === 'string' ? 'right' : r.type === 'string' ? 'left' : null;
      yield {
        node,
        level: 'warning',
        cause:
          `The keys of ${named(node)} have different types, so they can never be equal: ${side(0)} has ${l.type} ` +
          `keys such as ${l.key}, and ${side(1)} has ${r.type} keys such as ${r.key}.`,
        cure:
          convert && !`${l.type}${r.type}`.includes('[')
            ? `Make both key functions return one type: for example, wrap the ${convert} key in String().`
            : 'Make both key functions return one type, with the same parts in the same order.',
      };
    }
  },
};
