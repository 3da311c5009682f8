import { counted, outOfRange } from '@sangam/base';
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
      yield {
        node,
        level: warnIf(!isMoving && now - (job.runningSince ?? now) >= SLOW_MS),
        cause:
          `${named(node)} holds ${counted(waitingRows, 'record')} back until ${allNamed(sources)} has delivered all ` +
          `that existed when the job started, as loadFirst asks. ${isMoving ? 'It is' : 'It is not'} delivering now.`,
        cure: isMoving
          ? 'They go on by themselves once it has loaded.'
          : `Check that ${allNamed(sources)} can be read, or drop loadFirst if records need not wait for it.`,
      };
    }
  },
};
