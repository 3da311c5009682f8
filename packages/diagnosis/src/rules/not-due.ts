import { counted, formatDuration, outOfRange } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import { describeWait, waitsOf } from '../event-time.ts';
import type { Rule } from '../rule.ts';
import { allNamed, named, sentences } from '../wording.ts';

export const notDue: Rule = {
  code: 'not-due',
  whileRunning: true,
  *check(evidence) {
    for (const wait of waitsOf(evidence)) {
      const { operator, splits, releases } = wait;
      const counted = splits.some(({ idle }) => !idle) ? splits.filter(({ idle }) => !idle) : splits;
      const [slowest] = counted.toSorted((a, b) => a.watermark - b.watermark);
      const isFlowing = (evidence.activity.rates[operator.node.index] ?? outOfRange()).recordsOut > 0;
      if (releases !== 'results' || !slowest || isFlowing) continue;
      const allowanceMs = slowest.options.outOfOrdernessMs ?? 0;
      const stopping = splits.filter(({ options }) => !options.followClock);
      yield {
        node: operator.node,
        level: 'note',
        cause: sentences(
          describeWait(wait),
          `The slowest input is ${slowest.name}` +
            `${allowanceMs > 0 ? `, whose outOfOrderness keeps event time ${formatDuration(allowanceMs)} behind its newest record` : ''}.`,
        ),
        cure: sentences(
          'Results come as event time moves on.',
          stopping.length > 0 &&
            `For them to come even if no newer record does, set idleAfter and followClock on ${allNamed(stopping)}.`,
        ),
      };
    }
    for (const { node, bufferedRows } of evidence.operators) {
      const byClock = traitsOf(node.operation)?.byClock;
      if (!byClock || bufferedRows === 0) continue;
      const when = byClock.everyMs === null ? '' : `, which one does every ${formatDuration(byClock.everyMs)}`;
      yield {
        node,
        level: 'note',
        cause: `${named(node)} holds ${counted(bufferedRows, 'row')} until their windows end by the clock${when}.`,
        cure: '',
      };
    }
  },
};
