import { counted, formatDuration, minOf } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import { describeWait, QUIET_MS, waitsOf } from '../event-time.ts';
import { type Rule, warnIf } from '../rule.ts';
import { upstream } from '../topology.ts';
import { allNamed, list, named, sentences } from '../wording.ts';

const LONG_SILENCE_MS = 15_000;

export const inputsSilent: Rule = {
  code: 'inputs-silent',
  whileRunning: true,
  explains: ['not-due'],
  *check(evidence) {
    const waits = waitsOf(evidence);
    for (const wait of waits) {
      const { operator, splits, releases } = wait;
      const lacking = splits.filter(({ options }) => !options.followClock);
      if (lacking.length === 0 || !splits.every(({ quiet, idle }) => quiet || idle)) continue;
      if (releases === 'state') continue;
      const silentMs = minOf(lacking, ({ stillMs }) => stillMs);
      if (silentMs < QUIET_MS) continue;
      const options = lacking.some((split) => split.options.idleAfterMs === null) ? ["idleAfter: '10s'"] : [];
      // An operator that may yet give results is never idle, so it holds back those that it feeds.
      const held = waits.find(
        (other) =>
          other.releases === 'results' &&
          (other.reached >= other.dueAt || other.splits.some(({ quiet, idle }) => !quiet && !idle)) &&
          upstream(evidence.operators, other.operator.node.inputs).includes(operator),
      );
      const hasGivenNothing = releases === 'results' && operator.recordsOut === 0;
      yield {
        node: operator.node,
        // A job that has given results and then has a lull is in good health.
        level: warnIf((hasGivenNothing || held !== undefined) && silentMs >= LONG_SILENCE_MS),
        cause: sentences(
          `Event time moves only when newer records come, and none has come from ${allNamed(lacking, 'or')} for ${formatDuration(silentMs)}.`,
          describeWait(wait),
          `It has ${counted(operator.bufferedRows, 'row')} buffered.`,
          held && `Until then it holds back ${named(held.operator.node)} too.`,
        ),
        cure: sentences(
          `Set ${list([...options, 'followClock: true'])} on ${allNamed(lacking)}, so that event time goes on with ` +
            'the clock while the input is silent. Or send newer records.',
          traitsOf(operator.node.operation)?.withoutRightTime,
        ),
      };
    }
  },
};
