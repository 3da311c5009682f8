import { counted } from '@sangam/base';
import { mayDrop } from '@sangam/operators';
import { waitsOf } from '../event-time.ts';
import type { Rule } from '../rule.ts';
import { named } from '../wording.ts';

export const allDropped: Rule = {
  code: 'all-dropped',
  *check(evidence) {
    const waits = waitsOf(evidence).filter(({ releases }) => releases === 'results');
    for (const { node, recordsIn, recordsOut, matches, waitingRows } of evidence.operators) {
      if (recordsOut > 0 || waitingRows > 0) continue;
      // Records that wait for the watermark have not been put to the function yet.
      if (matches === 0 && waits.some(({ operator }) => operator.node === node)) continue;
      if (matches === 0 && (recordsIn === 0 || !mayDrop(node.operation))) continue;
      yield {
        node,
        // A filter for rare events looks just the same.
        level: 'note',
        cause: `${named(node)} has taken ${counted(recordsIn, 'record')}, and its function has passed nothing on.`,
        cure: 'If it should have, check its conditions against a real record: print() the stream that feeds it.',
      };
    }
  },
};
