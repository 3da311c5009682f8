import { traitsOf } from '@sangam/operators';
import type { GraphNode } from '@sangam/plan';
import type { Rule } from '../rule.ts';
import { timeOptionsOf, upstream } from '../topology.ts';
import { named } from '../wording.ts';

function hasEventWindows({ operation }: GraphNode): boolean {
  return 'windows' in operation && operation.windows.time === 'event';
}

export const pairTime: Rule = {
  code: 'pair-time',
  *check({ operators }) {
    const keepingTime = (node: GraphNode) => (timeOptionsOf(node) || hasEventWindows(node) ? [] : node.inputs);
    const windows = operators.filter(({ node }) => hasEventWindows(node));
    for (const { node, matches } of operators) {
      const side = traitsOf(node.operation)?.shiftedSide;
      if (side === undefined || matches === 0) continue;
      const window = windows.find((it) =>
        upstream(operators, it.node.inputs, keepingTime).some((up) => up.node === node),
      );
      if (window === undefined) continue;
      yield {
        node,
        level: 'note',
        cause:
          `In ${named(node)}, a ${side} record without a partner keeps its time, and a pair gets the later of its two. ` +
          `So a ${side} record can count in a later window of ${named(window.node)} just because it has matched.`,
        cure: `To count each in the window of its own time, call timestampFrom('${side}') after between().`,
      };
    }
  },
};
