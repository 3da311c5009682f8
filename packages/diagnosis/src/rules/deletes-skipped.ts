import { counted } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import type { Rule } from '../rule.ts';
import { upstream } from '../topology.ts';
import { named } from '../wording.ts';

/** A table whose source skips tombstones goes on joining the rows that they delete. */
export const deletesSkipped: Rule = {
  code: 'deletes-skipped',
  *check({ operators }) {
    const tableInputs = operators.flatMap(({ node }) => (node.operation.kind === 'to-table' ? node.inputs : []));
    const feeding = upstream(operators, tableInputs, (node) => (traitsOf(node.operation) === null ? node.inputs : []));
    for (const { node, tombstones } of feeding) {
      if (tombstones === 0) continue;
      yield {
        node,
        level: 'warning',
        cause: `${named(node)} feeds a table and has skipped ${counted(tombstones, 'tombstone')}, so deleted rows stay in the table.`,
        cure:
          'Set envelope: true and tombstones: true in its fromKafka(), and use keyBy((message) => message.key)' +
          '.toTable((message) => message.value). Start the job afresh to remove the rows that have stayed.',
      };
    }
  },
};
