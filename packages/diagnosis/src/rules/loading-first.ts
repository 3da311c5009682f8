import { counted, outOfRange } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import { type Rule, warnIf } from '../rule.ts';
import { inputAt, sourcesOf } from '../topology.ts';
import { allNamed, named } from '../wording.ts';

const SLOW_MS = 10_000;

export const loadingFirst: Rule = {
  code: 'loading-first',
  whileRunning: true,
  explains: ['empty-input', 'not-due', 'inputs-silent', 'watermark-held', 'backpressure'],
  *check({ operators, activity, job, now }) {
    for (const { node, waitingRows } of operators) {
      if (waitingRows === 0) continue;
      const sources = sourcesOf(operators, inputAt(node, 1));
      const isMoving = sources.some((source) => (activity.rates[source.node.index] ?? outOfRange()).recordsOut);
      const isTable = traitsOf(node.operation)?.looksUpTable;
      const turnOff = isTable ? 'pass { loadFirst: false } to tableJoin()' : 'drop loadFirst';
      yield {
        node,
        level: warnIf(!isMoving && now - (job.runningSince ?? now) >= SLOW_MS),
        cause:
          `${named(node)} holds ${counted(waitingRows, 'record')} back until ${allNamed(sources)} has delivered all ` +
          `that existed when the job started, ${isTable ? 'so that they meet the whole table' : 'as loadFirst asks'}. ${isMoving ? 'It is' : 'It is not'} delivering now.`,
        cure: isMoving
          ? 'They go on by themselves once it has loaded.'
          : `Check that ${allNamed(sources)} can be read, or ${turnOff} if records need not wait for it.`,
      };
    }
  },
};
