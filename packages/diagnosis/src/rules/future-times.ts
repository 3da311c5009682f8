import { counted, formatDuration } from '@sangam/base';
import { timeRange } from '../event-time.ts';
import type { Rule } from '../rule.ts';
import { instant, named, sentences } from '../wording.ts';

export const futureTimes: Rule = {
  code: 'future-times',
  *check({ operators, now }) {
    for (const operator of operators) {
      const { node, futureRecords } = operator;
      if (futureRecords === 0) continue;
      const { highest } = timeRange([operator]);
      yield {
        node,
        level: 'warning',
        cause: sentences(
          `${named(node)} has had ${counted(futureRecords, 'record')} dated in the future, up to ${instant(highest)}` +
            `${highest > now ? `, which is ${formatDuration(highest - now)} from now` : ''}.`,
          'Such records are processed, but they do not move the watermark.',
        ),
        cure:
          "Check the producer's clock, and set timeZone if the times are local ones that name no zone. " +
          `If the times are right, raise maxFutureSkew on ${named(node)}.`,
      };
    }
  },
};
