import { counted, formatCount } from '@sangam/base';
import { type Rule, warnIf } from '../rule.ts';
import { isConsumed } from '../topology.ts';
import { named, oneLine, sentences } from '../wording.ts';

export const badRecords: Rule = {
  code: 'bad-records',
  *check({ operators }) {
    for (const { node, badRecords: bad, recordsOut, subtasks } of operators) {
      if (bad === 0) continue;
      const example = subtasks.find((subtask) => subtask.bad)?.bad;
      const isKept = isConsumed(operators, node, 'bad');
      const fate = isKept
        ? `sent ${counted(bad, 'bad record')} to badRecords()`
        : `skipped ${counted(bad, 'bad record')}`;
      yield {
        node,
        level: warnIf(!isKept || recordsOut === 0),
        cause: sentences(
          `${named(node)} has ${fate} and passed on ${recordsOut === 0 ? 'no good one' : formatCount(recordsOut)}.`,
          example ? `One is at ${example.position}: ${oneLine(example.reason)}` : undefined,
        ),
        cure: sentences(
          "Mend the data, or the source's format, schema or timestamp options.",
          !isKept &&
            node.operation.kind === 'source' &&
            "To keep such records, send the source's badRecords() to a sink.",
        ),
      };
    }
  },
};
